// Exact scaling by powers of two, and products too small for a float. Even 2 ** k promises no accuracy.

/** One rounding. The excess covers all terms of second order. */
export const ROUNDING = (1 + 1 / 1024) / (Number.MAX_SAFE_INTEGER + 1);

const LEAST_EXPONENT = -1074;
const POWERS_OF_TWO = new Float64Array(1024 - LEAST_EXPONENT);
POWERS_OF_TWO[0] = Number.MIN_VALUE;
for (let i = 1; i < POWERS_OF_TWO.length; i++) POWERS_OF_TWO[i] = 2 * POWERS_OF_TWO[i - 1];

/** @param {number} exponent */
export function twoTo(exponent) {
  if (exponent > 1023) return Infinity;
  return exponent < LEAST_EXPONENT ? 0 : POWERS_OF_TWO[exponent - LEAST_EXPONENT];
}

/**
 * value × 2^exponent, exact unless it leaves the normal floats.
 * @param {number} value
 * @param {number} exponent
 */
export function scaled(value, exponent) {
  const half = Math.trunc(exponent / 2);
  return value === 0 ? 0 : value * twoTo(half) * twoTo(exponent - half);
}

const SHIFT = 250;
const SMALL = twoTo(-SHIFT);

/** A number in [0, 1] with an exponent of its own, so that products never underflow. */
export class Small {
  /** @param {number} mantissa */
  constructor(mantissa, exponent = 0) {
    while (mantissa < SMALL && mantissa > 0) {
      mantissa /= SMALL;
      exponent -= SHIFT;
    }
    this.mantissa = mantissa;
    this.exponent = exponent;
  }

  /** One rounding. @param {Small} other */
  times(other) {
    return new Small(this.mantissa * other.mantissa, this.exponent + other.exponent);
  }

  /** By squaring, with `count` roundings at most. @param {number} count */
  power(count) {
    let result = new Small(1);
    for (let square = new Small(this.mantissa, this.exponent); count; count >>= 1) {
      if (count & 1) result = result.times(square);
      square = square.times(square);
    }
    return result;
  }
}
