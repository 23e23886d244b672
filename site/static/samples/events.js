// Columns that say whether a unit failed or survived, by the rules of the command's samples/files/events.py.

import { FLAGS, folded, isMissing, matches, wordOf } from "./vocabulary.js";

/** @import { Column } from "./pasted.js" */

/** The kinds of cell in a column. @param {Column} column */
export const wordsIn = ({ cells }) =>
  [
    ...new Set([...new Set(cells.map(({ text }) => text))].filter((text) => !isMissing(text)).map(wordOf)),
  ].sort();

/** @param {string} word */
export const isSurvivorWord = (word) => matches("CENSORING_WORD", word) || matches("SURVIVAL_WORD", word);

/** @param {Column} column */
export const hasSuggestiveName = ({ name }) =>
  ["SUGGESTIVE_NAME", "EVENT_NAME", "CENSORED_NAME", "CENSORING_NAME", "LETTER"].some((pattern) =>
    matches(pattern, folded(name ?? "")),
  );

/**
 * Whether each word that can be read is a failure. Some codes mean that only as a pair.
 * @param {Column} column @param {boolean} marksSurvivors
 */
export function meaningsIn(column, marksSurvivors) {
  const words = wordsIn(column);
  let codes = new Map([...FLAGS].map(([word, flag]) => [word, flag !== marksSurvivors]));
  if (/^(c,f|f,s|c,f,s)$/.test(words.join()) || /f or s|f\/s/.test(folded(column.name ?? "")))
    codes.set("f", true).set("s", false).set("c", false);
  else if (words.join() === "f,t")
    codes = new Map([
      ["t", !marksSurvivors],
      ["f", marksSurvivors],
    ]);
  else if (/^(1,)?2$/.test(words.join()) && !marksSurvivors)
    codes = new Map([
      ["1", false],
      ["2", true],
    ]); // as in R
  for (const word of words) {
    if (matches("FAILURE_WORD", word) || isSurvivorWord(word)) codes.set(word, !isSurvivorWord(word));
  }
  return codes;
}

/**
 * "event" or "censored", if the column's words or its name leave no doubt; else "".
 * @param {Column} column
 */
export function plainEvents(column) {
  const [words, meanings, name] = [wordsIn(column), meaningsIn(column, false), folded(column.name ?? "")];
  if (!words.length || !words.every((word) => meanings.has(word))) return "";
  if (!words.some((word) => FLAGS.has(word) || word === "2" || word === "t")) return "event";
  if (words.includes("2") && name !== "status" && name !== "event") return "";
  if (matches("CENSORED_NAME", name)) return "censored";
  return matches("EVENT_NAME", name) ? "event" : "";
}
