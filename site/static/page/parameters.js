// A parameter in the visitor's words, and what it may be.

import { compare, fractionText, minus, nearestFloat, ONE, parseRatio, ratio } from "../numbers/ratio.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @typedef {[string, (x: Ratio) => boolean]} Rule what is wanted in words, and the test of it */

/** @type {Record<string, string>} */
export const LABELS = {
  side: "Side",
  weight: "Weight",
  over: "Range of",
  n: "Sample size, n",
  r: "Stopped at the r-th failure",
  m: "First sample's size, m",
  samples: "Number of samples",
  t: "From the t-th pooled value",
  mean: "Expected count, λ",
  a: "Range starts at, a",
  b: "Range ends at, b",
  alpha: "Significance level, α",
  c: "D (or T)",
  null_k: "Lehmann null's k",
  null_form: "Lehmann null's form",
};

/** @type {Record<string, Record<string, string>>} */
export const OPTION_WORDS = {
  side: { greater: "greater: smaller values", less: "less: larger values" },
  weight: {
    one: "none",
    F: "F: lower tail",
    "1-F": "1 − F: upper tail",
    "1-Fn": "1 − Fn",
    sd: "sd: both tails",
  },
  over: { F: "F: timed stop", ranks: "ranks: r-th failure", points: "points within F" },
};

/** @type {Rule} */
const SHARE = ["a number from 0 to 1", (x) => x.p >= 0n && x.p <= x.q];

/** By name, or else by type. @type {Record<string, Rule>} */
const RULES = {
  alpha: ["a number between 0 and 1, such as 0.05 or 5%", (x) => x.p > 0n && compare(x, ONE) < 0],
  a: SHARE,
  b: SHARE,
  c: ["a number, such as 0.2 or 1/3", () => true],
  integer: ["a whole number, 1 or more", (x) => x.q === 1n && x.p >= 1n],
  number: ["a positive number, such as 2.5 or 1/3", (x) => x.p > 0n],
};

/**
 * What was typed, as Python would take it. A comma is a decimal mark unless it could mark thousands.
 * @param {string} typed @param {string} type
 */
export function tidied(typed, type) {
  const text = typed
    .trim()
    .replace(/\s*([/%])\s*/, "$1")
    .replace("−", "-");
  if (type === "integer" && /^[1-9]\d{0,2}([, ]\d{3})+$/.test(text)) return text.replace(/\D/g, "");
  const pointed = /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text) ? text : text.replace(",", ".");
  return /^[\d.]+%$/.test(pointed) ? String(Number(`${pointed.slice(0, -1)}e-2`)) : pointed;
}

/**
 * What is wrong with a number; "" if nothing.
 * @param {{name: string, symbol: string, type: string}} key
 * @param {string} text
 */
export function problemWith({ name, symbol, type }, text) {
  if (/^[-+]?\d+,\d{3}$/.test(text) || (type === "integer" && /^[1-9]\d{0,2}\.000$/.test(text)))
    return `${symbol} = ${text} is ambiguous: write ${text.replace(/[,.]/, "")} or ${Number(text.replace(",", "."))}.`;
  const [wanted, allows] = RULES[name] ?? RULES[type];
  const value = text.length > 400 ? null : parseRatio(text);
  return value && allows(value) ? "" : `${symbol} must be ${wanted}.`;
}

/**
 * A checked number in the engine's spelling: a whole one in digits alone.
 * @param {string} type
 * @param {string} text
 */
export const spelled = (type, text) => (type === "integer" && text ? String(parseRatio(text)?.p) : text);

/** @param {Record<string, string>} choice */
export function problemWithPoints({ over, side, weight }) {
  const defined = over !== "points" || (side === "greater" && ["one", "F", "1-F"].includes(weight));
  return defined ? "" : "A range of points needs the side greater, and the weight F, 1 − F or none.";
}

/**
 * A confidence level is often typed for α. A fraction is taken as meant, as in the command.
 * @param {string} alpha
 */
export function doubtAboutLevel(alpha) {
  const level = parseRatio(alpha);
  if (!level || alpha.includes("/") || compare(level, ratio(4, 5)) < 0) return "";
  return (
    `Did you mean α = ${nearestFloat(minus(ONE, level))}? α is the chance of rejecting a true hypothesis, not the ` +
    `confidence level. If you do mean ${alpha}, write it as ${fractionText(level)}.`
  );
}
