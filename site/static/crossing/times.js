// The bounds on ordered observations: rational numbers, or roots of quadratics.

import { squareRoot } from "../numbers/integers.js";
import { divided, ONE, plus, ratio, roughFloat, signedRoot, times } from "../numbers/ratio.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/**
 * p/q; with a `radicand` in [0, 1], times 1 + √radicand, or over that if `divides`. Nothing can cancel.
 * @typedef {Ratio & {radicand?: Ratio, divides?: boolean}} Time
 */

/**
 * The roundings in floatOf: a ratio has 3, the root's term 3.5, and their product or quotient 1.
 * @param {Time} time
 */
export const roundingsOf = (time) => (time.radicand ? 8 : 3);

/** @param {Time} time */
export function floatOf(time) {
  const factor = time.radicand ? 1 + Math.sqrt(roughFloat(time.radicand)) : 1;
  return Math.min(time.divides ? roughFloat(time) / factor : roughFloat(time) * factor, 1);
}

/** @param {Time} time @param {Ratio} root */
const withRoot = (time, root) => (time.divides ? divided : times)(time, plus(ONE, root));

/** Null if it is irrational. @param {Time} time */
export function rationalOf(time) {
  if (!time.radicand) return time;
  const root = signedRoot(time.radicand);
  return root && withRoot(time, root);
}

/** In units of 2^-bits, within two of them. @param {Time} time @param {bigint} bits */
export function fixedOf(time, bits) {
  const { radicand } = time;
  const root = radicand && ratio(squareRoot((radicand.p << (2n * bits + 4n)) / radicand.q), 4n << bits);
  const { p, q } = root ? withRoot(time, root) : time;
  return p >= q ? 1n << bits : (p << bits) / q;
}
