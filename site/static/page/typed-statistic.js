// The lookup's verdict on a statistic that the visitor has typed.

import { refusal } from "../distributions/families.js";
import { meantAmong } from "../distributions/typed.js";
import { lcm } from "../numbers/integers.js";
import { asWritten, compare, fractionText, nearestFloat, ratio } from "../numbers/ratio.js";
import { code, paragraph } from "./dom.js";
import { commandLine } from "./python.js";
import { verdictFromRow } from "./row-verdict.js";
import { typeset, verdictInWords } from "./wording.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { AnswerPanel } from "./answer-panel.js" */
/** @import { Cell, Family } from "./tables.js" */

/** @param {Family} family @param {Parameters} choice @param {string[]} neighbours the nearest values of T */
function refused(family, choice, neighbours) {
  const { c, m, n, mean } = choice;
  const [size, symbol] = m
    ? [(+m * +n) / (+m + +n), "mn/(m + n)"]
    : [nearestFloat(asWritten(n ?? mean)), n ? "n" : "λ"];
  const unscaled = Number((nearestFloat(asWritten(c)) / Math.sqrt(size)).toPrecision(6));
  const mayBeScaled = unscaled > 0 && !isOutOfRange(family, { ...choice, c: `${unscaled}` });
  const sentences = [
    `T = ${typeset(c)} is impossible for this statistic, so there is no verdict.`,
    ...(mayBeScaled ? [`If yours was multiplied by √(${symbol}), give ${unscaled}.`] : []),
    ...(neighbours.length ? [`The nearest that it can be: ${neighbours.join(" and ")}.`] : []),
  ];
  return { nodes: [paragraph("wrong", sentences.join(" "))], c: "" };
}

/** A difference of two samples' shares is a multiple of 1/lcm(m, n). @param {Parameters} choice */
function multiplesAround({ c, m, n }) {
  const [{ p, q }, steps] = [asWritten(c), lcm(BigInt(m), BigInt(n))];
  return [0n, 1n].map((more) => ratio((p * steps) / q + more, steps));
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
  if (isOutOfRange(family, choice)) return refused(family, choice, []);
  if (!refusal(family.name, choice)) {
    const { verdict, meant, neighbours } = await panel.ask("typedVerdict", family.name, choice);
    if (neighbours.length || (verdict.pvalue === "0" && Number(c) !== 1))
      return refused(family, choice, neighbours);
    const nodes = [verdictInWords(verdict, alpha), ...(meant ? [rounded(meant, c)] : [])];
    return { nodes, c: meant && !meant.includes("√") ? meant : c };
  }
  const row = await loadRow();
  const atoms = choice.m && !choice.t ? multiplesAround(choice) : [];
  const near = meantAmong(c, atoms);
  if (atoms.length && !near) return refused(family, choice, atoms.map(fractionText));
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
