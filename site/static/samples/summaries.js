// Last rows that summarise the rows above them. The command's samples/summaries.py has the same rule.

import { standsApart } from "./suspects.js";

const [MOST_ROWS, ENOUGH_FOR_A_RANGE] = [8, 10];
const [RARE, RARE_AFTER_A_GAP] = [2e-3, 0.05]; // chances that observations would match so well

/**
 * What the last values may be. Without their lines, only values apart from the others count.
 * @param {number[]} x @param {number[] | null} lines
 */
export function summariesAtTheEnd(x, lines) {
  for (let count = Math.min(MOST_ROWS, x.length - 4); count > 0; count--) {
    const first = x.length - count;
    const hasAGap = lines && lines[first] - lines[first - 1] > lines[1] - lines[0];
    const { names, chance } = matching(x.slice(0, first), x.slice(first));
    if (chance <= (hasAGap ? RARE_AFTER_A_GAP : lines ? RARE : 0))
      return names.map((name) => `the ${name} of the others`);
  }
  return [];
}

/** Of the last decimal that is shown. @param {number} value */
function unitOf(value) {
  const [digits, exponent] = Number(value.toPrecision(12)).toExponential().split("e");
  return 10 ** Math.min(Number(exponent) - (digits.split(".")[1] ?? "").length, 0);
}

/**
 * The summary that each last value equals, and about the chance of that for observations.
 * @param {number[]} rest @param {number[]} last
 */
function matching(rest, last) {
  const [n, unit] = [rest.length, Math.min(...rest.slice(0, 20).map(unitOf))];
  const rising = [...Float64Array.from(rest).sort()];
  const [low, median, high] = [0.25, 0.5, 0.75]
    .map((share) => share * (n - 1))
    .map((at) => rising[Math.floor(at)] * (1 - (at % 1)) + rising[Math.ceil(at)] * (at % 1));
  const noise = unit < 1 ? (0.6 * unit) / n ** 0.5 : 0; // of a mean, if the rest were rounded afterwards
  const total = rest.reduce((sum, each) => sum + each);
  const deviation = Math.sqrt(rest.reduce((sum, each) => sum + (each - total / n) ** 2, 0) / (n - 1));
  const summaries = Object.entries({
    ...(last.length > 1 ? { least: [rising[0], 0], greatest: [rising[n - 1], 0] } : {}),
    total: [total, Math.max(n * noise, 5e-4 * Math.abs(total))],
    count: [n, 0],
    mean: [total / n, noise],
    median: [median, noise],
    "standard deviation": [deviation, noise + deviation * (1 - Math.sqrt(1 - 1 / n))],
  });
  /** @type {string[]} */
  const names = [];
  let chance = 1;
  for (const value of last) {
    const [closest] = summaries
      .map(([name, [exact, slack]]) => ({ name, error: Math.abs(value - exact), slack }))
      .filter(({ name, error, slack }) => !names.includes(name) && error <= 0.501 * unitOf(value) + slack)
      .sort((x, y) => x.error - y.error);
    if (!closest) return { names: [], chance: 1 };
    names.push(closest.name);
    const width = Math.max(2 * closest.error, Math.min(unit, unitOf(value)));
    const isACoincidence = closest.name === "count" && unit === 1; // as in 0, 1, 2, …
    const ties = rest.filter((each) => each === value).length - 1;
    const share = Math.max(width / (2 * (high - low)), ties / n, Number(isACoincidence));
    const isNoObservation =
      standsApart(value, rising) && (closest.name === "total" || n >= ENOUGH_FOR_A_RANGE);
    chance *= isNoObservation ? 0 : Math.min(share * names.length ** 2, 1); // a block has many orders
  }
  return { names, chance };
}
