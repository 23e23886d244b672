// Whether a sample's rounding matters. The command's inference/intervals.py explains the rules.

import { Experiment } from "../simulation/experiment.js";
import { commonest, distinct, findGrid, gridOf, heldBy, onAGrid, statedGrid, sum } from "./grid.js";

/** @import { Rounding, Tie } from "./grid.js" */
/** @import { OneSample } from "./one-sample.js" */

const COARSE = 0.2; // of q·√n, where q is the largest probability of one rounding interval
const SOME_LEVELS = [0.001, 0.01, ...Array.from({ length: 10 }, (_, tenth) => 0.05 + tenth / 10), 0.99];
/** @type {Record<string, string>} */
const UNEVENLY = {
  nearest: "rounded in uneven steps, as its ties show",
  up: "found at uneven inspections, or otherwise rounded up to the next of its values",
  down: "rounded down in uneven steps",
};

/** @param {OneSample} test @param {Rounding} rounding */
function largestShare(test, rounding) {
  const experiment = new Experiment(test, rounding);
  const [{ cdf, atHazard }, [first, second]] = [experiment.model, experiment.fit(experiment.record)];
  const shares = SOME_LEVELS.map((level) => {
    const [low, high] = rounding.ends(rounding.written(atHazard(-Math.log1p(-level), first, second)));
    return cdf(high, first, second) - cdf(low, first, second);
  });
  return Math.max(...shares);
}

/** The q that would give as many tied pairs. @param {Tie[]} ties @param {number} size */
function shareOfTies(ties, size) {
  const tied = ties.map(({ count }) => (count * (count - 1)) / 2).sort((x, y) => y - x);
  if (tied.length >= 5 && tied[0] > 10 * tied[1]) tied.shift(); // one heap alone is not from rounding
  return (Math.SQRT2 * sum(tied)) / ((size * (size - 1)) / 2);
}

/**
 * Each tied value owns the stretch to its neighbours.
 * @param {Tie[]} ties two or more @param {string} direction @returns {Rounding}
 */
function aroundTheTies(ties, direction) {
  const owned = ties.map(({ value, count }, place) => {
    const [before, after] = [ties[place - 1]?.value, ties[place + 1]?.value];
    if (direction === "up") return { value, low: before ?? -Infinity, high: value };
    if (direction === "down") return { value, low: value, high: after ?? Infinity };
    if (count === 1) return { value, low: value, high: value };
    return {
      value,
      low: (value + (before ?? 2 * value - after)) / 2,
      high: (value + (after ?? 2 * value - before)) / 2,
    };
  });
  /** The first whose key reaches x, or the last. @param {number} x @param {"value" | "high"} key */
  function reaching(x, key) {
    let [first, last] = [0, owned.length - 1];
    while (first < last) {
      const middle = (first + last) >> 1;
      if (owned[middle][key] < x) first = middle + 1;
      else last = middle;
    }
    return owned[first];
  }
  return {
    written(x) {
      const { value, low, high } = reaching(x, "high");
      return low <= x && x <= high ? value : x;
    },
    snapped: (x) => reaching(x - 1e-10 * Math.abs(x), "value").value,
    ends(x) {
      const { value, low, high } = reaching(x, "value");
      return value === x ? [low, high] : [x, x];
    },
    words: UNEVENLY[direction],
    grid: null,
  };
}

/**
 * A stated step, or an even grid that explains the ties, or else intervals around the ties.
 * @param {OneSample} test
 * @param {boolean} isNeeded an observation is impossible unless it was rounded
 */
export function roundingThatMatters(test, isNeeded) {
  const { failures, design, resolution, rounding } = test;
  const [ties, rootOfN] = [distinct(failures), Math.sqrt(design.units)];
  const isAskedFor = Boolean(resolution) || isNeeded;
  if (resolution === null || !ties.length || !(isAskedFor || ties.length < failures.length)) return null;
  const grid = resolution ? statedGrid(ties, resolution) : findGrid(ties);
  if (grid) {
    const found = onAGrid({ ...grid, rounding });
    return isAskedFor || largestShare(test, found) * rootOfN >= COARSE ? found : null;
  }
  const doTiesMatter =
    ties.length > 1 && (shareOfTies(ties, failures.length) * failures.length) / rootOfN >= COARSE;
  return doTiesMatter ? aroundTheTies(ties, rounding) : null;
}

/** Values of mixed precision heap at round numbers. @param {OneSample} test */
export function heapsInWords({ failures, design, resolution }) {
  const ties = distinct(failures);
  if (
    resolution === null ||
    ties.length < 8 ||
    commonest(ties).count < Math.max(2, 0.3 * Math.sqrt(design.units))
  )
    return "";
  const inner = ties.slice(1, -1);
  const beside = new Map(
    inner.map((tie, before) => [tie, (ties[before].count + ties[before + 2].count) / 2]),
  );
  const largest = Math.floor(Math.log10(inner[inner.length - 1].value / 2 - inner[0].value / 2)) + 1;
  let best = { step: 0, score: 3.5 };
  for (const step of [4, 3, 2, 1, 0].flatMap((lower) =>
    [1, 5].map((digit) => Number(`${digit}e${largest - lower}`)),
  )) {
    const round = heldBy(gridOf(step, 0), inner).map((tie) => [tie.count, beside.get(tie) ?? 0]);
    const [heaped, expected] = [0, 1].map((column) => sum(round.map((row) => row[column])));
    const score = (heaped - expected) / Math.sqrt(heaped + expected / 2);
    const heaps = round.filter(([own, usual]) => own > 1.5 * usual).length;
    if (heaped > 2 * expected && heaps > 1 && score >= best.score) best = { step, score };
  }
  return best.step
    ? `The values heap at multiples of ${best.step}, as if some were recorded less precisely than others. That ` +
        "may be why the test rejects. Round them all to that step."
    : "";
}
