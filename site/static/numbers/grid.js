// The decimals of so many significant digits, numbered in order by the integers.

import { squareRoot } from "./integers.js";
import { compare, plus, ratio, signedSquare, times, timesTenTo, ZERO } from "./ratio.js";

/** @import { Ratio } from "./ratio.js" */

const BIAS = 1000; // no decimal that matters has an exponent below minus this

/** Index 0 is zero and −i is minus the decimal i. With `squared`, a decimal c has the key c·|c|. */
export class Grid {
  /** @param {number} digits twelve at most, so that an index is a safe integer */
  constructor(digits, squared = false) {
    this.digits = digits;
    this.squared = squared;
    this.least = Number(`1e${digits - 1}`);
    this.decade = 9 * this.least;
  }

  /** The signed mantissa and the exponent of a non-zero index. @param {number} index */
  parts(index) {
    const place = Math.abs(index) % this.decade;
    return [Math.sign(index) * (this.least + place), (Math.abs(index) - place) / this.decade - BIAS];
  }

  /** @param {number} mantissa @param {number} exponent */
  indexOf(mantissa, exponent) {
    return (exponent + BIAS) * this.decade + mantissa - this.least;
  }

  /** @param {number} index */
  key(index) {
    if (!index) return ZERO;
    const [mantissa, exponent] = this.parts(index);
    const value = timesTenTo(BigInt(mantissa), exponent);
    return this.squared ? signedSquare(value) : value;
  }

  /** @param {number} index */
  float(index) {
    return index ? Number(this.parts(index).join("e")) : 0;
  }

  /** Without trailing zeros. @param {number} index */
  text(index) {
    const value = this.float(index);
    return index && (!value || !Number.isFinite(value)) ? this.parts(index).join("e") : String(value);
  }

  /** An index at or just above a finite float, as a place to look. @param {number} value */
  near(value) {
    if (!value) return 0;
    const [leading, exponent] = Math.abs(value).toExponential().split("e").map(Number);
    return Math.ceil(Math.sign(value) * this.indexOf(leading * this.least, exponent + 1 - this.digits));
  }

  /** @param {Ratio} key @returns {number} */
  atOrBelow(key) {
    if (key.p <= 0n) return key.p ? -this.atOrAbove(ratio(-key.p, key.q)) : 0;
    const power = this.squared ? 2 : 1;
    let exponent = Math.floor((String(key.p).length - String(key.q).length) / power) - this.digits + 1;
    for (;;) {
      const { p, q } = times(key, timesTenTo(1n, -power * exponent));
      const mantissa = Number(this.squared ? squareRoot(p / q) : p / q);
      if (mantissa >= this.least && mantissa < 10 * this.least) return this.indexOf(mantissa, exponent);
      exponent += mantissa < this.least ? -1 : 1;
    }
  }

  /** @param {Ratio} key */
  atOrAbove(key) {
    const below = this.atOrBelow(key);
    return compare(this.key(below), key) ? below + 1 : below;
  }

  /** A half goes to the even neighbour. Not for a squared grid. @param {Ratio} value */
  nearest(value) {
    const below = this.atOrBelow(value);
    const side = compare(plus(value, value), plus(this.key(below), this.key(below + 1)));
    return side > 0 || (side === 0 && this.parts(below)[0] % 2) ? below + 1 : below;
  }
}
