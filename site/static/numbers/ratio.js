// Exact rational numbers. They are put in lowest terms only on request.

import { scaled } from "./floats.js";
import { abs, bitLength, gcd, squareRoot } from "./integers.js";

/** @typedef {{p: bigint, q: bigint}} Ratio p/q, with q positive */

/** @param {bigint | number} p @param {bigint | number} q @returns {Ratio} */
export const ratio = (p, q = 1n) => ({ p: BigInt(p), q: BigInt(q) });

export const ZERO = ratio(0);
export const ONE = ratio(1);

/** @typedef {(x: Ratio, y: Ratio) => Ratio} Operation */

/** @type {Operation} */
export const plus = (x, y) => ({ p: x.p * y.q + y.p * x.q, q: x.q * y.q });

/** @type {Operation} */
export const minus = (x, y) => ({ p: x.p * y.q - y.p * x.q, q: x.q * y.q });

/** @type {Operation} */
export const times = (x, y) => ({ p: x.p * y.p, q: x.q * y.q });

/** The divisor must be positive. @type {Operation} */
export const divided = (x, y) => ({ p: x.p * y.q, q: x.q * y.p });

/** 1 − x. @param {Ratio} x */
export const complement = (x) => ({ p: x.q - x.p, q: x.q });

/** x·|x|, which rises with x. @param {Ratio} x */
export const signedSquare = (x) => ({ p: x.p * abs(x.p), q: x.q * x.q });

/** The sign of x − y. @param {Ratio} x @param {Ratio} y */
export function compare(x, y) {
  const difference = x.p * y.q - y.p * x.q;
  return Number(difference > 0n) - Number(difference < 0n);
}

/** @param {Ratio} x */
export function reduced(x) {
  const common = gcd(x.p, x.q);
  return { p: x.p / common, q: x.q / common };
}

/** The inverse of signedSquare, or null if that is irrational. @param {Ratio} x */
export function signedRoot(x) {
  const square = abs(x.p) * x.q;
  const root = squareRoot(square);
  return root * root === square ? { p: x.p < 0n ? -root : root, q: x.q } : null;
}

/** The nearest float. @param {Ratio} x */
export function nearestFloat({ p, q }) {
  const shift = 66 + bitLength(q) - bitLength(p);
  const [top, bottom] = shift > 0 ? [abs(p) << BigInt(shift), q] : [abs(p), q << BigInt(-shift)];
  const inexact = BigInt(top % bottom > 0n); // as a last bit, it keeps a near half from rounding as a half
  return (p < 0n ? -1 : 1) * scaled(Number((top / bottom) | inexact), -shift);
}

/** Within three roundings, and much faster than the nearest. @param {Ratio} x */
export function roughFloat(x) {
  const [p, q] = [Number(x.p), Number(x.q)];
  return Number.isFinite(p) && Number.isFinite(q) ? p / q : nearestFloat(x);
}

/** A finite float's exact value. @param {number} value */
export function exactly(value) {
  let doublings = 0n;
  for (; !Number.isInteger(value); value *= 2) doublings++;
  return ratio(value, 1n << doublings);
}

/** @param {bigint} mantissa @param {number} exponent */
export function timesTenTo(mantissa, exponent) {
  const power = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? ratio(mantissa, power) : ratio(mantissa * power);
}

/** A decimal or a fraction; null for any other text. @param {string} text */
export function parseRatio(text) {
  const fraction = /^([-+]?\d+)\/(\d*[1-9]\d*)$/.exec(text);
  if (fraction) return reduced(ratio(BigInt(fraction[1]), BigInt(fraction[2])));
  const decimal = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d{1,3}))?$/i.exec(text);
  if (!decimal) return null;
  const [, sign, whole, places, exponent] = decimal;
  return reduced(timesTenTo(BigInt(sign + whole + places), Number(exponent ?? 0) - places.length));
}

/**
 * For a text that is known to be a number. A float stands for its shortest decimal.
 * @param {string | number} value
 */
export function asWritten(value) {
  const number = parseRatio(String(value));
  if (!number) throw new Error(`${value} is not a number.`);
  return number;
}

/** @param {Ratio} x */
export function fractionText(x) {
  const { p, q } = reduced(x);
  return q === 1n ? `${p}` : `${p}/${q}`;
}
