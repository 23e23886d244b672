// What settles a band's ties: the recursion in integers, Daniels's theorem and Liouville's bound.

import { bitLength, lcm } from "../numbers/integers.js";
import { compare, ratio, reduced, times } from "../numbers/ratio.js";
import { checkpointsOf } from "./checkpoints.js";
import { reportProgress } from "./progress.js";
import { rationalOf } from "./times.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Band } from "./band.js" */
/** @import { Time } from "./times.js" */

const LARGEST_EXACT = 150;
const LARGEST_ALGEBRAIC = 16;

/** @param {Band} band @returns {Time[]} */
const timesOf = ({ lower, upper, opens }) => [
  ...(lower?.times ?? []),
  ...(upper?.times ?? []),
  ...(opens ? [opens] : []),
];

/**
 * The probability of keeping within the band; null if it may be irrational, or n is too large.
 * @param {Band} band
 */
export function insideExactly(band) {
  const { n } = band;
  if (band.mean || n > LARGEST_EXACT) return null;
  const rational = new Map();
  let scale = 1n;
  for (const time of timesOf(band)) {
    const value = rationalOf(time);
    if (!value) return null;
    rational.set(time, value);
    scale = lcm(scale, reduced(value).q);
  }
  const checkpoints = checkpointsOf(
    band,
    (time, mirrored) => {
      const units = (scale * rational.get(time).p) / rational.get(time).q;
      return mirrored ? scale - units : units;
    },
    (earlier, later) => earlier <= later,
  );
  checkpoints.push({ place: scale, least: n, most: n, waits: false });

  // row[k] / scale^k is the chance that k given observations have all come, and have kept within the band.
  let row = [1n, ...Array(n).fill(0n)];
  let now = 0n;
  for (const [index, { place, least, most, waits }] of checkpoints.entries()) {
    reportProgress(index, checkpoints.length);
    const fewest = Math.max(row.findIndex(Boolean), 0);
    row = row.map((mass, k, before) => {
      if (k < least || k > most) return waits ? mass : 0n;
      let [sum, ways] = [0n, 1n];
      for (let j = 0; j <= k - fewest; j++) {
        sum += before[k - j] * ways;
        ways = (ways * BigInt(k - j) * (place - now)) / BigInt(j + 1);
      }
      return sum;
    });
    now = place;
  }
  return ratio(row[n], scale ** BigInt(n));
}

/**
 * The sign of P(outside) − level, where Daniels's theorem gives it: the whole line U(i) = i·Δ is crossed
 * with probability nΔ, and a part of it less often.
 * @param {Band} band @param {Ratio} level
 */
export function signByDaniels({ n, lower, upper, mean, opens }, level) {
  if (!lower?.slope || upper || mean || opens || compare(times(ratio(n), lower.slope), level)) return null;
  return lower.times.length === n && compare(lower.times[n - 1], level) === 0 ? 0 : -1;
}

/**
 * Liouville's argument: the norm of a non-zero algebraic integer is at least 1.
 * @param {Band} band @param {bigint} scale makes each time an algebraic integer @param {Ratio} level
 */
export function separationBits(band, scale, level) {
  if (band.n > LARGEST_ALGEBRAIC) return null;
  const irrational = timesOf(band).flatMap((time) =>
    time.radicand && !rationalOf(time) ? [time.radicand] : [],
  );
  const roots = new Set(irrational.map(({ p, q }) => `${p}/${q}`));
  // The times' conjugates lie in [0, 1], so those of P lie below (2n + 3)^n.
  const size = bitLength(2n * (scale * BigInt(2 * band.n + 3)) ** BigInt(band.n) * level.q);
  return Number(BigInt(size) << BigInt(roots.size));
}
