// The samples that pasted columns make together, once each has its role.

import { LARGEST_SAMPLE } from "../distributions/families.js";
import { meaningsIn, wordsIn } from "./events.js";
import { commonest, distinct } from "./grid.js";
import { decimalMark, isNumber, parseNumber, quoted, signOf } from "./numerals.js";
import { skipped } from "./pasted.js";
import { mayBeABlock, mayBeNoObservation, Question } from "./question.js";
import { summariesAtTheEnd } from "./summaries.js";
import { beginsWithAYear, farValues, undeclaredCodes } from "./suspects.js";
import { isMissing, matches, unmarked, wordOf } from "./vocabulary.js";

/** @import { Cell } from "./numerals.js" */
/** @import { Column, Pasted } from "./pasted.js" */
/**
 * @typedef {object} Sample
 * @property {number[]} failures rising
 * @property {number[]} survivors rising
 * @property {boolean} hasEvents
 * @property {string} source which cells it was read from, in words; "" for a bare list
 * @property {string[]} notes on the lines that were left out
 * @property {number[]} unused those lines
 * @property {string} unit that stood beside the numbers; or ""
 * @property {string} outlier a far value, or a heap at the end, in words; or ""
 */
/**
 * @typedef {object} Reading
 * @property {string} mark the decimal mark; "" to find it
 * @property {string} missing "" to ask; "skip" to leave out NA; "codes" for −99 too; "observed" to keep −99
 * @property {string} [ends] "observed" to keep what looks like a total or a heading
 */

/** @param {Column} column @param {number} place */
export const columnName = ({ name }, place) => (name ? `Column ${quoted(name)}` : `Column ${place + 1}`);

/** @param {Cell} cell @param {string} wanted */
function refuse({ line, text }, wanted) {
  return new Error(`Line ${line}: ${text ? quoted(text) : "an empty cell"} is not ${wanted}.`);
}

/** @param {Column} column @param {string} role "event", "censored", or "failed=" and a word */
function failureFlags(column, role) {
  const meanings = role.startsWith("failed=")
    ? new Map(wordsIn(column).map((word) => [word, role === `failed=${word}`]))
    : meaningsIn(column, role === "censored");
  if (role === "event")
    for (const word of wordsIn(column)) if (matches("PASS_WORD", word)) meanings.set(word, false);
  return column.cells.map((cell) => {
    const failed = meanings.get(wordOf(cell.text));
    if (failed === undefined)
      throw refuse(
        cell,
        "an event, such as 1, 0 or censored. Choose the word that means failed, under the data",
      );
    return failed;
  });
}

/** @param {Cell} cell */
function countOf(cell) {
  if (!/^\d+([.,]0{0,2})?$/.test(cell.text)) throw refuse(cell, "a count, in digits alone");
  return Number.parseInt(cell.text, 10);
}

/** @param {Cell[]} cells @param {number[]} numbers @param {string} missing */
function codesToLeaveOut(cells, numbers, missing) {
  const codes = missing === "observed" ? [] : undeclaredCodes(numbers);
  if (!codes.length || missing === "codes") return codes;
  const { line, text } = cells[numbers.indexOf(codes[0])];
  const message = `Line ${line}: ${quoted(text)} looks like a code for a missing value.`;
  throw new Question(message, "missing", { "Leave it out": "codes", "It was observed": "observed" });
}

/** A heading or summaries that would be tested. @param {{line: number, value: number}[]} cells @param {boolean} hasHeader */
function refuseEnds(cells, hasHeader) {
  const [x, lines] = [cells.map(({ value }) => value), cells.map(({ line }) => line)];
  if (x.length < 4) return;
  const heading = !hasHeader && beginsWithAYear(x) ? ["a year that heads the column"] : [];
  const top = heading.length ? heading : summariesAtTheEnd([...x].reverse(), null).reverse();
  const names = top.length ? top : summariesAtTheEnd(x, lines);
  const first = top.length ? 0 : x.length - names.length;
  const claims = names.map((name, place) => `${quoted(String(x[first + place]))} may be ${name}`);
  // A line of a list holds other values too.
  const own = lines[0] === lines[1] ? [] : lines.slice(first, first + names.length);
  if (names.length) throw mayBeNoObservation(`Line ${lines[first]}: ${claims.join(" and ")}.`, own);
}

/**
 * The numbers, and which are written as 500+. A column may end before its neighbours.
 * @param {Column} column @param {Pasted} pasted @param {Reading} reading @param {boolean} mayEndEarly
 */
function valuesOf(column, { columns, delimiter, unit }, { mark: chosenMark, missing, ends }, mayEndEarly) {
  const all = column.cells.map(({ line, text }, row) => ({
    line,
    row,
    text: unmarked(text),
  }));
  while (mayEndEarly && all.at(-1)?.text === "") all.pop();
  const absent = all.find(({ text }) => isMissing(text));
  if (absent && !missing) {
    const advice = "Missing values can be left out, unless they stand for units that survived.";
    throw new Question(`${refuse(absent, "a number").message} ${advice}`, "missing", {
      "Leave them out": "skip",
    });
  }
  const cells = all.filter(({ text }) => !isMissing(text));
  const others = columns.flatMap((each) => (each === column ? [] : each.cells.slice(0, 1000)));
  const mark = chosenMark || decimalMark(cells, delimiter, others);
  const numbers = cells.map((cell) => {
    const value = parseNumber(cell.text, mark);
    if (matches("CLOCK_TIME", cell.text))
      throw refuse(cell, "a number. Write times as hours, or use the command");
    if (/^[<≤]/.test(cell.text))
      throw refuse(
        cell,
        "a number. For a detection limit, save the data and run: crittables test FILE --dist lognormal --fit",
      );
    if (Number.isNaN(value)) throw refuse(cell, "a number");
    return value;
  });
  const sign = signOf(cells) || unit || "";
  const codes = codesToLeaveOut(cells, numbers, missing);
  const values = cells
    .map(({ line, row, text }, place) => ({
      line,
      row,
      value: numbers[place],
      isMarked: text !== column.cells[row].text,
    }))
    .filter(({ value }) => !codes.includes(value));
  if (!ends) refuseEnds(values, column.name !== null);
  const used = new Set(values.map(({ row }) => row));
  const lines = all.filter(({ row }) => !used.has(row)).map(({ line }) => line);
  return { values, unused: [...new Set(lines)], unit: sign };
}

/**
 * What may be why a test rejects.
 * @param {number[]} x rising @param {{line: number, value: number}[]} cells @param {boolean} isComplete
 */
function oddityOf(x, cells, isComplete) {
  const [far, ties] = [[...new Set(farValues(x))], distinct(x)];
  const last = ties.pop();
  if (isComplete && last && ties.length > 2 && last.count >= 3 * commonest(ties).count)
    return `${last.count} observations equal the largest. If those units had not failed, write ${last.value}+.`;
  const line = cells.find(({ value }) => far.includes(value))?.line;
  const [lie, they] = far.length > 1 ? ["lie", "they are observations"] : ["lies", "it is an observation"];
  return line
    ? `Line ${line}: ${far.join(" and ")} ${lie} far from all the other values. Check that ${they}.`
    : "";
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
 * @param {Reading} reading
 * @returns {Sample[]}
 */
export function samplesOf(pasted, roles, reading) {
  const { columns } = pasted;
  if (!columns.length)
    return [
      {
        failures: [],
        survivors: [],
        hasEvents: false,
        source: "",
        notes: [],
        unused: [],
        unit: "",
        outlier: "",
      },
    ];
  const open = columns.map(columnName).filter((_, place) => !roles[place]);
  if (open.length) {
    const message = `Say what these hold, under the data: ${open.join(", ")}.`;
    throw columns.every(({ name, cells }) => name === null && isNumber(cells[0]?.text ?? ""))
      ? mayBeABlock(message)
      : new Error(message);
  }
  const [values, seconds, events, counts, groups, survived] = [
    /^value/,
    /^second/,
    /^(event|censored|failed=)/,
    /^count/,
    /^group/,
    /^survivors/,
  ].map((role) => columns.filter((_, place) => role.test(roles[place])));
  if (values.length !== 1 || events.length > 1 || counts.length > 1)
    throw new Error("Choose one column of values, with at most one of events and one of counts.");
  const beside = [...seconds, ...survived];
  if (beside.length + groups.length > 1 || (beside.length && events.length + counts.length))
    throw new Error("A second sample, or the survivors' times, can stand beside the values only by itself.");
  const failed = events.length ? failureFlags(events[0], roles[columns.indexOf(events[0])]) : null;
  const [value] = values;
  for (const [row, { line, text }] of value.cells.entries())
    if (failed?.[row] === false && isMissing(text))
      throw new Error(`Line ${line}: a survivor has no time. Write the time up to which it was watched.`);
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
    const { values, unused, unit } = valuesOf(column, pasted, reading, mayEndEarly);
    const notes = [
      ...skipped(unused, "for a missing value"),
      ...(unit ? [`The numbers are read without their ${unit}.`] : []),
    ];
    for (const { row, value, isMarked } of values.filter(({ row }) => isOwn(row))) {
      if (isMarked && failed?.[row]) throw refuse(column.cells[row], "a failure, but its event says so");
      const count = counts.length ? countOf(counts[0].cells[row]) : 1;
      if (failures.length + survivors.length + count > LARGEST_SAMPLE)
        throw new Error("The page takes samples of up to 100,000.");
      for (let unit = 0; unit < count; unit++)
        ((failed?.[row] ?? !isMarked) ? failures : survivors).push(value);
    }
    for (const each of survived)
      for (const { value } of valuesOf(each, pasted, reading, true).values) survivors.push(value);
    for (const list of [failures, survivors]) list.sort((x, y) => x - y);
    const isBare = columns.length === 1 && !column.name;
    const source = isBare ? "" : columnName(column, columns.indexOf(column)) + group;
    const outlier = oddityOf(failures, values, !survivors.length);
    return { failures, survivors, hasEvents: survivors.length > 0, source, notes, unused, unit, outlier };
  }
  if (groups.length) return groupsOf(groups[0]).map((group) => sampleOf(value, ...group));
  return [...values, ...seconds].map((column) => sampleOf(column));
}
