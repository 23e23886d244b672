// One side of a Rényi-type statistic: the supremum of D(y, x) = (y − x) / weight, with y = Fn and x = F. D
// falls in x and rises in y, so {sup D ≤ c} says U(i) ≥ u_i, where D(i/n, u_i) = c. `strict` is for sup D <
// c.

import { clippedFence, firstPast, lineFence } from "../crossing/fences.js";
import { abs, ceilDivide, max, min, squareRoot } from "../numbers/integers.js";
import { complement, divided, minus, ONE, ratio, signedSquare, times, ZERO } from "../numbers/ratio.js";

/** @import { Ramp } from "../crossing/fences.js" */
/** @import { Time } from "../crossing/times.js" */
/** @import { Ratio } from "../numbers/ratio.js" */

/** @type {Record<string, string>} */
const MIRRORED = { one: "one", F: "1-F", "1-F": "F", Fn: "1-Fn", "1-Fn": "Fn", sd: "sd" };
// A bound of 1 or more says that the level passes c at every x.
const EVERY_LEVEL = { step: 1n, offset: 1n, scale: 1n };
const EVERY_LEVEL_ABOVE_ZERO = { step: 1n, offset: 0n, scale: 1n };

/**
 * The key of a deviation at the level y and the point x; null where the weight is 0.
 * @param {string} weight
 * @param {Ratio} deviation
 * @param {Ratio} y
 * @param {Ratio} x
 */
export function weighted(weight, deviation, y, x) {
  /** @type {Record<string, Ratio>} */
  const divisors = {
    one: ONE,
    F: x,
    "1-F": complement(x),
    Fn: y,
    "1-Fn": complement(y),
    sd: times(x, complement(x)),
  };
  if (!divisors[weight].p) return null;
  return divided(weight === "sd" ? signedSquare(deviation) : deviation, divisors[weight]);
}

/** Over the levels i/n with lowest ≤ i ≤ highest, and a ≤ x ≤ b. */
export class Deviation {
  /** @param {bigint} n @param {string} weight @param {bigint} lowest @param {bigint} highest */
  constructor(n, weight, lowest, highest, a = ZERO, b = ONE) {
    this.n = n;
    this.weight = weight;
    this.lowest = lowest;
    this.highest = highest;
    this.a = a;
    this.b = b;
  }

  /** The side `less` is the same statistic of the mirrored sample. */
  mirrored() {
    const { n, a, b } = this;
    return new Deviation(
      n,
      MIRRORED[this.weight],
      n - this.highest,
      n - this.lowest,
      complement(b),
      complement(a),
    );
  }

  /** @param {Ratio} key @param {boolean} strict */
  fence(key, strict) {
    const first = this.firstLevel(key, strict);
    if (this.weight === "sd") {
      const toTheEnd = this.b.p === this.b.q;
      const stop = toTheEnd ? this.n + BigInt(key.p > 0n) : this.pastOnEllipse(key, this.b, true);
      return clippedFence((i) => this.onEllipse(key, i), first, stop, this.highest, this.b);
    }
    const line = this.line(key, strict);
    return line && lineFence(line, first, this.highest, this.b);
  }

  /** For T < ∞ if `positive`, otherwise for T = −∞. @param {boolean} positive */
  fenceAtInfinity(positive) {
    // Only the last level of 1 − Fn is infinite, and no other passes n.
    if (positive) return this.weight === "1-Fn" ? this.fence(ratio(this.n), false) : null;
    return lineFence(EVERY_LEVEL, max(this.lowest, BigInt(this.weight === "Fn")), this.highest, this.b);
  }

  /**
   * The bounds u_i; null if no level passes c.
   * @param {Ratio} key
   * @param {boolean} strict
   * @returns {Ramp | null}
   */
  line({ p, q }, strict) {
    const { n } = this;
    switch (this.weight) {
      case "one":
        return { step: q, offset: -n * p, scale: n * q };
      case "F": // D ≥ −1, with equality on the level 0
        if (p > -q) return { step: q, offset: 0n, scale: n * (q + p) };
        return strict || p < -q ? EVERY_LEVEL : EVERY_LEVEL_ABOVE_ZERO;
      case "1-F": // D ≤ 1, with equality on the last level
        if (p < q) return { step: q, offset: -n * p, scale: n * (q - p) };
        return strict && p === q ? { step: 2n, offset: 1n - 2n * n, scale: 1n } : null;
      case "Fn":
        return p < q ? { step: q - p, offset: 0n, scale: n * q } : null;
      default:
        return p > -q ? { step: q + p, offset: -n * p, scale: n * q } : EVERY_LEVEL;
    }
  }

  /** The lowest level that passes c somewhere in the range. @param {Ratio} key @param {boolean} strict */
  firstLevel(key, strict) {
    if (this.weight === "sd") {
      if (this.a.p) return max(this.lowest, this.pastOnEllipse(key, this.a, strict));
      // Towards x = 0, D tends to 0 on the level 0, and to infinity on the others.
      return max(this.lowest, BigInt(key.p > 0n || (key.p === 0n && !strict)));
    }
    const line = this.line(key, strict);
    if (!line) return this.n + 1n;
    const pinned = line.offset === 0n && (this.weight === "F" || this.weight === "Fn"); // u_0 = 0 whatever c is
    return max(max(firstPast(line, this.a, strict), this.lowest), BigInt(pinned));
  }

  /**
   * The least i with i/n − x above c·√(x(1 − x)), `orAt` it.
   * @param {Ratio} key
   * @param {Ratio} x
   * @param {boolean} orAt
   */
  pastOnEllipse({ p, q }, x, orAt) {
    const square = abs(p) * this.n * this.n * x.p * (x.q - x.p);
    const root = squareRoot(square / q);
    const exact = root * root * q === square;
    const least = p >= 0n ? root + 1n - BigInt(exact && orAt) : BigInt(exact && !orAt) - root;
    return ceilDivide(least + this.n * x.p, x.q);
  }

  /**
   * The root u of (i/n − u)·|i/n − u| = key·u(1 − u).
   * @param {Ratio} key
   * @param {bigint} i
   * @returns {Time}
   */
  onEllipse(key, i) {
    const { n } = this;
    const [p, q] = [abs(key.p), key.q];
    if (!p) return ratio(i, n);
    const middle = 2n * i * q + p * n;
    const radicand = ratio(p * (p * n * n + 4n * q * i * (n - i)), middle * middle);
    if (key.p < 0n) return { p: middle, q: 2n * n * (p + q), radicand, divides: false };
    return { p: 2n * i * i * q, q: n * middle, radicand, divides: true };
  }

  /**
   * The values D(i/n, a) around the key: the supremum can sit at the start of the range.
   * @param {Ratio} key
   */
  startsNear(key) {
    const first = min(this.firstLevel(key, false), this.highest + 1n);
    return [first - 2n, first - 1n, first]
      .filter((i) => i >= this.lowest && i <= this.highest)
      .flatMap((i) => weighted(this.weight, minus(ratio(i, this.n), this.a), ratio(i, this.n), this.a) ?? []);
  }
}
