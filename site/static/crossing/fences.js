// Fences: rising lower bounds on consecutive order statistics, U(first + j) ≥ times[j].
// Upper bounds are a fence on the mirrored sample 1 − U, so that a bound near 1 keeps its relative accuracy.

import { floorDivide, min } from "../numbers/integers.js";
import { ONE, ratio } from "../numbers/ratio.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Time } from "./times.js" */
/**
 * @typedef {{first: number, times: Time[], slope?: Ratio}} Fence with a `slope` if U(i)'s bound is i·slope or
 *   less
 */
/**
 * @typedef {{step: bigint, offset: bigint, scale: bigint}} Ramp the numbers (i·step + offset) / scale, rising
 */

/** Even a count of 0 is too many. @type {Fence} */
const BLOCKED = { first: 0, times: [ONE] };

/**
 * The least i whose number is above x, `orAt` it.
 * @param {Ramp} ramp
 * @param {Ratio} x
 * @param {boolean} orAt
 */
export function firstPast({ step, offset, scale }, x, orAt) {
  return floorDivide(x.p * scale - offset * x.q - BigInt(orAt), step * x.q) + 1n;
}

/**
 * U(i) ≥ min(bound(i), b) for i = first..highest; null if that binds nothing.
 * @param {(i: bigint) => Time} bound
 * @param {bigint} first
 * @param {bigint} stop the first i whose bound is b or more
 * @param {bigint} highest
 * @param {Ratio} b
 * @returns {Fence | null}
 */
export function clippedFence(bound, first, stop, highest, b) {
  if (first > highest) return null;
  if (first <= 0n) return BLOCKED;
  const times = [];
  for (let i = first, last = min(stop - 1n, highest); i <= last; i++) times.push(bound(i));
  if (stop <= highest) times.push(b);
  return { first: Number(first), times };
}

/** @param {Ramp} ramp @param {bigint} first @param {bigint} highest @param {Ratio} b */
export function lineFence(ramp, first, highest, b) {
  const { step, offset, scale } = ramp;
  const stop = firstPast(ramp, b, true);
  const fence = clippedFence((i) => ({ p: i * step + offset, q: scale }), first, stop, highest, b);
  return fence && first === 1n && offset === 0n ? { ...fence, slope: ratio(step, scale) } : fence;
}
