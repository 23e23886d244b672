// What each pasted column means, and the sample that they make together. No column is left out unasked.

import { LARGEST_SAMPLE } from "../distributions/families.js";
import { decimalMark, parseNumber, quoted } from "./numerals.js";

/** @import { Cell } from "./numerals.js" */
/** @import { Column, Pasted } from "./pasted.js" */
/**
 * @typedef {{failures: number[], survivors: number[], hasEvents: boolean, warnings: string[]}} Sample sorted
 */

const YES = /^(1|1[.,]0+|y|yes|true|wahr|ja|vrai|oui)$/i;
const NO = /^(0|0[.,]0+|n|no|false|falsch|nein|faux|non)$/i;
const FAILED = /^(failed|failure|event|dead)$/i;
const SURVIVED = /^(censored|suspended|survived|running|alive|s|c)$/i;
const EVENT_NAME = /^(is.?)?(failed|failure|event|dead|death|died|observed)$/i;
const CENSORED_NAME = /^(is.?)?(censored|suspended|survived)$/i;
const COUNT_NAME = /^(qty|quantity|counts?|freq(uency)?|number in state)$/i;

/** @param {Column} column @param {number} place */
export const columnName = ({ name }, place) => (name ? `Column ${quoted(name)}` : `Column ${place + 1}`);

/** F means failed only beside S or C; beside T it is false. @param {Column} column */
const failedWords = ({ cells }) => (cells.some(({ text }) => /^[sc]$/i.test(text)) ? /^f$/i : FAILED);

/** @param {Column} column */
function evidentRole(column) {
  const { name, cells } = column;
  if (COUNT_NAME.test(name)) return "count";
  const failed = failedWords(column);
  if (cells.every(({ text }) => failed.test(text) || SURVIVED.test(text))) return "event";
  if (!cells.every(({ text }) => YES.test(text) || NO.test(text))) return "";
  if (EVENT_NAME.test(name)) return "event";
  return CENSORED_NAME.test(name) ? "censored" : "";
}

/**
 * "value", "event", "censored" or "count"; "" where the visitor must say.
 * @param {Column[]} columns
 * @returns {string[]}
 */
export function guessRoles(columns) {
  if (columns.length === 1) return ["value"];
  const roles = columns.map(evidentRole);
  return roles.filter((role) => !role).length === 1 ? roles.map((role) => role || "value") : roles;
}

/** @param {Cell} cell @param {string} wanted */
function refuse({ line, text }, wanted) {
  return new Error(`Line ${line}: ${text ? quoted(text) : "an empty cell"} is not ${wanted}.`);
}

/** @param {Column} column @param {boolean} marksSurvivors */
function failureFlags(column, marksSurvivors) {
  const failed = failedWords(column);
  return column.cells.map((cell) => {
    if (failed.test(cell.text) || SURVIVED.test(cell.text)) return failed.test(cell.text);
    if (YES.test(cell.text) || NO.test(cell.text)) return YES.test(cell.text) !== marksSurvivors;
    throw refuse(cell, "an event, such as 1, 0, yes, no, failed or censored");
  });
}

/** @param {Cell} cell */
function countOf(cell) {
  if (!/^\d+([.,]0{1,2})?$/.test(cell.text)) throw refuse(cell, "a count, in digits alone");
  return Number.parseInt(cell.text, 10);
}

/**
 * @param {Pasted} pasted
 * @param {string[]} roles
 * @param {string} chosenMark "" to find it
 * @returns {Sample}
 */
export function sampleOf({ columns, delimiter, warnings }, roles, chosenMark) {
  if (!columns.length) return { failures: [], survivors: [], hasEvents: false, warnings: [] };
  const open = columns.map(columnName).filter((_, place) => !roles[place]);
  if (open.length) throw new Error(`Say what these hold, under the data: ${open.join(", ")}.`);
  const [values, events, counts] = [["value"], ["event", "censored"], ["count"]].map((wanted) =>
    columns.filter((_, place) => wanted.includes(roles[place])),
  );
  if (values.length !== 1 || events.length > 1 || counts.length > 1) {
    throw new Error("Choose one column of values, with at most one of events and one of counts.");
  }
  // A column may end before those that are left out.
  const cells = values[0].cells.slice();
  while (!events.length && !counts.length && cells.at(-1)?.text === "") cells.pop();
  const mark = chosenMark || decimalMark(cells, delimiter);
  const failed = events.length ? failureFlags(events[0], roles.includes("censored")) : null;

  /** @type {number[][]} */
  const [failures, survivors] = [[], []];
  for (const [row, cell] of cells.entries()) {
    const value = parseNumber(cell.text, mark);
    if (Number.isNaN(value)) throw refuse(cell, "a number");
    const count = counts.length ? countOf(counts[0].cells[row]) : 1;
    if (failures.length + survivors.length + count > LARGEST_SAMPLE)
      throw new Error("The page takes samples of up to 100,000.");
    for (let unit = 0; unit < count; unit++) (!failed || failed[row] ? failures : survivors).push(value);
  }
  for (const list of [failures, survivors]) list.sort((x, y) => x - y);
  return { failures, survivors, hasEvents: failed !== null, warnings };
}
