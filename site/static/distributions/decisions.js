// Questions about a probability, answered only when an enclosure decides them.

import { bitsBelow, enclosures } from "../crossing/probability.js";
import { Grid } from "../numbers/grid.js";
import { asWritten, compare, divided, minus, nearestFloat, ONE, plus, ratio } from "../numbers/ratio.js";

/** @import { Probability } from "../crossing/probability.js" */
/** @import { Ratio } from "../numbers/ratio.js" */

const LEAST_SHOWN = "1e-280";

/** No enclosure within reach settled the question. */
export class Undecided extends Error {}

/**
 * log(P / level). Its sign is proved, and it is 0 only for a tie; its size is an estimate.
 * @param {Probability} probability
 * @param {Ratio} level
 */
export function logRatio(probability, level) {
  const sign = probability.signByTheorem?.(level) ?? null;
  if (sign !== null) return sign * Number.MIN_VALUE;
  for (const [low, high] of enclosures(probability, bitsBelow(level))) {
    const side = compare(low, level);
    if (side === compare(high, level)) {
      const quotient = divided(plus(low, high), plus(level, level));
      const excess = nearestFloat(minus(quotient, ONE));
      const estimate = excess > -0.5 ? Math.log1p(excess) : Math.log(nearestFloat(quotient));
      return estimate || side * Number.MIN_VALUE;
    }
    const separation = probability.separationBits?.(level);
    if (separation && bitsBelow(minus(high, low)) > separation + 2) return 0;
  }
  throw new Undecided("A probability lies too near α for this page to decide. Python can go further.");
}

/**
 * The value rounded to nearest: to so many digits, or as many as are proved, or else "below" a bound.
 * @param {Probability} probability
 * @param {number} digits
 */
export function roundedText(probability, digits) {
  let [low, high] = [ratio(0), ONE];
  /** @param {number} count */
  function agreed(count) {
    const grid = new Grid(count);
    return grid.nearest(low) === grid.nearest(high) ? grid.text(grid.nearest(low)) : null;
  }
  for (const [least, most] of enclosures(probability, 12)) {
    if (compare(least, low) > 0) low = least;
    if (compare(most, high) < 0) high = most;
    if (high.p && compare(high, asWritten(LEAST_SHOWN)) < 0) return `below ${LEAST_SHOWN}`;
    const text = agreed(digits);
    if (text) return text;
  }
  for (let count = digits - 1; count > 0; count--) {
    const text = agreed(count);
    if (text) return `${text} (to ${count} digits)`;
  }
  const grid = new Grid(2);
  return `below ${grid.text(grid.atOrBelow(high) + 1)}`;
}
