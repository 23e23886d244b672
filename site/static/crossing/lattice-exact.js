// The two-sample walk in BigInt, for what float64 cannot decide.

import { lcm } from "../numbers/integers.js";
import { complement, ratio } from "../numbers/ratio.js";
import { reportProgress } from "./progress.js";

/** @import { Corridor } from "./lattice.js" */
/** @import { Enclosure } from "./probability.js" */

const MOST_COUNTING_WORK = 3e11; // in bits added
const LARGEST_WEIGHTED = 60;

/**
 * The mass that keeps within the corridor, and the mass that leaves it.
 * @param {Corridor} corridor
 * @param {bigint} start
 * @param {(mass: bigint, xs: number, ys: number) => [bigint, bigint]} split between an X and a Y, with so
 *   many left
 */
function walk({ m, n, least, most }, start, split) {
  let [row, low, outside] = [[start], 0, 0n];
  for (let r = 0; ; r++) {
    reportProgress(r, m + n);
    for (const [place, mass] of row.entries()) {
      if (low + place >= least[r] && low + place <= most[r]) continue;
      outside += mass;
      row[place] = 0n;
    }
    while (row.at(-1) === 0n) row.pop();
    if (r === m + n || !row.length) return { inside: row.at(-1) ?? 0n, outside };
    const next = [0n];
    const zeros = row.findIndex(Boolean);
    low += zeros;
    for (const [place, mass] of row.slice(zeros).entries()) {
      const [byX, byY] = split(mass, m - low - place, n - r + low + place);
      next[place] += byY;
      next.push(byX);
    }
    row = next;
  }
}

/** Both shares are rounded down. @param {Corridor} corridor @param {bigint} one */
function weightedWalk(corridor, one) {
  const { p, q } = corridor.odds;
  return walk(corridor, one, (mass, xs, ys) => {
    const [forX, forY] = [p * BigInt(xs), q * BigInt(ys)];
    return [(mass * forX) / (forX + forY), (mass * forY) / (forX + forY)];
  });
}

/** @param {Corridor} corridor @param {number} precision @returns {Enclosure} */
export function leavingInFixedPoint(corridor, precision) {
  const one = 1n << BigInt(precision + 32);
  const { inside, outside } = weightedWalk(corridor, one);
  return [ratio(outside, one), ratio(one - inside, one)];
}

/** With even odds all orderings are equally likely, so count them. @param {Corridor} corridor */
function countedOutside(corridor) {
  const { m, n, least, most } = corridor;
  let states = 0;
  for (let r = 0; r <= m + n; r++)
    states += Math.max(Math.min(most[r], m, r) - Math.max(least[r], 0, r - n) + 1, 0);
  if (states * (m + n) > MOST_COUNTING_WORK) return null;
  const { inside } = walk(corridor, 1n, (paths, xs, ys) => [xs ? paths : 0n, ys ? paths : 0n]);
  let orderings = 1n;
  for (let i = 1; i <= Math.min(m, n); i++) orderings = (orderings * BigInt(m + n + 1 - i)) / BigInt(i);
  return complement(ratio(inside, orderings));
}

/** Null if it is out of reach. @param {Corridor} corridor */
export function leavingExactly(corridor) {
  const { m, n, odds } = corridor;
  if (odds.p === odds.q) return countedOutside(corridor);
  if (m + n > LARGEST_WEIGHTED) return null;
  // A start that every step's denominators divide, so that nothing is rounded.
  let one = 1n;
  for (let left = 1; left <= m + n; left++) {
    let common = 1n;
    for (let xs = Math.max(left - n, 0); xs <= Math.min(left, m); xs++) {
      common = lcm(common, odds.p * BigInt(xs) + odds.q * BigInt(left - xs));
    }
    one *= common;
  }
  return ratio(weightedWalk(corridor, one).outside, one);
}
