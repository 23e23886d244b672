// Where the root-finder looks next. Nothing here enters a proof, so a bad aim costs only time.

/** @import { Grid } from "../numbers/grid.js" */
/** @typedef {{c: number, score: number}} Sighting */

const SMALLEST = 1e-300;

export class Aim {
  /** @param {Grid} grid @param {number} alpha @param {Sighting[]} seen is added to */
  constructor(grid, alpha, seen) {
    this.grid = grid;
    this.depth = Math.log(2 / alpha);
    this.seen = seen;
    this.stride = 0.25; // the longest step in log c while the bracket has one end
    this.steps = [Infinity, Infinity]; // the last two within the bracket
  }

  /**
   * For a normal tail, the score is linear in log c with the slope −2.
   * @param {number} c
   * @param {number} logRatio
   */
  record(c, logRatio) {
    this.seen.push({ c, score: -Math.log1p(-logRatio / this.depth) });
  }

  /** Whether the search has stopped closing in, as it does at an atom. */
  get stalled() {
    const [before, last] = this.seen.slice(-2);
    return this.seen.length > 3 && !(Math.abs(last.score) < Math.abs(before.score) / 8);
  }

  /**
   * The secant through the two best points, as a step in log |c| from the better; NaN where the tail is flat.
   */
  secant() {
    const [best, ...others] = this.seen
      .filter(({ c, score }) => c && Number.isFinite(score))
      .reverse()
      .sort((x, y) => Math.abs(x.score) - Math.abs(y.score));
    if (!best) return { step: NaN, target: NaN };
    const other = others.find(({ c }) => c * best.c > 0 && c !== best.c);
    const falls = best.c > 0 ? -1 : 1;
    const slope = other ? (best.score - other.score) / Math.log(best.c / other.c) : 2 * falls;
    const step = slope * falls > 0 ? -best.score / slope : NaN;
    return { step, target: best.c * Math.exp(step) };
  }

  /**
   * An index strictly between the two, of which one may be infinite.
   * @param {number} below
   * @param {number} above
   */
  between(below, above) {
    /** @param {number} index */
    const within = (index) => Math.min(Math.max(index, below + 1), above - 1);
    const ends = [below, above].filter((end) => end && Number.isFinite(end));
    if (!ends.length) return this.grid.near(below ? -0.1 : 0.1);
    if (ends.length === 1)
      return within(this.outward(ends[0], ends[0] === below, below === 0 || above === 0));
    if (below < 0 && above > 0) return 0;
    const { step, target } = this.secant();
    // Brent's safeguard. A secant stalls at a jump and on a flat stretch, and then the bracket is halved.
    if (Math.abs(step) <= this.steps[0] / 2 && Number.isFinite(target)) {
      const index = this.grid.near(target);
      if (index >= below && index <= above + 1) {
        this.steps = [this.steps[1], Math.abs(step)];
        return within(index);
      }
    }
    this.steps.fill(Math.abs(Math.log(this.grid.float(above) / this.grid.float(below))) / 2);
    return Math.floor((below + above) / 2);
  }

  /**
   * A step from the bracket's only end other than 0.
   * @param {number} end
   * @param {boolean} upward
   * @param {boolean} zeroTried
   */
  outward(end, upward, zeroTried) {
    const towardZero = upward === end < 0;
    let { step } = this.secant();
    if (!(Math.abs(step) < this.stride) || this.seen.length > 8) {
      if (towardZero && !zeroTried && this.stride > 1) return 0;
      step = towardZero ? -this.stride : this.stride;
      this.stride *= 2;
    }
    const from = Math.abs(this.grid.float(end));
    if (from <= SMALLEST && towardZero) return Math.sign(end); // the grid's nearest to 0
    if (from >= 1 / SMALLEST && !towardZero)
      throw new RangeError("The critical value is too large for this page.");
    const size = Math.min(Math.max(from * Math.exp(step), SMALLEST), 1 / SMALLEST);
    return this.grid.near(Math.sign(end) * size);
  }
}
