// The grid of values to which a sample was rounded. The command's samples/grid.py explains the rules.

/**
 * The values origin + k·step. Each stands for an interval of true values, which is numbered k too.
 * @typedef {{step: number, origin: number, rounding: string, slack: number}} Grid
 * @typedef {{value: number, count: number}} Tie
 */
/**
 * What each recorded value stands for.
 * @typedef {object} Rounding
 * @property {(x: number) => number} written what would be recorded of a true value
 * @property {(recorded: number) => number} snapped one number for all that stand for one interval
 * @property {(recorded: number) => number[]} ends of its interval, which are equal for an exact value
 * @property {string} words
 * @property {Grid | null} grid
 */

/** The share of its interval that lies below a recorded value. @type {Record<string, number>} */
const ROUNDINGS = { nearest: 0.5, down: 0, up: 1 };
const [MOST, BY_CHANCE, FINEST_PART, SEARCHED, NOISE] = [0.9, 0.01, 20, 60, 1e-4];

/** @param {number[]} terms */
export const sum = (terms) => terms.reduce((all, each) => all + each, 0);

/** @param {Grid} grid @param {number} recorded */
const nearest = ({ step, origin }, recorded) => Math.round((recorded - origin) / step);

/** @param {Grid} grid @param {number} x a true value */
const intervalOf = ({ step, origin, rounding }, x) => Math.floor((x - origin) / step + ROUNDINGS[rounding]);

/** @param {Grid} grid @param {number} k */
const lowerEnd = ({ step, origin, rounding }, k) => origin + (k - ROUNDINGS[rounding]) * step;

/** @param {Grid} grid */
function gridInWords({ step, rounding }) {
  const size = Number(step.toPrecision(6));
  return rounding === "nearest"
    ? `rounded to the nearest ${size}`
    : `rounded ${rounding} in steps of ${size}`;
}

/** @param {Grid} grid @returns {Rounding} */
export const onAGrid = (grid) => ({
  written: (x) => grid.origin + intervalOf(grid, x) * grid.step,
  snapped: (x) => grid.origin + nearest(grid, x) * grid.step,
  ends: (x) => [lowerEnd(grid, nearest(grid, x)), lowerEnd(grid, nearest(grid, x) + 1)],
  words: gridInWords(grid),
  grid,
});

/** @param {number} step @param {number} origin @returns {Grid} */
export const gridOf = (step, origin, slack = NOISE) => ({ step, origin, rounding: "nearest", slack });

/** @param {Grid} grid @param {Tie[]} ties */
export const heldBy = (grid, ties) =>
  ties.filter(
    ({ value }) =>
      Math.abs(value - grid.origin - nearest(grid, value) * grid.step) <=
      grid.slack * grid.step + 2 * Number.EPSILON * Math.abs(value),
  );

/** @param {Tie[]} ties */
const total = (ties) => sum(ties.map(({ count }) => count));

/** @param {Tie[]} ties */
export const commonest = (ties) => ties.reduce((best, each) => (each.count > best.count ? each : best));

/** @param {Tie[]} ties */
const leastGap = (ties) =>
  ties.slice(1).reduce((least, { value }, place) => Math.min(least, value - ties[place].value), Infinity);

/** 0.3 and 0.1 + 0.2 are one value. @param {number[]} x rising */
export function distinct(x) {
  /** @type {Tie[]} */
  const ties = [];
  const spread = x[Math.floor(0.75 * x.length)] / 2 - x[Math.floor(0.25 * x.length)] / 2;
  for (const value of x) {
    const last = ties.at(-1);
    if (last && value / 2 - last.value / 2 <= Math.min(1e-10 * Math.abs(value), 1e-9 * spread)) last.count++;
    else ties.push({ value, count: 1 });
  }
  return ties;
}

/** The largest power of ten of which every value is a multiple; 0 if there is none. @param {Tie[]} ties */
function lastDigit(ties) {
  const largest = Math.max(-ties[0].value, ties[ties.length - 1].value);
  if (ties.length < 2 || largest < 1e-150 || largest > 1e150) return 0;
  const lowest = Math.ceil(Math.log10(largest)) - 14;
  for (let power = Math.floor(Math.log10(leastGap(ties) * 1.1)); power > lowest; power--) {
    const digit = Number(`1e${power}`);
    if (heldBy(gridOf(digit, 0), ties).length === ties.length) return digit;
  }
  return 0;
}

/**
 * Whether the ties are those of this grid: a value that is often repeated has near neighbours on it.
 * @param {Grid} grid @param {Tie[]} ties
 */
function explains(grid, ties) {
  const counts = new Map();
  for (const { value, count } of ties)
    counts.set(nearest(grid, value), (counts.get(nearest(grid, value)) ?? 0) + count);
  const places = [...counts.keys()];
  const evidence = places.slice(1, -1).map((k, before) => {
    const width = (places[before + 2] - places[before]) / 2;
    return (counts.get(k) - 1 - 1 / width) * Math.log(width);
  });
  const neighbours = places.filter((k, place) => k - places[place - 1] === 1).length;
  const kept = neighbours >= places.length / 2 ? evidence.sort((x, y) => y - x).slice(2) : evidence;
  return sum(kept) < 5 + 0.1 * places.length;
}

/** The least-squares line through the values at these places. @param {number[]} places @param {Tie[]} ties */
function lineThrough(places, ties) {
  const middle = sum(places) / places.length;
  const step =
    sum(places.map((k, i) => (k - middle) * ties[i].value)) / sum(places.map((k) => (k - middle) ** 2));
  return gridOf(step, sum(ties.map(({ value }) => value)) / ties.length - step * middle);
}

/** The same, through 0 if it can be. @param {Grid} rough @param {Tie[]} ties @param {number} digit */
function refined(rough, ties, digit) {
  const places = ties.map(({ value }) => nearest(rough, value));
  const line = lineThrough(places, ties);
  const multiples = places.map((k) => k + Math.round(line.origin / line.step));
  const step = sum(multiples.map((k, i) => k * ties[i].value)) / sum(multiples.map((k) => k * k));
  const isProportional = ties.every(({ value }, i) => Math.abs(value - multiples[i] * step) <= 0.55 * digit);
  const grid = isProportional ? gridOf(step, 0) : line;
  return { ...grid, slack: Math.min((0.75 * digit) / grid.step, 0.5) };
}

/**
 * The steps, in digits, at which the units lie within one digit of a grid: the best of each stretch of them.
 * @param {number[]} units
 */
function fittingSteps(units) {
  const gap = Math.round(Math.min(...units.slice(1).map((unit, i) => unit - units[i])));
  const count = Math.min(Math.ceil((20 * (gap + 1) * units[units.length - 1]) / Math.max(gap, 1) ** 2), 5000);
  const best = [];
  for (let i = 0, last = -2; i < count; i++) {
    const step = gap + 1 + ((Math.max(gap - 1, 1.1) - gap - 1) * i) / (count - 1);
    const phases = units.map((unit) => unit % step).sort((x, y) => x - y);
    const free = phases.map((phase, j) => (phases[j + 1] ?? phases[0] + step) - phase);
    const widest = Math.max(...free);
    const found = { step, spread: step - widest, first: phases[free.indexOf(widest)] + widest };
    if (found.spread > 1.1) continue;
    if (i > last + 1) best.push(found);
    else if (found.spread < best[best.length - 1].spread) best[best.length - 1] = found;
    last = i;
  }
  return best.slice(0, 5);
}

/**
 * Values that were converted to other units, and rounded again, lie within half a digit of their grid.
 * @param {Tie[]} ties @param {number} digit
 */
function convertedGrid(ties, digit) {
  if (ties.length < 5) return null;
  const start = Math.max(ties.indexOf(commonest(ties)) - SEARCHED / 2, 0);
  const near = ties.slice(start, start + SEARCHED);
  const units = near.map(({ value }) => (value - near[0].value) / digit);
  for (const { step, first } of fittingSteps(units)) {
    const places = units.map((unit) => Math.round((unit - first - 0.5) / step));
    const grid = refined(lineThrough(places, near), ties, digit);
    const chance = Math.log(Math.min(digit / grid.step, 1));
    const byChance = Math.max(
      (ties.length - 2) * chance,
      total(ties) * chance + 2 * Math.log(units[units.length - 1]),
    );
    const taken = new Set(heldBy(grid, ties).map(({ value }) => nearest(grid, value)));
    if (byChance < Math.log(BY_CHANCE) && taken.size === ties.length) return grid;
  }
  return null;
}

/**
 * Two values lie on a grid whatever they are, so they are no evidence.
 * @param {Grid} grid @param {Tie[]} ties @param {number} digit
 */
function isConvincing(grid, ties, digit) {
  const held = heldBy(grid, ties);
  if (total(held) < MOST * total(ties)) return false;
  const [all, hits] = [ties, held].map((each) => (digit ? total(each) : each.length));
  let logChance = (hits - 2) * Math.log(Math.max(digit / grid.step, 2 * NOISE));
  for (let stray = 1; stray <= all - hits; stray++) logChance += Math.log((hits + stray) / stray);
  return held.length > 2 && logChance < Math.log(BY_CHANCE);
}

/**
 * The coarsest grid that holds most of the sample, and not by chance; null if none explains the ties.
 * @param {Tie[]} ties
 */
export function findGrid(ties) {
  const [digit, mode] = [lastDigit(ties), commonest(ties)];
  const guesses = [Math.max(2, mode.count / 4), 2, 1]
    .map((least) => leastGap(ties.filter(({ count }) => count >= least)))
    .flatMap((gap) => Array.from({ length: FINEST_PART }, (_, parts) => gap / (parts + 1)))
    .filter((step) => step > 1.5 * digit && step < Infinity);
  const plain =
    [...new Set(guesses)]
      .sort((x, y) => y - x)
      .map((guess) =>
        gridOf(Number((digit ? Math.round(guess / digit) * digit : guess).toPrecision(12)), mode.value),
      )
      .find((grid) => isConvincing(grid, ties, digit)) ?? gridOf(digit, 0);
  if (!plain.step) return null;
  const isExplained = explains(plain, ties);
  const converted = (!isExplained || leastGap(ties) > 1.5 * plain.step) && convertedGrid(ties, plain.step);
  if (converted && explains(converted, ties)) return converted;
  return isExplained ? plain : null;
}

/** @param {Tie[]} ties @param {number} step */
export function statedGrid(ties, step) {
  const digit = lastDigit(ties) / step;
  const slack = Math.max(digit < 0.3 ? Math.min(digit, 0.25) : digit < 0.99 ? 0.501 * digit : 0, 0.01);
  const [sine, cosine] = [Math.sin, Math.cos].map((wave) =>
    sum(ties.map(({ value, count }) => count * wave(2 * Math.PI * ((value / step) % 1)))),
  );
  const grid = [0, commonest(ties).value, (Math.atan2(sine, cosine) * step) / (2 * Math.PI)]
    .map((origin) => gridOf(step, origin, slack))
    .find((each) => total(heldBy(each, ties)) >= MOST * total(ties));
  if (grid) return grid;
  throw new Error(`The data are not rounded in steps of ${step}. Leave the step empty, and it is found.`);
}
