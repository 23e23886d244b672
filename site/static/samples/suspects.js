// Values that may be no observations at all. The command's samples/suspects.py has the same rules.

import { matches } from "./vocabulary.js";

const [APART, FAR, FAR_AMONG_FEW] = [0.5, 3, 10]; // a gap, in ranges of the other values

/** @param {number[]} values */
const rising = (values) => [...values].sort((x, y) => x - y);

/**
 * How far the value lies outside the others, in units of their range.
 * @param {number} value @param {number[]} rest rising
 */
function gap(value, rest) {
  const [lowest, highest] = [rest[0] / 2, rest[rest.length - 1] / 2];
  return rest.length > 2 && highest > lowest
    ? Math.max(lowest - value / 2, value / 2 - highest) / (highest - lowest)
    : 0;
}

/** @param {number[]} values @param {(value: number) => boolean} holds */
const mostly = (values, holds) => values.filter(holds).length >= 0.9 * values.length;

/** Values such as −99 or 9999 that stand apart from the others. @param {number[]} values */
export function undeclaredCodes(values) {
  const kinds = rising([...new Set(values)]);
  const ends = [...new Set([...kinds.slice(0, 3), ...kinds.slice(-3)])];
  const likely = ends.filter((value) => matches("CODE", String(value)));
  const codes = likely.filter((code) => Math.abs(code) !== 98 || kinds.length - likely.length >= 5);
  const rest = rising(values.filter((value) => !codes.includes(value)));
  return codes.filter(
    (code) =>
      (code <= -99 && mostly(rest, (value) => value > code / 10)) ||
      gap(code, rest) > (Math.abs(code) > 9 ? APART : rest[0] > 0 ? 1 : FAR),
  );
}

/** Whether it lies well outside the others. @param {number} value @param {number[]} rest rising */
export const standsApart = (value, rest) => gap(value, rest) > APART;

/** For a column without a header. @param {number[]} values */
export function beginsWithAYear([first, ...others]) {
  const rest = rising(others);
  const isUnlike =
    standsApart(first, rest) || (gap(first, rest) > 0 && mostly(rest, (each) => each % 1 !== 0));
  return /^(19|20)\d\d$/.test(String(first)) && isUnlike;
}

/** The few that lie far from all the rest. @param {number[]} x rising */
export function farValues(x) {
  const least = x.length >= 8 ? FAR : FAR_AMONG_FEW;
  for (let count = Math.min(Math.floor(x.length / 5), 5); count > 0; count--) {
    if (gap(x[count - 1], x.slice(count)) > least) return x.slice(0, count);
    if (gap(x[x.length - count], x.slice(0, -count)) > least) return x.slice(-count);
  }
  return [];
}

/** What else than observations a block may hold; "" if nothing. @param {number[][]} rows */
export function faultOfABlock(rows) {
  /** @param {number[]} values */
  const countUp = (values) =>
    values.length > 2 && values.every((value, place) => value === values[0] + place);
  /** @param {number[]} row */
  const endsInATotal = (row) =>
    row.length > 2 && Math.abs(row.reduce((sum, each) => sum + each) / 2 / row[row.length - 1] - 1) < 2.5e-4;
  if (rows.length < 2 || rows[0].length < 2) return "";
  const [first, rest] = [rows[0], rising(rows.slice(1).flat())];
  const isApart = first.every((value) => gap(value, rest) > APART);
  if (countUp(first) && (isApart || mostly(rest, (value) => value % 1 !== 0)))
    return "first row seems to name the columns";
  if (rows[0][0] <= 1 && countUp(rows.map((row) => row[0]))) return "first column seems to number the rows";
  return rows.every(endsInATotal) ? "last column seems to hold totals" : "";
}
