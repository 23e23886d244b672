// The band recursion in float64, with non-negative terms only. docs/calculator.md counts its roundings.

import { ROUNDING, scaled, Small } from "../numbers/floats.js";
import { UNDERFLOW } from "./probability.js";
import { reportProgress } from "./progress.js";

/** @import { Limits } from "./checkpoints.js" */
/** @import { Pass } from "./probability.js" */
/**
 * `gap` is the time since the step before and `rest` the time left after it, each within three roundings.
 * Of the mass that leaves with k arrivals, only `share(k)` counts, if that is given.
 * @typedef {Limits & {gap: number, rest: number, share?: (k: number) => number}} Step
 */

const LONGEST_STEP = 32; // in expected arrivals
const MARGIN = 512; // zeros before the count 0: more than the longest step's taps at the least tolerance

/**
 * row[k] ← Σ row[k − j]·taps[j], from the largest j down. Four at a time, which halves the time.
 * @param {Float64Array} row
 * @param {number} low
 * @param {number} high
 * @param {Float64Array} taps
 * @param {number} count
 */
function convolve(row, low, high, taps, count) {
  for (let k = high - 3; k + 3 >= low; k -= 4) {
    let from = k - count + 1;
    let x0 = row[from],
      x1 = row[from + 1],
      x2 = row[from + 2];
    let sum0 = 0,
      sum1 = 0,
      sum2 = 0,
      sum3 = 0;
    for (let j = count - 1; j >= 0; j--, from++) {
      const tap = taps[j],
        x3 = row[from + 3];
      sum0 += tap * x0;
      sum1 += tap * x1;
      sum2 += tap * x2;
      sum3 += tap * x3;
      x0 = x1;
      x1 = x2;
      x2 = x3;
    }
    row[k] = sum0;
    row[k + 1] = sum1;
    row[k + 2] = sum2;
    row[k + 3] = sum3;
  }
}

/** n! / ((n − k)! n^k) for k = 0..n. @param {number} n */
function fallingFactorials(n) {
  const values = [new Small(1)];
  for (let k = 0; k < n; k++) values.push(values[k].times(new Small((n - k) / n)));
  return values;
}

/** The law of a Poisson process's count, on the paths that have kept within the limits so far. */
class Counts {
  /** @param {number} n @param {number | null} mean @param {number} tolerance */
  constructor(n, mean, tolerance) {
    this.n = n;
    this.rate = mean ?? n;
    this.tolerance = tolerance;
    this.negligible = tolerance / Math.sqrt(this.rate + 1);
    this.falling = mean === null ? fallingFactorials(n) : null;
    // row[MARGIN + k] / growth is the chance of k arrivals, and growth·2^shift is e^(expected arrivals).
    this.row = new Float64Array(MARGIN + n + 1);
    this.row[MARGIN] = 1;
    this.growth = 1;
    this.shift = 0;
    this.low = 0;
    this.high = 0;
    this.taps = new Float64Array(MARGIN);
    this.outside = 0;
    this.trimmed = 0;
    this.steps = 0;
    this.work = 0;
  }

  /**
   * Sets the taps to arrivals^j / j!, scaled to keep `growth` in [1, 2). Returns how many.
   * @param {number} arrivals
   */
  setTaps(arrivals) {
    const { taps } = this;
    let count = 0;
    for (let term = 1; term > this.tolerance; term *= arrivals / count) taps[count++] = term;
    let sum = 0;
    for (let j = count - 1; j >= 0; j--) sum += taps[j];
    let scale = 1;
    for (this.growth *= sum; this.growth >= 2; this.shift++) {
      this.growth /= 2;
      scale /= 2;
    }
    for (let j = 0; j < count; j++) taps[j] *= scale;
    return count;
  }

  /**
   * Moves the counts from..to outside, conditioned on the total if that is fixed.
   * @param {number} from
   * @param {number} to
   * @param {number} rest
   * @param {Step["share"]} share
   */
  leave(from, to, rest, share) {
    if (from > to) return;
    const { row, falling } = this;
    const base = new Small(rest);
    let power = base.power(falling ? this.n - to : 0);
    let sum = 0;
    for (let k = to; k >= from; k--) {
      let weight = 1 / this.growth;
      if (falling) {
        weight = scaled(
          falling[k].mantissa * power.mantissa,
          falling[k].exponent + power.exponent + this.shift,
        );
        power = power.times(base);
      }
      sum += row[MARGIN + k] * (share ? share(k) * weight : weight);
      row[MARGIN + k] = 0;
    }
    this.outside += sum;
  }

  /** @param {number} gap @param {number} rest @param {number} least @param {Step} step */
  advance(gap, rest, least, { most, waits, share }) {
    const { row, taps, low, high } = this;
    const count = this.setTaps(this.rate * gap);
    const stays = taps[0];
    const waiting = waits ? row.slice(MARGIN + low, MARGIN + high + 1) : null;
    if (waiting) taps[0] = 0;
    const top = Math.min(high + count - 1, this.n);
    convolve(row, MARGIN + low, MARGIN + top, taps, count);
    this.work += (top - low + 1) * count;
    this.steps++;

    this.high = Math.min(top, most);
    this.low = Math.max(low, least);
    this.leave(Math.max(low, most + 1), top, rest, share);
    this.leave(low, Math.min(this.high, least - 1), rest, share);
    if (waiting) {
      for (let k = low; k <= high; k++) row[MARGIN + k] += waiting[k - low] * stays;
      this.high = Math.max(this.high, high);
    }
    while (this.low <= this.high && row[MARGIN + this.low] < this.negligible) this.trim(this.low++);
    while (this.low <= this.high && row[MARGIN + this.high] < this.negligible) this.trim(this.high--);
  }

  /** @param {number} k */
  trim(k) {
    this.trimmed += this.row[MARGIN + k];
    this.row[MARGIN + k] = 0;
  }
}

/**
 * Encloses the probability that the count breaks some step's limits.
 * @param {Step[]} steps
 * @param {number} n the number of observations; with a mean, a count that is passed less often than the
 *   tolerance
 * @param {number | null} mean of a Poisson number of observations, within one rounding
 * @param {number} tolerance
 * @returns {Pass}
 */
export function leavingChance(steps, n, mean, tolerance) {
  const counts = new Counts(n, mean, tolerance);
  for (let index = 0; index < steps.length; index++) {
    reportProgress(index, steps.length);
    const step = steps[index];
    let pieces = 1; // a power of two, so that dividing by it is exact
    while (counts.rate * step.gap > LONGEST_STEP * pieces) pieces *= 2;
    const gap = step.gap / pieces;
    for (let left = pieces - 1; left >= 0 && counts.low <= counts.high; left--) {
      counts.advance(gap, step.rest + left * gap, left ? 0 : step.least, step);
    }
  }
  const { outside, work } = counts;
  const error = outside * (17 * n + 7 * counts.steps + 50) * ROUNDING + UNDERFLOW;
  const lost = 2 * (counts.steps + 1) * tolerance + 3 * Math.sqrt(counts.rate + 1) * counts.trimmed;
  return { low: Math.max(outside - error, 0), high: outside + error + lost, work };
}
