// The contract: a probability is known as ever narrower enclosures, each of which holds the true value.

import { twoTo } from "../numbers/floats.js";
import { bitLength } from "../numbers/integers.js";
import { exactly, ONE, ZERO } from "../numbers/ratio.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @typedef {[Ratio, Ratio]} Enclosure */
/** @typedef {{low: number, high: number, work: number}} Pass a float64 enclosure, and the products it took */
/**
 * @typedef {object} Probability
 * @property {(tolerance: number) => Pass} inFloats may neglect about `tolerance` a step
 * @property {(precision: number) => Enclosure} inFixedPoint of a width near 2^-precision
 * @property {() => Ratio | null} exactly null if it is irrational, or out of reach
 * @property {(level: Ratio) => number | null} [signByTheorem] of P − level
 * @property {(level: Ratio) => number | null} [separationBits] b, if |P − level| < 2^-b implies P = level
 */

/** Covers all that underflow can take from a pass. */
export const UNDERFLOW = 1e-300;

const DEEPEST = 1000;
const MOST_PRECISION = 20_000;
// Limits on work, not on time, so that every machine gives the same answer.
const MOST_FLOAT_WORK = 2e10;
const MOST_FIXED_WORK = 2e9;

/** @param {Ratio} value 0 or 1 @returns {Probability} */
function certain(value) {
  const float = Number(value.p);
  return {
    inFloats: () => ({ low: float, high: float, work: 0 }),
    inFixedPoint: () => [value, value],
    exactly: () => value,
  };
}

export const NEVER = certain(ZERO);
export const ALWAYS = certain(ONE);

/** A whole number near −log₂ of a positive value. @param {Ratio} value */
export const bitsBelow = (value) => bitLength(value.q) - bitLength(value.p) + 1;

/**
 * Enclosures, the cheapest first, until the value is exact or the next would cost too much.
 * @param {Probability} probability
 * @param {number} bits the first is fit for a value near 2^-bits
 * @returns {Generator<Enclosure>}
 */
export function* enclosures(probability, bits) {
  let pass;
  let depth = Math.min(bits + 54, DEEPEST);
  for (;;) {
    pass = probability.inFloats(twoTo(-depth));
    yield [exactly(pass.low), exactly(pass.high)];
    const needed = Math.min(pass.low ? bitsBelow(exactly(pass.low)) + 54 : 3 * depth, DEEPEST);
    const growth = needed / depth;
    if (needed <= depth + 8 || pass.work * growth * Math.sqrt(growth) > MOST_FLOAT_WORK) break;
    depth = needed;
  }
  /** @param {number} precision */
  const affordable = (precision) => (pass.work * precision * precision) / 2500 <= MOST_FIXED_WORK;
  let precision = Math.max(bits, pass.high ? bitsBelow(exactly(pass.high)) : 0) + 80;
  if (affordable(precision)) yield probability.inFixedPoint(precision);
  // What is still open is likely a tie.
  const value = probability.exactly();
  if (value) return yield [value, value];
  for (precision *= 2; precision <= MOST_PRECISION && affordable(precision); precision *= 2) {
    yield probability.inFixedPoint(precision);
  }
}
