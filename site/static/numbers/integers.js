// What BigInt lacks.

/** @param {bigint} x */
export const abs = (x) => (x < 0n ? -x : x);

/** @param {bigint} x @param {bigint} y */
export const min = (x, y) => (x < y ? x : y);

/** @param {bigint} x @param {bigint} y */
export const max = (x, y) => (x > y ? x : y);

/** @param {bigint} x @param {bigint} divisor positive */
export const floorDivide = (x, divisor) => (x < 0n ? x - divisor + 1n : x) / divisor;

/** @param {bigint} x @param {bigint} divisor positive */
export const ceilDivide = (x, divisor) => -floorDivide(-x, divisor);

/** @param {bigint} x */
export const bitLength = (x) => (x ? abs(x).toString(2).length : 0);

/** @param {bigint} x @param {bigint} y */
export function gcd(x, y) {
  while (y) [x, y] = [y, x % y];
  return abs(x);
}

/** @param {bigint} x @param {bigint} y */
export const lcm = (x, y) => (x / gcd(x, y)) * y;

/** Rounded down, by Newton's method from above. @param {bigint} x */
export function squareRoot(x) {
  if (x < 2n) return x;
  let root = 1n << BigInt(Math.ceil(bitLength(x) / 2));
  for (;;) {
    const next = (root + x / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}
