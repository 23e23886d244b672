// Rényi-type statistics: the supremum of (Fn − F) / weight, of its negative, or of both, over a range.

import { outsideBand } from "../../crossing/band.js";
import { abs, ceilDivide, max } from "../../numbers/integers.js";
import { asWritten, nearestFloat, ONE, ratio, ZERO } from "../../numbers/ratio.js";
import { Deviation } from "../deviation.js";
import { usualGuess } from "../law.js";

/** @import { Ratio } from "../../numbers/ratio.js" */
/** @import { Law, Parameters } from "../law.js" */

// The values of the deviation on the lowest and highest levels, where it can be constant.
const CONSTANTS = [ratio(-1), ZERO, ONE];

/**
 * The sides `greater` and `less`, the latter mirrored; null for one that is not measured.
 * @param {bigint} n
 * @param {Parameters} parameters
 * @param {Ratio} a
 * @param {Ratio} b
 */
function deviations(n, { weight, side, over }, a, b) {
  let greater = new Deviation(n, weight, BigInt(over === "points"), n, a, b);
  let less = greater;
  if (over === "Fn" || over === "ranks") {
    const before = BigInt(over === "ranks"); // there `less` is measured just before an observation
    const [lowest, highest] = [max(ceilDivide(n * a.p, a.q), before), (n * b.p) / b.q];
    if (lowest > highest) {
      const alwaysZero = new Deviation(n, "one", 0n, 0n);
      return [side === "two-sided" ? alwaysZero : null, null];
    }
    greater = new Deviation(n, weight, lowest, highest);
    less = new Deviation(n, weight, lowest - before, highest - before);
  }
  return [side === "less" ? null : greater, side === "greater" ? null : less.mirrored()];
}

/** @param {Parameters} parameters @returns {Law} */
export function renyi(parameters) {
  const { weight, side, over } = parameters;
  const n = Number(parameters.n);
  const a = asWritten(parameters.a);
  const b = parameters.r ? ratio(Number(parameters.r), n) : asWritten(parameters.b);
  const [greater, less] = deviations(BigInt(n), parameters, a, b);
  const opens = over === "points" && a.p ? a : undefined;
  const squared = weight === "sd";
  return {
    squared,
    tail: (key, orAt) =>
      outsideBand({
        n,
        lower: greater && greater.fence(key, orAt),
        upper: less && less.fence(key, orAt),
        opens,
        algebraicScale: squared ? 2n * BigInt(n) * (abs(key.p) + key.q) * a.q * b.q : undefined,
      }),
    atInfinity: (positive) =>
      outsideBand({
        n,
        lower: greater && greater.fenceAtInfinity(positive),
        upper: less && less.fenceAtInfinity(positive),
        opens,
      }),
    candidatesNear: (key, flatEnds) => [
      ...CONSTANTS,
      ...[greater, less].flatMap((each) => (each && (each.a.p || flatEnds) ? each.startsNear(key) : [])),
    ],
    guess(alpha) {
      const start = Math.max(weight.startsWith("1-") ? 1 - nearestFloat(b) : nearestFloat(a), 1 / n);
      const spread = { one: 1, sd: 2.3 }[weight] ?? 1.6 * Math.sqrt(Math.max(1 / start - 1, 0.1));
      // Towards an end of [0, 1], the weight sd leaves a heavy tail.
      const openEnds = [greater, less].filter((each) => each && !each.a.p && each.lowest <= 1n).length;
      const heavy = squared ? 1.02 * Math.sqrt(openEnds / alpha / n) : 0;
      return Math.max(spread * usualGuess(n, side, alpha), heavy);
    },
  };
}
