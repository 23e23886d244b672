// The probability that the ordering of m X's and n Y's leaves a corridor.

import { leavingExactly, leavingInFixedPoint } from "./lattice-exact.js";
import { leavingInFloats } from "./lattice-floats.js";
import { NEVER } from "./probability.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Probability } from "./probability.js" */
/**
 * least[r] ≤ (the number of X's among the r smallest) ≤ most[r], for r = 0..m + n. With i X's and j Y's left,
 * the next is an X with probability ki / (ki + j), where k is `odds`.
 * @typedef {{m: number, n: number, least: Float64Array, most: Float64Array, odds: Ratio}} Corridor
 */

/**
 * The same event, with the observations counted from the largest.
 * @param {Corridor} corridor
 * @returns {Corridor}
 */
export function fromTheTop(corridor) {
  /** @param {Float64Array} counts */
  const others = (counts) => counts.map((count) => corridor.m - count).reverse();
  return { ...corridor, least: others(corridor.most), most: others(corridor.least) };
}

/**
 * The same event, without the room that no ordering within the corridor can use.
 * @param {Corridor} corridor
 */
function tightened(corridor) {
  const [least, most] = [corridor.least.slice(), corridor.most.slice()];
  const end = corridor.m + corridor.n;
  most[0] = Math.min(most[0], 0);
  least[end] = Math.max(least[end], corridor.m);
  for (let r = 1; r <= end; r++) {
    least[r] = Math.max(least[r], least[r - 1]);
    most[r] = Math.min(most[r], most[r - 1] + 1);
  }
  for (let r = end - 1; r >= 0; r--) {
    least[r] = Math.max(least[r], least[r + 1] - 1);
    most[r] = Math.min(most[r], most[r + 1]);
  }
  return { ...corridor, least, most };
}

/**
 * On a flat stretch of the tail, the root-finder asks for one event many times.
 * @type {[string, Ratio | null]}
 */
let lastExact = ["", null];

/** @param {Corridor} corridor */
function exactValue(corridor) {
  const tight = tightened(corridor);
  const name = [tight.m, tight.odds.p, tight.odds.q, tight.least, tight.most].join(" ");
  if (name !== lastExact[0]) lastExact = [name, leavingExactly(tight)];
  return lastExact[1];
}

/** @param {Corridor} corridor @returns {Probability} */
export function outsideCorridor(corridor) {
  const { m, n, least, most } = corridor;
  if (least.every((count, r) => count <= Math.max(r - n, 0) && most[r] >= Math.min(r, m))) return NEVER;
  return {
    inFloats: (tolerance) => leavingInFloats(corridor, tolerance),
    inFixedPoint(precision) {
      const value = exactValue(corridor); // where it is within reach, it is the cheaper too
      return value ? [value, value] : leavingInFixedPoint(corridor, precision);
    },
    exactly: () => exactValue(corridor),
  };
}
