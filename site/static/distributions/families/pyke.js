// Pyke's statistic, max(i/(n + 1) − U(i)).

import { outsideBand } from "../../crossing/band.js";
import { firstPast, lineFence } from "../../crossing/fences.js";
import { max } from "../../numbers/integers.js";
import { ONE, ZERO } from "../../numbers/ratio.js";
import { usualGuess } from "../law.js";

/** @import { Law, Parameters } from "../law.js" */

/** @param {Parameters} parameters @returns {Law} */
export function pyke(parameters) {
  const { side } = parameters;
  const n = Number(parameters.n);
  return {
    tail({ p, q }) {
      const ramp = { step: q, offset: -p * BigInt(n + 1), scale: q * BigInt(n + 1) };
      const fence = lineFence(ramp, max(firstPast(ramp, ZERO, false), 1n), BigInt(n), ONE);
      return outsideBand({
        n,
        lower: side === "less" ? null : fence,
        upper: side === "greater" ? null : fence,
      });
    },
    candidatesNear: () => [],
    guess: (alpha) => usualGuess(n + 1, side, alpha),
  };
}
