// A band's first tier: its bounds rounded to floats, and what that rounding can do (docs/error-bound.md).

import { ROUNDING } from "../numbers/floats.js";
import { complement, exactly, nearestFloat } from "../numbers/ratio.js";
import { checkpointsOf } from "./checkpoints.js";
import { bitsBelow } from "./probability.js";
import { leavingChance } from "./recursion.js";
import { floatOf, roundingsOf } from "./times.js";

/** @import { Band } from "./band.js" */
/** @import { Pass } from "./probability.js" */
/** @typedef {{distance: number, fromEnd: boolean}} Place a time, measured from 0 or from 1 */

/**
 * later − earlier, within three roundings and with the right sign.
 * @param {Place} earlier
 * @param {Place} later
 */
function gapBetween(earlier, later) {
  if (earlier.fromEnd === later.fromEnd)
    return (later.distance - earlier.distance) * (later.fromEnd ? -1 : 1);
  const larger = Math.max(earlier.distance, later.distance);
  const smaller = Math.min(earlier.distance, later.distance);
  const rest = 1 - larger;
  const roundedAway = 1 - rest - larger;
  return (rest - smaller + roundedAway) * (later.fromEnd ? 1 : -1);
}

/**
 * A count that a Poisson variable passes less often than the tolerance (Bernstein's inequality).
 * @param {number} mean
 * @param {number} tolerance
 */
function countCeiling(mean, tolerance) {
  const bits = bitsBelow(exactly(tolerance));
  return Math.floor(mean + Math.sqrt(1.4 * mean * bits) + 0.47 * bits) + 2;
}

/** @param {Band} band @param {number} tolerance @returns {Pass} */
export function outsideInFloats(band, tolerance) {
  const mean = band.mean ? nearestFloat(band.mean) : null;
  let roundings = 0;
  const checkpoints = checkpointsOf(
    band,
    (time, mirrored) => {
      roundings = Math.max(roundings, roundingsOf(time));
      // A Poisson process has no mirror image, so all its times are measured from 0.
      if (mirrored && mean !== null) return { distance: floatOf(complement(time)), fromEnd: false };
      return { distance: floatOf(time), fromEnd: mirrored };
    },
    (earlier, later) => gapBetween(earlier, later) >= 0,
  );
  const steps = checkpoints.map(({ place, least, most, waits }, index) => ({
    gap: gapBetween(index ? checkpoints[index - 1].place : { distance: 0, fromEnd: false }, place),
    rest: place.fromEnd ? place.distance : 1 - place.distance,
    least,
    most,
    waits,
  }));
  const n = mean === null ? band.n : countCeiling(mean, tolerance);
  const { low, high, work } = leavingChance(steps, n, mean, tolerance);
  const moved = (2 * roundings * n + 2) * ROUNDING * (band.opens ? high + 1 : high) + 4 * tolerance;
  return { low: Math.max(low - moved, 0), high: Math.min(high + moved, 1), work };
}
