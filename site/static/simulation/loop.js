// The statistic of many samples that are drawn under the hypothesis, and the p-value that they show.

import { reportProgress } from "../crossing/progress.js";

/** @import { Experiment } from "./experiment.js" */

const TAIL = 0.005; // on each side of a 99% interval
const TIED = 1e-6;

/** About three million values in all. One more is a round number, as p divides by that. @param {number} n */
export const usualSimulations = (n) => Math.max(Number(Math.min(3e6 / n, 2e4).toPrecision(1)), 1000) - 1;

/** Standard exponential values, always the same, from Doty-Humphrey's small fast counting generator. */
function spacings() {
  const state = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);
  return () => {
    const next = (state[0] + state[1] + state[3]++) >>> 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] * 9;
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + next;
    return -Math.log((next + 0.5) / 2 ** 32);
  };
}

/** In rising order. @param {Experiment} experiment @param {number[]} estimates @param {number} simulations */
export function simulate(experiment, estimates, simulations) {
  const spacing = spacings();
  const values = new Float64Array(simulations);
  for (let done = 0, drawn = 0; done < simulations; drawn++) {
    if (drawn > 1000 + 50 * done)
      throw new Error(
        "Samples from the fitted distribution have too few distinct values to compare these data with.",
      );
    reportProgress(done, simulations);
    const record = experiment.draw(estimates, spacing);
    const found = experiment.canBeFitted(record, estimates.length) ? experiment.fit(record) : [NaN];
    if (found.every(Number.isFinite)) values[done++] = experiment.statistic(record, found);
  }
  if (values.some(Number.isNaN)) throw new Error("The fitted distribution is too extreme to be simulated.");
  return values.sort();
}

/**
 * The upper end of Clopper and Pearson's interval, by bisection.
 * @param {number} hits @param {number} trials
 */
function upperEnd(hits, trials) {
  let [low, high, logWays] = [hits / trials, 1, 0];
  for (let k = 0; k < hits; k++) logWays += Math.log((trials - k) / (k + 1));
  while (high - low > 1e-12) {
    const p = (low + high) / 2;
    let [term, tail] = [Math.exp(logWays + hits * Math.log(p) + (trials - hits) * Math.log1p(-p)), 0];
    for (let k = hits; term > 1e-18; k--)
      [tail, term] = [tail + term, (term * k * (1 - p)) / ((trials - k + 1) * p)];
    if (tail > TAIL) low = p;
    else high = p;
  }
  return high;
}

/**
 * The verdict, with only the digits that the simulation settles.
 * @param {Float64Array} values @param {number} statistic @param {number} alpha
 */
export function simulatedVerdict(values, statistic, alpha) {
  const count = values.length;
  const reaching = values.filter((value) => value >= statistic - TIED * Math.abs(statistic)).length;
  const p = (reaching + 1) / (count + 1);
  const [low, high] = [1 - upperEnd(count - reaching, count), upperEnd(reaching, count)];
  const error = Math.max(Math.sqrt((p * (1 - p)) / (count + 1)), 1 / (count + 1));
  const decimals = Math.floor(1e-9 - Math.log10(error));
  const settled = p === 1 ? "1" : p.toFixed(Math.max(decimals, -Math.floor(Math.log10(p) + 1e-9)));
  // The ends are widened to hold the p-value as it is printed.
  const scale = 10 ** (decimals + 1);
  const from = Math.floor(Math.min(low, Number(settled) + 1e-12) * scale) / scale;
  const to = Math.ceil(Math.max(high, Number(settled) - 1e-12) * scale) / scale;
  const samples = count.toLocaleString("en-US");
  return {
    pvalue: `${reaching ? settled : `below ${to}`} (simulated from ${samples} samples; 99% interval ${from} to ${to})`,
    reject: p <= alpha,
    doubt: low < alpha && alpha < high ? "the verdict is borderline: more simulations could change it" : "",
  };
}
