// The words that the command's reader knows, and how cells are compared with them.

import { isNumber, parseNumber } from "./numerals.js";

const { patterns, flags, missing, rowNames } = crittablesVocabulary;
const PATTERNS = new Map(
  Object.entries(patterns).map(([name, source]) => [
    name,
    new RegExp(`^(?:${source})$`, name === "NO_NAME" ? "" : "i"),
  ]),
);

export const FLAGS = new Map(Object.entries(flags));

/** @param {string} pattern its name in Python @param {string} text */
export const matches = (pattern, text) => Boolean(PATTERNS.get(pattern)?.test(text));

/** A name without what people vary freely. @param {string} text */
export const folded = (text) =>
  text
    .replace(/^# /, "")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .trim();

/** A cell as flags are compared: 1.0 is 1, and Yes is yes. @param {string} text */
export function wordOf(text) {
  const number = parseNumber(text.replace(",", "."), ".");
  return Number.isNaN(number) ? folded(text) : String(number);
}

/** @param {string} text */
export const isMissing = (text) => missing.includes(text.toLowerCase());

/** @param {string} text */
export const isValue = (text) => isNumber(text) || matches("CLOCK_TIME", text);

/** Without the + of a survivor. @param {string} text */
export const unmarked = (text) => text.replace(/(?<=[\d.,])\s*\+$/, "");

/** @param {string} name */
export const isAboveRowNames = (name) => rowNames.includes(folded(name));

/** Whether they count up from 0 or 1. @param {string[]} texts */
export const isSerial = (texts) =>
  texts.length > 1 &&
  [0, 1].some((start) => texts.every((text, place) => parseNumber(text, ".") === start + place));
