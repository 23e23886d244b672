// How a sample is stopped, rounded, fitted and measured, be it the visitor's or a simulated one.
// The command's simulation/experiment.py explains the rules.

import { commonest, distinct } from "../samples/grid.js";
import { middleOf, MODELS } from "./fits.js";

/** @import { Rounding } from "../samples/grid.js" */
/** @import { OneSample } from "../samples/one-sample.js" */

const HEAVY_TIES = 1.5;

/** A record holds the failures in rising order, as they would be written down. */
export class Experiment {
  /** @param {OneSample} test @param {Rounding | null} rounding */
  constructor({ failures, design, hypothesis, constants, isEstimated, options }, rounding) {
    this.model = MODELS[hypothesis];
    this.rounding = rounding;
    this.n = design.units;
    this.stop = design.stop;
    this.side = options.side;
    this.given = isEstimated ? null : constants;
    this.lastRank = this.stop === null ? failures.length : this.n;
    this.isCutShort =
      rounding !== null &&
      this.lastRank < this.n &&
      commonest(distinct(failures)).count >= HEAVY_TIES * this.n ** 0.5;
    // A given F is taken to jump over each interval, as in the command's exact test.
    this.hasJumps = !isEstimated && Boolean(rounding?.grid) && this.lastRank === this.n;
    this.record = Float64Array.from(failures, (x) => (rounding ? rounding.snapped(x) : x));
  }

  /** Whether the simulation rests on anything that was estimated from the sample. */
  get isBootstrap() {
    return this.given ? this.rounding?.grid === null : this.rounding !== null || this.stop !== null;
  }

  /**
   * @param {number[]} constants
   * @param {() => number} spacing standard exponential values, whose weighted sums need no sorting
   */
  draw([first, second], spacing) {
    const { model, rounding, n, stop } = this;
    const record = new Float64Array(this.lastRank);
    let hazard = 0;
    for (let rank = 0; rank < record.length; rank++) {
      hazard += spacing() / (n - rank);
      const x = model.atHazard(hazard, first, second);
      if (stop !== null && x > stop) return record.subarray(0, rank);
      record[rank] = rounding ? rounding.written(x) : x;
    }
    return record;
  }

  /**
   * Whether it has more distinct failures than there are parameters.
   * @param {Float64Array} record @param {number} parameters
   */
  canBeFitted(record, parameters) {
    let rises = 0;
    for (let i = 1; i < record.length && rises < parameters; i++) if (record[i] > record[i - 1]) rises++;
    return this.given !== null || rises >= parameters;
  }

  /** The interval that a recorded value stands for, up to the stop. @param {number} x */
  ends(x) {
    const [[low, high], stop] = [this.rounding ? this.rounding.ends(x) : [x, x], this.stop ?? Infinity];
    return [Math.min(low, stop), Math.min(high, stop)];
  }

  /** @param {Float64Array} record */
  fit(record) {
    const { model, rounding, n, stop } = this;
    if (this.given || !model.fit) return this.given ?? [];
    const isComplete = stop === null && this.lastRank === n;
    let [survivors, end] = [n - record.length, stop ?? record[record.length - 1]];
    if (!rounding) return model.fit({ x: record, intervals: [], end, survivors, isComplete });
    const runs = [];
    for (let rank = 0, count; rank < record.length; rank += count) {
      for (count = 1; record[rank + count] === record[rank];) count++;
      const [low, high] = this.ends(record[rank]);
      runs.push({ low, high, count });
    }
    const last = runs[runs.length - 1];
    end = stop ?? middleOf(last);
    if (this.isCutShort) [end, survivors] = [last.low, survivors + (runs.pop()?.count ?? 0)];
    return model.fit({ x: new Float64Array(), intervals: runs, end, survivors, isComplete });
  }

  /** Kolmogorov–Smirnov's, over what was seen. @param {Float64Array} record @param {number[]} constants */
  statistic(record, [first, second]) {
    const { model, rounding, n, stop } = this;
    let upward = stop === null ? -Infinity : 0;
    let downward = stop === null ? -Infinity : model.cdf(stop, first, second) - record.length / n;
    for (let rank = 0, ties; rank < record.length; rank += ties) {
      for (ties = 1; record[rank + ties] === record[rank];) ties++;
      const ends = rounding ? this.ends(record[rank]) : null;
      const low = model.cdf(ends ? ends[0] : record[rank], first, second);
      let high = ends ? model.cdf(ends[1], first, second) : low;
      if (this.isCutShort && rank + ties === record.length)
        high = Math.min(high, low + ((1 - low) * ties) / (n - this.lastRank + ties));
      for (let j = 0; j < ties; j++) {
        const level = low + ((high - low) * (j + 0.5)) / ties;
        upward = Math.max(upward, (rank + j + 1) / n - (this.hasJumps ? high : level));
        downward = Math.max(downward, (this.hasJumps ? low : level) - (rank + j) / n);
      }
    }
    return { greater: upward, less: downward }[this.side] ?? Math.max(upward, downward, 0);
  }
}
