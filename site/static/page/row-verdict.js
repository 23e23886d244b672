// The verdict, and the range of the p-value, from one row of a table. Nothing is interpolated.

import { lastPlace } from "../distributions/typed.js";
import { asWritten, compare, minus, ONE } from "../numbers/ratio.js";
import { order } from "./tables.js";

/** @import { Verdict } from "../distributions/critical.js" */
/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Cell } from "./tables.js" */

/** The cell's threshold: its atom, or its decimal, which was rounded up. @param {Cell} cell */
export const thresholdOf = ({ exact, value }) => asWritten((exact || value).replace("−", "-"));

/**
 * Whether its test rejects; null if the statistic lies within its last digit.
 * @param {Cell} cell
 * @param {Ratio} statistic
 */
function rejects(cell, statistic) {
  if (cell.absent) return cell.value.endsWith("∞") ? cell.value.startsWith("−") : null;
  if (compare(statistic, thresholdOf(cell)) > 0) return true;
  if (cell.exact) return false;
  const below = minus(thresholdOf(cell), lastPlace(cell.value.replace("−", "-")) ?? ONE);
  return compare(statistic, below) <= 0 ? false : null;
}

/** @param {Cell[]} row @param {Ratio} statistic @param {string} alpha @returns {Verdict | null} */
export function verdictFromRow(row, statistic, alpha) {
  /** @param {boolean} outcome */
  const levels = (outcome) =>
    row
      .filter((cell) => rejects(cell, statistic) === outcome)
      .map(({ values }) => values.alpha)
      .sort(order);
  const [most, least] = [levels(true).at(0), levels(false).at(-1)];
  if (!most && !least) return null;
  const pvalue = most && least ? `between ${least} and ${most}` : most ? `at most ${most}` : `above ${least}`;
  if (most && order(most, alpha) <= 0) return { pvalue, reject: true };
  return { pvalue, reject: least && order(least, alpha) >= 0 ? false : null };
}
