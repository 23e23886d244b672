// The root-finder: c* = inf{c : P(T > c) ≤ α}, rounded up. Its bracket is proved: P(T > low) > α ≥ P(T >
// high). It ends at neighbouring decimals, or at an atom x with P(T > x) ≤ α < P(T ≥ x), and nowhere else.

import { Grid } from "../numbers/grid.js";
import { compare, nearestFloat, plus, ratio, times, ZERO } from "../numbers/ratio.js";
import { Aim } from "./aim.js";
import { logRatio } from "./decisions.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Sighting } from "./aim.js" */
/** @import { Law } from "./law.js" */
/**
 * @typedef {{value: string, atom: Ratio | null}} Root `atom` is the key of c*, if T takes it with positive
 *   probability
 */

/**
 * The nearest candidate below the key (`side` −1) or above it (1). Zero is one, since the grid changes sign
 * there.
 * @param {Law} law
 * @param {Ratio} key
 * @param {number} side
 * @param {boolean} flatEnds
 * @returns {Ratio | undefined}
 */
export function candidateBeside(law, key, side, flatEnds) {
  const beyond = [ZERO, ...law.candidatesNear(key, flatEnds)].filter((each) => compare(each, key) === side);
  return beyond.sort((x, y) => side * compare(x, y))[0];
}

export class Search {
  /** @param {Law} law @param {Ratio} alpha */
  constructor(law, alpha) {
    this.law = law;
    this.alpha = alpha;
    /** @type {Ratio | null} */
    this.low = null;
    /** @type {Ratio | null} */
    this.high = null;
    this.highExcess = 0;
    /** log(P(T ≥ high) / α), once it is known. @type {number | null} */
    this.excessWithAtom = null;
    this.flatEnds = false;
    /** @type {Sighting[]} */
    this.seen = [];
  }

  /** @param {Ratio} key */
  floatOf(key) {
    const value = nearestFloat(key);
    return this.law.squared ? Math.sign(value) * Math.sqrt(Math.abs(value)) : value;
  }

  /** Moves an end of the bracket to the key. @param {Ratio} key @param {Aim} aim */
  probe(key, aim) {
    const excess = logRatio(this.law.tail(key, false), this.alpha);
    aim.record(this.floatOf(key), excess);
    if (excess > 0) this.low = key;
    else [this.high, this.highExcess, this.excessWithAtom] = [key, excess, null];
  }

  /**
   * A candidate strictly inside the bracket, near the key.
   * @param {Ratio} key
   * @param {Ratio} low
   * @param {Ratio} high
   */
  candidateInside(key, low, high) {
    const inside = [ZERO, ...this.law.candidatesNear(key, this.flatEnds)]
      .filter((each) => compare(low, each) < 0 && compare(each, high) < 0)
      .sort(compare);
    return inside.find((each) => compare(each, key) >= 0) ?? inside.at(-1);
  }

  /** Throws Undecided, and may then be run again for fewer digits. @param {number} digits @returns {Root} */
  run(digits) {
    const { law, alpha } = this;
    const grid = new Grid(digits, law.squared);
    const aim = new Aim(grid, nearestFloat(alpha), this.seen);
    if (!this.low && !this.high) this.probe(grid.key(grid.near(law.guess(nearestFloat(alpha)))), aim);

    for (;;) {
      const { low, high } = this;
      const below = low ? grid.atOrBelow(low) : -Infinity;
      const above = high ? grid.atOrAbove(high) : Infinity;
      if (!low || !high) {
        this.probe(grid.key(aim.between(below, above)), aim);
        continue;
      }
      const next = candidateBeside(law, low, 1, this.flatEnds);
      const order = next ? compare(next, high) : 1; // −1: a candidate lies inside; 0: only the upper end is one
      if (order === 0 && this.excessWithAtom === null) {
        this.excessWithAtom = logRatio(law.tail(high, true), alpha);
        if (this.excessWithAtom > 0) return { value: grid.text(above), atom: high };
        // With P(T ≥ x) = α, c* is x only if no flat stretch leads up to x.
        this.flatEnds ||= this.excessWithAtom === 0;
        aim.record(this.floatOf(high), this.excessWithAtom);
      } else if (above - below > 1) {
        const key = grid.key(aim.between(below, above));
        const wantsAtom = order < 0 && (law.discrete || aim.stalled);
        this.probe((wantsAtom && this.candidateInside(key, low, high)) || key, aim);
      } else if (next && order < 0) {
        this.probe(this.candidateInside(times(plus(low, high), ratio(1, 2)), low, high) ?? next, aim);
      } else {
        if (above === 1) throw new RangeError("The critical value is too near 0 for this page.");
        const atom = order === 0 && this.excessWithAtom === 0 && this.highExcess < 0;
        return { value: grid.text(above), atom: atom ? high : null };
      }
    }
  }
}
