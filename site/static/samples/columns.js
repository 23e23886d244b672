// The samples that pasted columns make together, once each has its role.

import { LARGEST_SAMPLE } from "../distributions/families.js";
import { meaningsIn } from "./events.js";
import { decimalMark, parseNumber, quoted } from "./numerals.js";
import { isMissing, matches, USUAL_CODES, wordOf } from "./vocabulary.js";

/** @import { Cell } from "./numerals.js" */
/** @import { Column, Pasted } from "./pasted.js" */
/**
 * @typedef {object} Sample
 * @property {number[]} failures rising
 * @property {number[]} survivors rising
 * @property {boolean} hasEvents
 * @property {string} source which cells it was read from, in words
 */

/** @param {Column} column @param {number} place */
export const columnName = ({ name }, place) => (name ? `Column ${quoted(name)}` : `Column ${place + 1}`);

/** @param {Cell} cell @param {string} wanted */
function refuse({ line, text }, wanted) {
  return new Error(`Line ${line}: ${text ? quoted(text) : "an empty cell"} is not ${wanted}.`);
}

/** @param {Column} column @param {boolean} marksSurvivors */
function failureFlags(column, marksSurvivors) {
  const meanings = meaningsIn(column, marksSurvivors);
  return column.cells.map((cell) => {
    const failed = meanings.get(wordOf(cell.text));
    if (failed === undefined) throw refuse(cell, "an event, such as 1, 0, yes, no, failed or censored");
    return failed;
  });
}

/** @param {Cell} cell */
function countOf(cell) {
  if (!/^\d+([.,]0{0,2})?$/.test(cell.text)) throw refuse(cell, "a count, in digits alone");
  return Number.parseInt(cell.text, 10);
}

/**
 * The numbers, and which are written as 500+. A column may end before its neighbours.
 * @param {Column} column @param {Pasted} pasted @param {string} chosenMark @param {boolean} mayEndEarly
 */
function valuesOf(column, { columns, delimiter }, chosenMark, mayEndEarly) {
  const cells = column.cells.map(({ line, text }) => ({ line, text: text.replace(/(?<=[\d.,])\s*\+$/, "") }));
  while (mayEndEarly && cells.at(-1)?.text === "") cells.pop();
  const others = columns.flatMap((each) => (each === column ? [] : each.cells.slice(0, 1000)));
  const mark = chosenMark || decimalMark(cells, delimiter, others);
  const numbers = cells.map((cell) => {
    const value = parseNumber(cell.text, mark);
    if (matches("CLOCK_TIME", cell.text))
      throw refuse(cell, "a number. Write times as hours, or use the command");
    if (Number.isNaN(value)) throw refuse(cell, "a number");
    return value;
  });
  const code = numbers.findIndex((value) => USUAL_CODES.includes(value));
  if (code >= 0 && !numbers.some((value) => value < -100 && !USUAL_CODES.includes(value)))
    throw refuse(cells[code], "an observation, it seems, but a code for a missing one. Remove its line");
  return numbers.map((value, row) => ({ value, isMarked: cells[row].text !== column.cells[row].text }));
}

/** @param {Column} column @returns {[string, (row: number) => boolean][]} */
function groupsOf({ cells }) {
  const lacking = cells.find(({ text }) => isMissing(text));
  if (lacking) throw refuse(lacking, "the name of a group");
  const names = [...new Set(cells.map(({ text }) => text))];
  if (names.length !== 2)
    throw new Error(`Two samples need exactly two groups, but there are ${names.length}.`);
  return names.map((name) => [`, group ${quoted(name)}`, (row) => cells[row].text === name]);
}

/**
 * One sample, or two if a column holds the second or tells the groups.
 * @param {Pasted} pasted
 * @param {string[]} roles
 * @param {string} chosenMark "" to find it
 * @returns {Sample[]}
 */
export function samplesOf(pasted, roles, chosenMark) {
  const { columns } = pasted;
  if (!columns.length) return [{ failures: [], survivors: [], hasEvents: false, source: "" }];
  const open = columns.map(columnName).filter((_, place) => !roles[place]);
  if (open.length) throw new Error(`Say what these hold, under the data: ${open.join(", ")}.`);
  const [values, seconds, events, counts, groups, survived] = [
    /value/,
    /second/,
    /event|censored/,
    /count/,
    /group/,
    /survivors/,
  ].map((role) => columns.filter((_, place) => role.test(roles[place])));
  if (values.length !== 1 || events.length > 1 || counts.length > 1)
    throw new Error("Choose one column of values, with at most one of events and one of counts.");
  const beside = [...seconds, ...survived];
  if (beside.length + groups.length > 1 || (beside.length && events.length + counts.length))
    throw new Error("A second sample, or the survivors' times, can stand beside the values only by itself.");
  const failed = events.length ? failureFlags(events[0], roles.includes("censored")) : null;
  const mayEndEarly = !events.length && !counts.length && !groups.length;

  /**
   * @param {Column} column
   * @param {string} group
   * @param {(row: number) => boolean} isOwn
   * @returns {Sample}
   */
  function sampleOf(column, group = "", isOwn = () => true) {
    /** @type {number[][]} */
    const [failures, survivors] = [[], []];
    for (const [row, { value, isMarked }] of valuesOf(column, pasted, chosenMark, mayEndEarly).entries()) {
      if (isMarked && failed?.[row]) throw refuse(column.cells[row], "a failure, but its event says so");
      const count = Number(isOwn(row)) * (counts.length ? countOf(counts[0].cells[row]) : 1);
      if (failures.length + survivors.length + count > LARGEST_SAMPLE)
        throw new Error("The page takes samples of up to 100,000.");
      for (let unit = 0; unit < count; unit++)
        ((failed?.[row] ?? !isMarked) ? failures : survivors).push(value);
    }
    for (const each of survived)
      for (const { value } of valuesOf(each, pasted, chosenMark, true)) survivors.push(value);
    for (const list of [failures, survivors]) list.sort((x, y) => x - y);
    const source = columnName(column, columns.indexOf(column)) + group;
    return { failures, survivors, hasEvents: survivors.length > 0, source };
  }
  if (groups.length) return groupsOf(groups[0]).map((group) => sampleOf(values[0], ...group));
  return [...values, ...seconds].map((column) => sampleOf(column));
}
