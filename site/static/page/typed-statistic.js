// The lookup's verdict on a statistic that the visitor has typed.

import { refusal } from "../distributions/families.js";
import { meantAmong } from "../distributions/typed.js";
import { asWritten, compare, fractionText, nearestFloat } from "../numbers/ratio.js";
import { code, paragraph } from "./dom.js";
import { commandLine } from "./python.js";
import { thresholdOf, verdictFromRow } from "./row-verdict.js";
import { typeset, verdictInWords } from "./wording.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { AnswerPanel } from "./answer-panel.js" */
/** @import { Cell, Family } from "./tables.js" */

/** @param {Parameters} choice */
function impossible({ c, m, n, mean }) {
  const [size, symbol] = m
    ? [(+m * +n) / (+m + +n), "mn/(m + n)"]
    : [nearestFloat(asWritten(n ?? mean)), n ? "n" : "λ"];
  const unscaled = Number((nearestFloat(asWritten(c)) / Math.sqrt(size)).toPrecision(6));
  const hint = unscaled > 0 ? ` If yours was multiplied by √(${symbol}), give ${unscaled}.` : "";
  return `T = ${typeset(c)} is impossible for this statistic, so there is no verdict.${hint}`;
}

/** @param {string} meant @param {string} typed */
const rounded = (meant, typed) =>
  paragraph(
    "warning meant",
    `T is taken as ${typeset(meant)}. It can have exactly that value, and ${typed} looks like its rounding.`,
  );

/** @param {Family} family @param {Parameters} choice */
function isOutOfRange({ largest }, { c, weight = "one", side = "two-sided" }) {
  const value = nearestFloat(asWritten(c));
  return (
    (value < 0 && side === "two-sided") || (largest !== null && weight === "one" && Math.abs(value) > largest)
  );
}

/**
 * The nodes, and the statistic as it was taken.
 * @param {AnswerPanel} panel @param {Family} family @param {Parameters} choice
 * @param {() => Promise<Cell[]>} loadRow
 * @returns {Promise<{nodes: Node[], c: string}>}
 */
export async function judgeTyped(panel, family, choice, loadRow) {
  const { c, alpha } = choice;
  if (isOutOfRange(family, choice)) return { nodes: [paragraph("wrong", impossible(choice))], c: "" };
  if (!refusal(family.name, choice)) {
    const { verdict, meant, neighbours } = await panel.ask("typedVerdict", family.name, choice);
    const nearest = neighbours.length ? ` The nearest that it can be: ${neighbours.join(" and ")}.` : "";
    if (nearest || (verdict.pvalue === "0" && Number(c) !== 1))
      return { nodes: [paragraph("wrong", impossible(choice) + nearest)], c: "" };
    const nodes = [verdictInWords(verdict, alpha), ...(meant ? [rounded(meant, c)] : [])];
    return { nodes, c: meant && !meant.includes("√") ? meant : c };
  }
  const row = await loadRow();
  const near = meantAmong(c, row.filter(({ exact }) => exact).map(thresholdOf));
  const meant = near && compare(near, asWritten(c)) ? fractionText(near) : "";
  const verdict = verdictFromRow(row, near ?? asWritten(c), alpha);
  const command = commandLine(family, { ...choice, c: meant || c }, "probability");
  const nodes = [
    ...(verdict ? [verdictInWords(verdict, alpha)] : []),
    ...(meant ? [rounded(meant, c)] : []),
    paragraph(
      "",
      `${verdict ? "" : "The table has no row for this choice. "}The exact p-value is P(T >= c) in:`,
    ),
    code(command),
  ];
  return { nodes, c: meant || c };
}
