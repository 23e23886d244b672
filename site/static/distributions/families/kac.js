// Kac's statistic: as Kolmogorov–Smirnov's, with a Poisson sample size and Fn replaced by count / mean.

import { outsideBand } from "../../crossing/band.js";
import { firstPast, lineFence } from "../../crossing/fences.js";
import { floorDivide, max } from "../../numbers/integers.js";
import {
  asWritten,
  complement,
  divided,
  minus,
  nearestFloat,
  plus,
  ratio,
  times,
  ZERO,
} from "../../numbers/ratio.js";
import { usualGuess } from "../law.js";

/** @import { Law, Parameters } from "../law.js" */

/** @param {Parameters} parameters @returns {Law} */
export function kac(parameters) {
  const { side } = parameters;
  const [mean, a, b] = [parameters.mean, parameters.a, parameters.b].map(asWritten);
  // The atoms are k/λ − a on the side `greater`, and b − k/λ on the side `less`.
  const offsets = [...(side === "less" ? [] : [minus(ZERO, a)]), ...(side === "greater" ? [] : [b])];
  return {
    tail({ p, q }, orAt) {
      const [step, scale] = [mean.q * q, mean.p * q];
      const top = max(floorDivide(mean.p * (q - p), step), 0n) + 2n; // a count that no point of the range asks for
      let lower = null;
      let upper = null;
      if (side !== "less") {
        // U(i) ≥ i/λ − c. No level is the highest, so take one past the range.
        const ramp = { step, offset: -p * mean.p, scale };
        const first = firstPast(ramp, a, orAt);
        lower = lineFence(ramp, first, first + mean.p / mean.q + 2n, b);
      }
      if (side !== "greater") {
        // U(k + 1) ≤ c + k/λ, mirrored to the rank top − k.
        const ramp = { step, offset: (q - p) * mean.p - top * step, scale };
        upper = lineFence(ramp, firstPast(ramp, complement(b), orAt), top, complement(a));
      }
      return outsideBand({ n: Number(top), lower, upper, mean });
    },
    candidatesNear: (key) =>
      offsets.flatMap((offset) => {
        const { p, q } = times(minus(key, offset), mean);
        return [-1n, 0n, 1n].map((shift) => plus(offset, divided(ratio(floorDivide(p, q) + shift), mean)));
      }),
    guess: (alpha) =>
      1.65 * Math.sqrt(Math.max(nearestFloat(b), 1e-6)) * usualGuess(nearestFloat(mean), side, alpha),
  };
}
