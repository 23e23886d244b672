// A band as the times at which it limits the count of observations, in any one kind of arithmetic.

/** @import { Band } from "./band.js" */
/** @import { Time } from "./times.js" */
/**
 * With `waits`, a count above `most` is no crossing until its next arrival.
 * @typedef {{least: number, most: number, waits: boolean}} Limits
 */

/**
 * @template Place
 * @param {Band} band
 * @param {(time: Time, mirrored: boolean) => Place} placeOf
 * @param {(earlier: Place, later: Place) => boolean} inOrder
 * @returns {(Limits & {place: Place})[]}
 */
export function checkpointsOf({ n, lower, upper, opens }, placeOf, inOrder) {
  /** Rounding must not put a fence out of order. @param {Time[]} times @param {boolean} mirrored */
  function rising(times, mirrored) {
    const places = times.map((time) => placeOf(time, mirrored));
    if (mirrored) places.reverse();
    for (let j = 1; j < places.length; j++) {
      if (!inOrder(places[j - 1], places[j])) places[j] = places[j - 1];
    }
    return places;
  }
  const caps = rising([...(opens ? [opens] : []), ...(lower?.times ?? [])], false);
  const floors = rising(upper?.times ?? [], true);
  const checkpoints = caps
    .splice(0, opens ? 1 : 0)
    .map((place) => ({ place, least: 0, most: Infinity, waits: false }));
  const firstMost = lower ? lower.first - 1 : 0;
  const firstLeast = upper ? n + 2 - upper.first - floors.length : 0;

  for (let cap = 0, floor = 0; cap < caps.length || floor < floors.length;) {
    // Counts never fall, so the next cap holds already.
    const most = cap < caps.length ? firstMost + cap : Infinity;
    if (cap < caps.length && (floor === floors.length || inOrder(caps[cap], floors[floor]))) {
      checkpoints.push({ place: caps[cap++], least: 0, most, waits: Boolean(opens) });
    } else {
      checkpoints.push({ place: floors[floor], least: firstLeast + floor++, most, waits: false });
    }
  }
  return checkpoints;
}
