// What a family tells the root-finder.

/** @import { Probability } from "../crossing/probability.js" */
/** @import { Ratio } from "../numbers/ratio.js" */
/**
 * The exact law of a statistic T. A threshold c is handled as its key: c, or c·|c| if `squared`.
 * @typedef {object} Law
 * @property {(key: Ratio, orAt: boolean) => Probability} tail P(T > c), or P(T ≥ c) with `orAt`
 * @property {(key: Ratio, flatEnds: boolean) => Ratio[]} candidatesNear possible atoms: the key if it is one,
 *   and the nearest on each side. With `flatEnds`, also the points at which the tail may become flat.
 * @property {(alpha: number) => number} guess roughly the critical value
 * @property {(positive: boolean) => Probability} [atInfinity] P(T = ∞) if `positive`, otherwise P(T > −∞)
 * @property {boolean} [squared]
 * @property {boolean} [discrete] T takes no values but its atoms
 */
/** @typedef {Record<string, string>} Parameters by their names in Python, as text that has been checked */

/** Kolmogorov's critical value, roughly. @param {number} size @param {string} side @param {number} alpha */
export function usualGuess(size, side, alpha) {
  return Math.sqrt(Math.log((side === "two-sided" ? 2 : 1) / alpha + 1e-3) / (2 * Math.max(size, 0.5)));
}
