// The lookup's verdict on a statistic that the visitor has typed.

import { refusal } from "../distributions/families.js";
import { judged } from "../distributions/typed.js";
import { floorDivide, lcm, squareRoot } from "../numbers/integers.js";
import { asWritten, compare, divided, nearestFloat, ONE, ratio } from "../numbers/ratio.js";
import { code, link, paragraph, question } from "./dom.js";
import { commandLine } from "./python.js";
import { thresholdOf, verdictFromRow } from "./row-verdict.js";
import { order } from "./tables.js";
import { typeset, verdictInWords } from "./wording.js";

/** @import { Verdict } from "../distributions/critical.js" */
/** @import { Parameters } from "../distributions/law.js" */
/** @import { Judge } from "../distributions/typed.js" */
/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { AnswerPanel } from "./answer-panel.js" */
/** @import { Cell, Family } from "./tables.js" */
/** @typedef {{verdict: Verdict | null, meant: string, neighbours: string[], tail: number}} Judgement */

const [TINY, ORDINARY] = [1e-5, 1e-3]; // p-values
const SCALE_UNIT = 10n ** 40n;

/** √n or its like, to 40 places. @param {Parameters} choice */
function scaleOf({ m, n, mean }) {
  const { p, q } = m ? ratio(BigInt(m) * BigInt(n), BigInt(m) + BigInt(n)) : asWritten(n ?? mean);
  return ratio(squareRoot(p * q * SCALE_UNIT ** 2n), q * SCALE_UNIT);
}

/** A difference of samples' shares is a multiple of 1/lcm(m, n). @param {Family} family @param {Parameters} choice */
function stepsOf({ scale }, { m, n, t, samples }) {
  return samples || (m && scale && !t) ? lcm(BigInt(m ?? n), BigInt(n)) : 0n;
}

/** @param {Cell[]} row @param {bigint} steps @param {string} alpha @returns {Judge} */
const judgeByRow = (row, steps, alpha) => ({
  discrete: steps > 0n,
  verdict: (c) => verdictFromRow(row, c, alpha),
  hasMass: () => true,
  candidatesNear: ({ p, q }) =>
    steps
      ? [0n, 1n].map((more) => ratio(floorDivide(p * steps, q) + more, steps))
      : row.filter(({ exact }) => exact).map(thresholdOf),
});

/**
 * Roughly the p-value, as if it fell like exp(−c²). It only prompts a question.
 * @param {number} multiple of the critical value @param {number} alpha
 */
const roughTail = (multiple, alpha) => 1.5 * (alpha / 1.5) ** (multiple ** 2);

/** @param {Cell[]} row @param {Ratio} c */
function roughTailByRow(row, c) {
  const cell = row.find(({ absent }) => !absent);
  if (!cell) return NaN;
  return roughTail(nearestFloat(divided(c, thresholdOf(cell))), nearestFloat(asWritten(cell.values.alpha)));
}

/**
 * By the law, a table's row, or simulation: the first that serves. It is null for an impossible value.
 * @param {AnswerPanel} panel @param {Family} family @param {Parameters} choice @param {Cell[]} row @param {Ratio} scale
 * @returns {Promise<Judgement | null>}
 */
async function judgement(panel, family, choice, row, scale) {
  const { c, alpha, weight = "one", side = "two-sided" } = choice;
  const value = divided(asWritten(c), scale);
  const isTooLarge =
    family.largest !== null && weight === "one" && Math.abs(nearestFloat(value)) > family.largest;
  if (isTooLarge || (value.p < 0n && side === "two-sided")) return null;
  if (!refusal(family.name, choice)) {
    const found = await panel.ask("typedVerdict", family.name, choice, scale);
    const pvalue = found.verdict?.pvalue ?? "";
    const isImpossible = pvalue === "0" && compare(value, ONE) && !found.neighbours.length;
    return isImpossible ? null : { ...found, tail: Number(pvalue.replace("below ", "")) };
  }
  const found = judged(judgeByRow(row, stepsOf(family, choice), alpha), c, scale);
  const isDecided =
    (found.verdict?.reject ?? null) !== null || row.some(({ values }) => !order(values.alpha, alpha));
  if (isDecided || !family.name.startsWith("lilliefors"))
    return { ...found, tail: roughTailByRow(row, value) };
  // In large samples, Lilliefors's statistics have 5% points near 1/√n.
  const tail = roughTail(Math.sqrt(Number(choice.n)) * nearestFloat(value), 0.05);
  return { ...(await panel.ask("simulatedTypedVerdict", family.name, choice, scale)), tail };
}

/** As it can be typed. @param {string} words a fraction, or its signed root */
function asTyped(words) {
  const [, sign, square] = /^(-?)√\((.*)\)$/.exec(words) ?? [];
  return square ? sign + Math.sqrt(nearestFloat(asWritten(square))).toPrecision(12) : words;
}

/**
 * The nodes, and the statistic as it was taken.
 * @param {AnswerPanel} panel @param {Family} family @param {Parameters} choice
 * @param {Cell[]} row
 * @param {{scaled: string, addressWith: (changes: Parameters) => string}} form `scaled` is "1", "0", or "" if unsaid
 * @returns {Promise<{nodes: Node[], c: string}>}
 */
export async function judgeTyped(panel, family, choice, row, { scaled, addressWith }) {
  const { c, alpha } = choice;
  const scale = scaled === "1" ? scaleOf(choice) : ONE;
  const found = await judgement(panel, family, choice, row, scale);
  const isImpossible = !found || found.neighbours.length > 0;
  const mayBeScaled = family.scale && scaled !== "1" && (isImpossible || (!scaled && found.tail < TINY));
  const other = mayBeScaled ? await judgement(panel, family, choice, row, scaleOf(choice)) : null;
  const offers =
    other && !other.neighbours.length
      ? [link(addressWith({ scaled: "1" }), `It is multiplied by ${family.scale}`)]
      : [];
  if (isImpossible) {
    const nearest = (found?.neighbours ?? []).map((words) =>
      link(addressWith({ c: asTyped(words), scaled: "0" }), `T is ${typeset(words)}`),
    );
    const symbol = scaled === "1" ? `${family.scale}·T` : "T";
    const around = nearest.length ? ` The nearest that T can be: ${found?.neighbours.join(" and ")}.` : "";
    const words = `${symbol} = ${typeset(c)} is impossible for this statistic, so there is no verdict.${around}`;
    return {
      nodes: [paragraph("wrong", words), paragraph("choices headline", ...offers, ...nearest)],
      c: "",
    };
  }
  if (offers.length && other && other.tail > ORDINARY && other.tail < 1 - ORDINARY) {
    const words = `T = ${c} would be extreme, but it is ordinary if it was multiplied by ${family.scale}, as the Z of SPSS is. Was it?`;
    return {
      nodes: [question(words, ...offers, link(addressWith({ scaled: "0" }), "It is T itself"))],
      c: "",
    };
  }
  const { verdict, meant } = found;
  const unscaled =
    scaled === "1" ? String(Number(nearestFloat(divided(asWritten(c), scale)).toPrecision(12))) : c;
  const taken = meant && !meant.includes("√") ? meant : unscaled;
  /** @type {Node[]} */
  const nodes = verdict ? [verdictInWords(verdict, alpha)] : [];
  if (meant)
    nodes.push(
      paragraph(
        "warning meant",
        `T is taken as ${typeset(meant)}. It can have exactly that value, and ${c} looks like its rounding.`,
      ),
    );
  else if (scaled === "1")
    nodes.push(
      paragraph("headline", `T = ${c} / ${family.scale} = ${Number(Number(unscaled).toPrecision(6))}.`),
    );
  if (refusal(family.name, choice)) {
    const lack = verdict ? "" : "The table has no row for this choice. ";
    nodes.push(
      paragraph("", `${lack}The exact p-value is P(T >= c) in:`),
      code(commandLine(family, { ...choice, c: taken }, "probability")),
    );
  }
  return { nodes, c: taken };
}
