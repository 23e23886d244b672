// What each pasted column holds. Where the command would warn of a column or refuse it, the page asks.

import { hasSuggestiveName, isSurvivorWord, plainEvents, wordsIn } from "./events.js";
import { isNumber } from "./numerals.js";
import {
  FLAGS,
  folded,
  isAboveRowNames,
  isMissing,
  isSerial,
  matches,
  unmarked,
  wordOf,
} from "./vocabulary.js";

/** @import { Column } from "./pasted.js" */

const MOST_KINDS = 12; // of cells in a column that may tell how units ended

/** As the command's samples/files/shapes.py, more coarsely. @param {Column} column @param {number} place */
function shapeOf(column, place) {
  const texts = column.cells.map(({ text }) => text).filter((text) => !isMissing(text));
  const words = wordsIn(column);
  const numbers = words.map(Number).sort((x, y) => x - y);
  const areWhole = numbers.every(Number.isInteger);
  const areDistinct = areWhole && words.length === texts.length;
  if (!texts.length) return "text";
  if (!place && column.name !== null && isAboveRowNames(column.name) && areDistinct) return "row names";
  if (words.every((word) => FLAGS.has(word)) || /^(1,2|2|-1,1|f,t)$/.test(words.join())) return "flags";
  const areConsecutive = areDistinct && numbers.every((number, rank) => number === numbers[0] + rank);
  if (areConsecutive && (texts.length > 4 || (!place && isSerial(texts)))) return "row numbers";
  if (areWhole) return "whole";
  if (texts.some((text) => isNumber(unmarked(text)))) return "measurements";
  return texts.some((text) => matches("CLOCK_TIME", text)) ? "clock" : "text";
}

/** Whether it cannot change the verdict. @param {Column} column @param {string} shape */
function isIdle(column, shape) {
  const kinds = new Set(column.cells.map(({ text }) => folded(text)));
  const mayBeMarks = kinds.size <= MOST_KINDS && kinds.size < column.cells.length;
  if (shape === "row names") return true;
  if (shape !== "text" && shape !== "flags") return false;
  if (kinds.size === 1 && kinds.has("f")) return true; // all failed, or no unit is censored
  if (hasSuggestiveName(column) || [...kinds].some(isSurvivorWord)) return false;
  return (kinds.size === 1 && !isNumber(column.cells[0].text)) || (shape === "text" && !mayBeMarks);
}

/** Whether one of its two marks falls only on tied largest values. @param {Column} column @param {Column} values */
function marksTheLargest(column, values) {
  const words = column.cells.map(({ text }) => wordOf(text));
  if (new Set(words).size !== 2) return false;
  const numbers = values.cells.map(({ text }) => Number(wordOf(unmarked(text))) || -Infinity);
  const largest = numbers.reduce((most, each) => Math.max(most, each));
  const below = new Set(words.filter((_, row) => numbers[row] < largest));
  return below.size > 0 && words.filter((word) => !below.has(word)).length > 1;
}

/**
 * A key of ROLES in page/paste-box.js for each; "" where the visitor must say.
 * @param {Column[]} columns
 * @param {boolean} holdsBothSamples
 * @returns {string[]}
 */
export function guessRoles(columns, holdsBothSamples = false) {
  if (columns.length === 1) return ["value"];
  const shapes = columns.map(shapeOf);
  const names = columns.map(({ name }) => folded(name ?? ""));
  /** @type {string[]} */
  const roles = columns.map((column, place) => {
    if (shapes[place] === "row names") return "ignore";
    if (
      !holdsBothSamples &&
      matches("FACTOR_NAME", names[place]) &&
      /flags|text/.test(shapes[place]) &&
      !plainEvents(column) &&
      !wordsIn(column).some(isSurvivorWord)
    )
      return "ignore";
    if (matches("COUNT_NAME", names[place])) return /whole|flags/.test(shapes[place]) ? "count" : "";
    return plainEvents(column) || (isIdle(column, shapes[place]) && names[place] !== "n" ? "ignore" : "");
  });
  /** @param {RegExp} shape */
  const open = (shape) => [...roles.keys()].filter((place) => !roles[place] && shape.test(shapes[place]));
  const loose = names.indexOf("n");
  if (
    open(/whole/).includes(loose) &&
    open(/./).length === 2 &&
    !roles.some((role) => /count|ignore/.test(role))
  )
    roles[loose] = "count";
  const [numeric, numbering] = [open(/whole|measurements/), open(/row numbers/)];
  // Two doses beside many responses are likelier the groups than a sample.
  const kinds = numeric.map((place) => wordsIn(columns[place]).length);
  const mayBeGroups = Math.min(...kinds) === 2 && Math.max(...kinds) > 5;
  if (holdsBothSamples && numeric.length === 2 && mayBeGroups)
    roles[numeric[kinds[0] === 2 ? 1 : 0]] = "value";
  else if (holdsBothSamples && numeric.length === 2)
    [roles[numeric[0]], roles[numeric[1]]] = ["value", "second"];
  /** Its name says that it serves another column. @param {number} place */
  const mayServe = (place) =>
    matches("COUNT_NAME", names[place]) || names[place] === "n" || matches("SURVIVORS_NAME", names[place]);
  if (
    numeric.length === 1 &&
    !mayServe(numeric[0]) &&
    (shapes[numeric[0]] === "measurements" || !numbering.length)
  ) {
    roles[numeric[0]] = "value";
    for (const place of numbering)
      roles[place] = mayServe(place) || hasSuggestiveName(columns[place]) ? "" : "ignore";
    const groups = open(/flags|text/).filter((place) => wordsIn(columns[place]).length === 2);
    if (holdsBothSamples && groups.length === 1) roles[groups[0]] = "group";
    for (const [place, column] of columns.entries())
      if (roles[place] === "ignore" && marksTheLargest(column, columns[numeric[0]])) roles[place] = "";
  }
  return roles;
}
