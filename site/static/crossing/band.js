// The probability that ordered uniform observations do not keep between two fences.

import { complement } from "../numbers/ratio.js";
import { insideExactly, separationBits, signByDaniels } from "./band-exact.js";
import { insideInFixedPoint } from "./band-fixed.js";
import { outsideInFloats } from "./band-floats.js";
import { ALWAYS, NEVER } from "./probability.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Fence } from "./fences.js" */
/** @import { Probability } from "./probability.js" */
/**
 * @typedef {object} Band
 * @property {number} n with a mean, it serves only to number the mirror image
 * @property {Fence | null} lower
 * @property {Fence | null} upper bounds the mirror image, in which U(i) has the rank n + 1 − i
 * @property {Ratio} [mean] of a Poisson number of observations
 * @property {Ratio} [opens] observations before this time are free of `lower`, and there is no `upper`
 * @property {bigint} [algebraicScale] makes an algebraic integer of every bound, if some have roots
 */

/** Whether its last bound is 1, which no observation meets. @param {Fence} fence */
function reachesEnd({ times }) {
  const last = times[times.length - 1];
  return !last.radicand && last.p === last.q;
}

/** @param {Band} band @returns {Probability} */
export function outsideBand(band) {
  const { lower, upper, mean, opens, algebraicScale } = band;
  if (!lower && !upper) return NEVER;
  if (upper && (upper.first === 0 || reachesEnd(upper))) return ALWAYS;
  if (lower && (lower.first === 0 || (!mean && !opens && reachesEnd(lower)))) return ALWAYS;
  if (!lower && !mean) return outsideBand({ ...band, lower: upper, upper: null });
  return {
    inFloats: (tolerance) => outsideInFloats(band, tolerance),
    inFixedPoint(precision) {
      const [low, high] = insideInFixedPoint(band, precision);
      return [complement(high), complement(low)];
    },
    exactly() {
      const inside = insideExactly(band);
      return inside && complement(inside);
    },
    signByTheorem: (level) => signByDaniels(band, level),
    separationBits: (level) => (algebraicScale ? separationBits(band, algebraicScale, level) : null),
  };
}
