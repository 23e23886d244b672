// A test of two samples against each other: its statistic, given their ties, and its picture.

import { compare, ratio } from "../numbers/ratio.js";
import { span, staircase } from "./curves.js";
import { SIGNS } from "./suprema.js";

/** @import { Curve } from "./curves.js" */
/** @import { Measured } from "./fit.js" */
/**
 * @typedef {{first: number[], second: number[], side: string, t: string}} TwoSamples rising; t is "" for
 *   Smirnov's
 */
/**
 * @typedef {{value: number, xs: number, ys: number}} Counted how many of each sample are at most the value
 */

/** @param {number[]} first @param {number[]} second @returns {Counted[]} */
function pooled(first, second) {
  const counted = [];
  for (let xs = 0, ys = 0; xs < first.length || ys < second.length;) {
    const value = Math.min(first[xs] ?? Infinity, second[ys] ?? Infinity);
    while (first[xs] === value) xs++;
    while (second[ys] === value) ys++;
    counted.push({ value, xs, ys });
  }
  return counted;
}

/** @param {TwoSamples} test @returns {Measured} */
export function measureTwoSamples({ first, second, side, t }) {
  const [m, n] = [first.length, second.length];
  if (Number(t) > m + n) throw new Error(`t must be at most ${m + n}, the size of both samples together.`);
  const counted = pooled(first, second);
  const measured = counted.filter(({ xs, ys }) => xs + ys >= Number(t));
  const deviations = measured.map(({ value, xs, ys }) => {
    const gap = Math.max(...SIGNS[side].map((sign) => sign * (xs * n - ys * m)));
    return { value, key: t ? ratio(gap * (m + n), (xs + ys) * m * n) : ratio(gap, m * n) };
  });
  const best = deviations.reduce((largest, each) => (compare(each.key, largest.key) > 0 ? each : largest));
  const [from, to] = span(counted[0].value, counted[counted.length - 1].value);
  const fromZero = [{ value: from, xs: 0, ys: 0 }, ...counted];

  /**
   * @param {Curve["kind"]} kind
   * @param {Counted[]} places
   * @param {(at: Counted) => number} height
   * @returns {Curve}
   */
  const curve = (kind, places, height) => ({
    kind,
    points: staircase(
      places.map((at) => [at.value, height(at)]),
      to,
    ),
  });
  /** @param {number} c */
  const boundary = (c) =>
    curve("boundary", t ? measured : fromZero, ({ xs, ys }) => ys / n + c * (t ? (xs + ys) / (m + n) : 1));
  return {
    family: t ? "renyi2" : "smirnov",
    parameters: { m: String(m), n: String(n), side, ...(t && { t }) },
    ends: counted.map(({ xs, ys }) => xs + ys),
    design: `two samples of ${m} and ${n}${counted.length < m + n ? ", conditional on their ties" : ""}`,
    warnings: [],
    observed: best.key,
    where: `at the observation ${best.value}`,
    picture: (c) => ({
      curves: [
        curve("reference", fromZero, ({ ys }) => ys / n),
        curve("sample", fromZero, ({ xs }) => xs / m),
        ...(Number.isFinite(c) ? SIGNS[side].map((sign) => boundary(sign * c)) : []),
      ],
      from,
      to,
      mark: best.value,
    }),
  };
}
