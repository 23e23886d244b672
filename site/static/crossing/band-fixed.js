// A band's second tier: the recursion in fixed point. All is rounded down, and all that is lost is added up.

import { max, min } from "../numbers/integers.js";
import { ratio } from "../numbers/ratio.js";
import { checkpointsOf } from "./checkpoints.js";
import { reportProgress } from "./progress.js";
import { fixedOf } from "./times.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Band } from "./band.js" */
/** @import { Enclosure } from "./probability.js" */
/** @typedef {{first: number, masses: bigint[], missing: bigint}} PoissonLaw masses[j] is that of first + j */

const GUARD_BITS = 48;

/** Lower bounds on the probabilities, and what they lack of `one`. @param {Ratio} mean @param {bigint} one */
function poissonLaw({ p, q }, one) {
  const mode = p / q;
  const [below, above] = [[one], [one]]; // relative to the mode, until they round to 0
  for (let k = mode, term = one; (term = k && (term * k * q) / p); k--) below.push(term);
  for (let k = mode + 1n, term = one; (term = (term * p) / (k * q)); k++) above.push(term);
  const terms = [...below.slice(1).reverse(), ...above];
  // A term is short by less than its distance from the mode, and each tail by mode + 2 times as much.
  const reach = BigInt(terms.length + 1);
  const total = terms.reduce((sum, term) => sum + term, reach * (reach + 2n * mode + 4n));
  const masses = terms.map((term) => (term * one) / total);
  const missing = masses.reduce((rest, mass) => rest - mass, one);
  return { first: Number(mode) + 1 - below.length, masses, missing };
}

/**
 * Encloses the probability of keeping within the band.
 * @param {Band} band
 * @param {number} precision
 * @returns {Enclosure}
 */
export function insideInFixedPoint(band, precision) {
  const bits = BigInt(precision + GUARD_BITS);
  const one = 1n << bits;
  const rate = band.mean ?? ratio(band.n);
  const checkpoints = checkpointsOf(
    band,
    (time, mirrored) => (mirrored ? one - fixedOf(time, bits) : fixedOf(time, bits)),
    (earlier, later) => earlier <= later,
  );
  if (!band.mean) checkpoints.push({ place: one, least: band.n, most: band.n, waits: false });
  const ceiling = band.mean ? Infinity : band.n;

  /** @type {Map<bigint, PoissonLaw>} */
  const laws = new Map();
  let [row, low, now, lost] = [[one], 0, 0n, 0n];
  for (const [index, { place, least, most, waits }] of checkpoints.entries()) {
    reportProgress(index, checkpoints.length);
    const gap = place - now;
    const law = laws.get(gap) ?? poissonLaw(ratio(rate.p * gap, rate.q * one), one);
    if (laws.size < 16) laws.set(gap, law);
    const { first, masses } = law;
    const start = Math.max(low, least);
    const end = Math.min(low + row.length + first + masses.length - 2, waits ? Infinity : most, ceiling);
    const next = [];
    for (let k = start; k <= end; k++) {
      const latest = k - low - first; // the place in the row from which the fewest arrivals lead to k
      const mostTaps = k > most ? 1 - first : masses.length; // above the fence, only by no arrival
      let sum = 0n;
      for (let j = Math.max(latest - row.length + 1, 0); j < mostTaps && j <= latest; j++) {
        sum += row[latest - j] * masses[j];
      }
      next.push(sum >> bits);
    }
    lost += law.missing + BigInt(next.length);
    while (next.at(-1) === 0n) next.pop();
    const zeros = Math.max(next.findIndex(Boolean), 0);
    [row, low, now] = [next.slice(zeros), start + zeros, place];
  }

  let inside = row.reduce((sum, mass) => sum + mass, 0n);
  let atMost = inside + lost;
  if (!band.mean) {
    const { first, masses, missing } = poissonLaw(rate, one);
    const ofTheTotal = masses[band.n - first];
    inside = (inside * one) / (ofTheTotal + missing);
    atMost = (atMost * one) / ofTheTotal + 1n;
  }
  // Moving a time changes the event only if an observation lies on the way.
  const moved = 2n * BigInt(checkpoints.length) * (rate.p / rate.q + 1n);
  return [ratio(max(inside - moved, 0n), one), ratio(min(atMost + moved, one), one)];
}
