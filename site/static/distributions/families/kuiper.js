// Kuiper's statistic V. With the circle turned so that the deepest observation lies at 0, and W the n − 1
// others, P(V ≤ c) = n·P((j + 1)/n − c ≤ W(j) ≤ j/n for all j).

import { insideExactly } from "../../crossing/band-exact.js";
import { insideInFixedPoint } from "../../crossing/band-fixed.js";
import { lineFence } from "../../crossing/fences.js";
import { ALWAYS, NEVER } from "../../crossing/probability.js";
import { leavingChance } from "../../crossing/recursion.js";
import { ROUNDING } from "../../numbers/floats.js";
import { compare, complement, nearestFloat, ONE, ratio, times } from "../../numbers/ratio.js";
import { usualGuess } from "../law.js";

/** @import { Pass, Probability } from "../../crossing/probability.js" */
/** @import { Step } from "../../crossing/recursion.js" */
/** @import { Ratio } from "../../numbers/ratio.js" */
/** @import { Law, Parameters } from "../law.js" */

/**
 * n times the chance of keeping to the upper bounds while breaking a lower one. The two kinds of bound
 * alternate at two distances, so no time is rounded.
 * @param {number} n
 * @param {Ratio} c
 * @param {number} tolerance
 * @returns {Pass}
 */
function tailInFloats(n, c, tolerance) {
  const whole = Number((BigInt(n) * c.p) / c.q);
  const fraction = ratio((BigInt(n) * c.p) % c.q, c.q);
  const theta = nearestFloat(fraction);
  const [toLower, toUpper] = [nearestFloat(complement(fraction)) / n, theta / n];
  const discarded = () => 0;
  /** @type {Step[]} */
  const steps = [];
  for (let i = 0; i < n - whole; i++) {
    const left = n - i - 1;
    /** The ballot theorem: the chance of keeping to the upper bounds from here on. @param {number} k */
    const ballot = (k) => (k - i + theta) / (left + theta);
    steps.push(
      { gap: toLower, rest: (left + theta) / n, least: 0, most: i + whole - 1, waits: false, share: ballot },
      { gap: toUpper, rest: left / n, least: i + 1, most: Infinity, waits: false, share: discarded },
    );
  }
  const { low, high, work } = leavingChance(steps, n - 1, null, Math.max(tolerance / n, 1e-302));
  return { low: low * n * (1 - 4 * ROUNDING), high: Math.min(high * n * (1 + 4 * ROUNDING), 1), work };
}

/** For 1/n < c < 1. @param {number} n @param {Ratio} c @returns {Probability} */
function tailOf(n, c) {
  const size = BigInt(n);
  const band = () => ({
    n: n - 1,
    lower: lineFence(
      { step: c.q, offset: c.q - size * c.p, scale: size * c.q },
      (size * c.p) / c.q,
      size - 1n,
      ONE,
    ),
    upper: lineFence({ step: 1n, offset: 0n, scale: size }, 1n, size - 1n, ONE),
  });
  /** @param {Ratio} inside */
  const outside = (inside) => complement(times(ratio(n), inside));
  return {
    inFloats: (tolerance) => tailInFloats(n, c, tolerance),
    inFixedPoint(precision) {
      const [low, high] = insideInFixedPoint(band(), precision);
      return [outside(high), outside(low)];
    },
    exactly() {
      const inside = insideExactly(band());
      return inside && outside(inside);
    },
  };
}

/** @param {Parameters} parameters @returns {Law} */
export function kuiper(parameters) {
  const n = Number(parameters.n);
  return {
    tail(key, orAt) {
      if (n === 1 && compare(key, ONE) === 0) return orAt ? ALWAYS : NEVER;
      if (compare(key, ratio(1, n)) <= 0) return ALWAYS;
      return compare(key, ONE) >= 0 ? NEVER : tailOf(n, key);
    },
    candidatesNear: () => [ONE],
    guess: (alpha) => 1.27 * usualGuess(n, "two-sided", alpha),
  };
}
