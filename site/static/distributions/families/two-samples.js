// Smirnov's and Rényi's statistics for two samples, whose events are corridors for the ordering of X's and
// Y's. With i X's among the r smallest of N = m + n observations, Fm − Gn = (iN − rm) / (mn). Every such
// integer is below 2^53, even times a rank, so floats hold them exactly.

import { fromTheTop, outsideCorridor } from "../../crossing/lattice.js";
import { floorDivide, lcm, max, min } from "../../numbers/integers.js";
import { asWritten, ratio } from "../../numbers/ratio.js";
import { usualGuess } from "../law.js";

/** @import { Ratio } from "../../numbers/ratio.js" */
/** @import { Law, Parameters } from "../law.js" */
/**
 * @typedef {(key: Ratio, strict: boolean) => (rank: number) => bigint} Allowance the largest iN − rm with T ≤
 *   c, or < c
 */

class Samples {
  /**
   * @param {Parameters} parameters
   * @param {Allowance} allowance
   * @param {number[]} [ends] pooled counts at distinct values
   */
  constructor(parameters, allowance, ends) {
    this.m = Number(parameters.m);
    this.n = Number(parameters.n);
    this.side = parameters.side;
    this.odds = asWritten(parameters.null_k ?? 1);
    this.fromTop = parameters.null_form !== "min" && this.odds.p !== this.odds.q;
    this.allowance = allowance;
    const every = ends ?? Array.from({ length: this.m + this.n }, (_, place) => place + 1);
    this.ranks = every.filter((rank) => rank >= Number(parameters.t ?? 1));
  }

  /** @param {Ratio} key @param {boolean} strict */
  corridor(key, strict) {
    const { m, n, side, odds } = this;
    const [least, most] = [new Float64Array(m + n + 1), new Float64Array(m + n + 1).fill(m)];
    const [allowedAt, area] = [this.allowance(key, strict), BigInt(m * n)];
    for (const rank of this.ranks) {
      const allowed = Number(min(max(allowedAt(rank), -area - 1n), area));
      if (side !== "greater") least[rank] = Math.ceil((rank * m - allowed) / (m + n));
      if (side !== "less") most[rank] = Math.floor((rank * m + allowed) / (m + n));
    }
    return { m, n, least, most, odds };
  }

  /**
   * @param {(key: Ratio) => Ratio[]} candidatesNear
   * @param {number} spread of T, beside Smirnov's
   * @returns {Law}
   */
  law(candidatesNear, spread) {
    return {
      discrete: true,
      tail: (key, orAt) => {
        const corridor = this.corridor(key, orAt);
        return outsideCorridor(this.fromTop ? fromTheTop(corridor) : corridor);
      },
      candidatesNear,
      guess: (alpha) => spread * usualGuess((this.m * this.n) / (this.m + this.n), this.side, alpha),
    };
  }
}

/**
 * With `ends`, the law is conditional on the ties.
 * @param {Parameters} parameters
 * @param {number[]} [ends]
 */
export function smirnov(parameters, ends) {
  const [m, n] = [BigInt(parameters.m), BigInt(parameters.n)];
  /** @type {Allowance} */
  function allowance({ p, q }, strict) {
    const allowed = floorDivide(p * m * n - BigInt(strict), q);
    return () => allowed;
  }
  const steps = lcm(m, n);
  /** @param {Ratio} key */
  const multiples = ({ p, q }) =>
    [-1n, 0n, 1n].map((shift) => ratio(floorDivide(p * steps, q) + shift, steps));
  return new Samples(parameters, allowance, ends).law(multiples, 1);
}

/**
 * Of the lattice points just within the corridor, the largest (iN − rm) / r; or of those `beyond` it, the
 * least.
 * @param {Samples} samples
 * @param {Ratio} key
 * @param {boolean} strict
 * @param {boolean} beyond
 */
function nearestValue(samples, key, strict, beyond) {
  const { m, n, side } = samples;
  const { least, most } = samples.corridor(key, strict);
  let [bestDeviation, bestRank] = [0, 0];
  /** @param {number} count @param {number} rank @param {number} sign */
  function consider(count, rank, sign) {
    if (count < Math.max(rank - n, 0) || count > Math.min(rank, m)) return;
    const deviation = sign * (count * (m + n) - rank * m);
    const larger = deviation * bestRank > bestDeviation * rank;
    if (!bestRank || larger !== beyond) [bestDeviation, bestRank] = [deviation, rank];
  }
  for (const r of samples.ranks) {
    const [lowest, highest] = [Math.max(r - n, 0), Math.min(r, m)];
    if (side !== "less") consider(beyond ? Math.max(most[r] + 1, lowest) : Math.min(most[r], highest), r, 1);
    if (side !== "greater")
      consider(beyond ? Math.min(least[r] - 1, highest) : Math.max(least[r], lowest), r, -1);
  }
  return bestRank ? [ratio(bestDeviation * (m + n), bestRank * m * n)] : [];
}

/**
 * The deviation over the pooled distribution function, from the t-th observation on.
 * @param {Parameters} parameters
 * @param {number[]} [ends]
 */
export function renyi2(parameters, ends) {
  const [m, n] = [BigInt(parameters.m), BigInt(parameters.n)];
  /** @type {Allowance} */
  function allowance({ p, q }, strict) {
    const [top, bottom, margin] = [p * m * n, q * (m + n), BigInt(strict)];
    return (rank) => floorDivide(top * BigInt(rank) - margin, bottom);
  }
  const samples = new Samples(parameters, allowance, ends);
  /** @param {Ratio} key */
  const values = (key) => [
    ...nearestValue(samples, key, true, false),
    ...nearestValue(samples, key, false, false),
    ...nearestValue(samples, key, false, true),
  ];
  return samples.law(values, 1.7 * Math.sqrt(Math.max(Number(m + n) / Number(parameters.t) - 1, 0.01)));
}
