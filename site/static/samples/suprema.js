// The largest weighted deviation of a sample, exactly. While F runs from U(k) to U(k + 1), Fn stays at k/n:
// call that step k. Fn − F is largest at a step's left end and F − Fn at its right end, so only those are
// visited.

import { weighted } from "../distributions/deviation.js";
import { ceilDivide } from "../numbers/integers.js";
import { asWritten, compare, divided, minus, nearestFloat, ratio, times, ZERO } from "../numbers/ratio.js";

/** @import { Observed } from "../distributions/critical.js" */
/** @import { Ratio } from "../numbers/ratio.js" */
/**
 * @typedef {{n: Ratio, weight: string, over: string, a: Ratio, b: Ratio}} Statistic Fn is the count over n
 */
/**
 * @typedef {object} Supremum
 * @property {Observed} key
 * @property {number} sign 1 if it measures Fn − F, −1 if F − Fn, 0 if the range is empty
 * @property {number | null} index the observation at which, or just before which, it is reached
 */

/** @type {Record<string, number[]>} */
export const SIGNS = { greater: [1], less: [-1], "two-sided": [1, -1] };

/** @param {Observed} x @param {Observed} y */
function isLarger(x, y) {
  if (typeof x !== "number" && typeof y !== "number") return compare(x, y) > 0;
  return (typeof x === "number" ? x : 0) > (typeof y === "number" ? y : 0);
}

/**
 * The first and last steps that one side visits.
 * @param {number[]} u
 * @param {Statistic} statistic
 * @param {number} sign
 */
function stepsInRange(u, { n, over, a, b }, sign) {
  if (over === "Fn" || over === "ranks") {
    const [start, end] = [times(n, a), times(n, b)];
    const [first, last] = [Number(ceilDivide(start.p, start.q)), Number(end.p / end.q)];
    const before = Number(sign < 0); // over ranks, `less` looks just before the observation
    return over === "Fn" ? [first, last] : [Math.max(first, 1) - before, last - before];
  }
  const [start, end] = [a, b].map(nearestFloat);
  const last = u.filter((value) => value <= end).length;
  if (over === "points") return [u.filter((value) => value < start).length + 1, last];
  return [start ? u.filter((value) => value <= start).length : 0, last];
}

/**
 * Where the quotient is 0/0, its limit along the step.
 * @param {string} weight
 * @param {number} sign
 * @param {Ratio} y
 * @param {Ratio} x
 * @returns {Observed}
 */
function deviationAt(weight, sign, y, x) {
  const deviation = sign > 0 ? minus(y, x) : minus(x, y);
  const key = weighted(weight, deviation, y, x);
  if (key) return key;
  if (deviation.p) return deviation.p > 0n ? Infinity : -Infinity;
  if (weight === "sd") return ZERO;
  const nearby = x.p ? sign : -sign; // the deviation's sign just inside (0, 1)
  return weight === "F" || weight === "1-F" ? ratio(nearby) : nearby * Infinity;
}

/**
 * For the rising values u of F at the observations that were seen.
 * @param {number[]} u
 * @param {Statistic} statistic
 * @param {string} side
 * @returns {Supremum}
 */
export function supremumOf(u, statistic, side) {
  const { n, weight, over, a, b } = statistic;
  const [start, end] = over === "F" || over === "points" ? [a, b].map(nearestFloat) : [-1, 2];
  /** @type {Supremum | null} */
  let best = null;
  for (const sign of SIGNS[side]) {
    const [first, last] = stepsInRange(u, statistic, sign);
    for (let step = first; step <= last; step++) {
      const index = sign > 0 ? step - 1 : step;
      const value = u[index] ?? Number(sign < 0);
      let level = asWritten(value);
      if (value <= start) level = a;
      else if (value >= end) level = b;
      const key = deviationAt(weight, sign, divided(ratio(step), n), level);
      const atObservation = index in u && value >= start && value <= end;
      if (!best || isLarger(key, best.key)) best = { key, sign, index: atObservation ? index : null };
    }
  }
  return best ?? { key: side === "two-sided" ? ZERO : -Infinity, sign: 0, index: null };
}
