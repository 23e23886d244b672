// What parts the cells of pasted lines, by the rules of the command's samples/files/detection.py.

import { DOLLARS, isNumber, parseNumber, quoted } from "./numerals.js";
import { Question } from "./question.js";
import { isSerial, isValue, unmarked } from "./vocabulary.js";

/** @import { Cell } from "./numerals.js" */

export const NO_DELIMITER = "none";
const PROBED_LINES = 1000;
const CUT_NUMBER = new RegExp(crittablesVocabulary.patterns.CUT_NUMBER);
const SPACED_AMOUNT = new RegExp(crittablesVocabulary.patterns.SPACED_AMOUNT);

/** Delimiters that may be repeated, with what a cell then looks like. @type {Record<string, RegExp>} */
export const ALIGNING = {
  " ": /^\s*(#\s+\S+)|"([^"]*)"(?!\S)|(\S+)/g,
  "  ": /"([^"]*)"|(\S+(?: \S+)*)/g,
  "\t\t": /"([^"]*)"|(\S[^\t]*)/g,
};

/** A quoted cell may hold the delimiter. @param {string} text @param {string} delimiter */
export function split(text, delimiter) {
  if (delimiter === NO_DELIMITER) return [text.trim().replace(/^"\s*(.*?)\s*"$/, "$1")];
  if (delimiter in ALIGNING)
    return [...text.matchAll(ALIGNING[delimiter])].map((match) => match.slice(1).join("").trim());
  const cell = new RegExp(`(?:^|[${delimiter}]) *(?:"((?:[^"]|"")*)")?([^${delimiter}]*)`, "g");
  return [...` ${text}`.matchAll(cell)].map(([, inner, rest]) => `${inner ?? ""}${rest}`.trim());
}

/**
 * How many lines make a table, its header included, plus half the share of its cells that are numbers.
 * @param {string[]} texts @param {string} delimiter
 */
function fitOf(texts, delimiter) {
  const rows = texts.map((text) => split(text, delimiter));
  // In "12, 5" the comma is no decimal mark. A line such as 12,5+ is a row of numbers, but a poorer one.
  const numbers = rows.map((row) => row.filter((text) => isValue(text) && !text.endsWith(",")).length);
  /** @type {Map<number, number[]>} */
  const byWidth = new Map();
  for (const [place, { length, 0: first = "" }] of rows.entries())
    if (numbers[place] || isNumber(unmarked(first)))
      byWidth.set(length, [...(byWidth.get(length) ?? []), place]);
  const [width, body] = [...byWidth].sort((x, y) => y[1].length - x[1].length || y[0] - x[0])[0] ?? [0, []];
  if (width < (delimiter === NO_DELIMITER ? 1 : 2)) return 0;
  const above = body[0] - 1;
  const hasHeader =
    above >= 0 &&
    (delimiter === NO_DELIMITER
      ? /^("[^"]*"|[^,;|\t]*)$/.test(texts[above].trim())
      : rows[above].length === width && !numbers[above]);
  const cells = body.flatMap((place) => rows[place]).filter(Boolean);
  return (
    body.length + Number(hasHeader) + body.reduce((sum, place) => sum + numbers[place], 0) / cells.length / 2
  );
}

/**
 * Whether runs of tabs only line the columns up: closing them gives every line one width.
 * @param {string[]} texts
 */
function tabsAlign(texts) {
  const rows = texts.map((text) => split(text, "\t"));
  const closed = rows.map((row) => row.filter(Boolean).length);
  const places = new Set(
    rows.map((row) =>
      row
        .map(Boolean)
        .join()
        .replace(/(,false)+$/, ""),
    ),
  );
  return places.size > 1 && closed[0] > 1 && closed.every((width) => width === closed[0]);
}

/** @param {Cell} cell */
function ambiguity({ line, text }) {
  const hasDecimalComma = Number.isNaN(parseNumber(text.trim(), "."));
  const one = `one number${hasDecimalComma ? " with a decimal comma" : ""}`;
  return new Question(`Line ${line}: ${quoted(text.trim())} is ambiguous: ${one}, or two?`, "delimiter", {
    [one.replace("o", "O")]: NO_DELIMITER,
    "Several columns": text.includes(",") ? "," : " ",
    // That would cut every such number in two.
    ...(/^[^,]*,[^,]*$/.test(text) ? {} : { "Read all the numbers as one sample": "all" }),
  });
}

/** Without a name for each cell, Rs 34,154 or 12,5 kg may be a number that the comma cuts. @param {Cell[]} lines */
function refuseHalves([top, ...rest]) {
  const isNamed = !/\d/.test(top.text) && top.text.split(",").length === rest.at(-1)?.text.split(",").length;
  const cut = rest.filter(({ text }) => CUT_NUMBER.test(text.trim()));
  const firsts = cut.map(({ text }) => Number(CUT_NUMBER.exec(text.trim())?.slice(1).join("")));
  if (
    !isNamed &&
    cut.length > Math.max(rest.length / 2 - 0.5, 1) &&
    firsts.some((x, place) => x !== firsts[0] + place)
  )
    throw new Question(
      `Line ${cut[0].line}: a comma in ${quoted(cut[0].text)} may lie within one number. If it does, write the bare number.`,
      "delimiter",
      { "It parts two columns": "," },
    );
}

/** Each line reads as one number, but their shapes say otherwise. @param {Cell[]} lines */
function refuseHiddenColumns(lines) {
  const numbered = lines.filter(({ text }) => isNumber(text.trim()));
  for (const delimiter of " ,") {
    const rows = numbered.map(({ text }) => text.trim().split(delimiter));
    const [firsts, lasts] = [rows.map((row) => row[0]), [...new Set(rows.map((row) => row.at(-1)))].sort()];
    const arePairs = rows.every(({ length }) => length === 2);
    const least = 1 + Number(delimiter === ",");
    if (
      (arePairs && rows.length > least && isSerial(firsts)) ||
      (arePairs && rows.length > 2 && /^(0,)?1$|^1,2$/.test(lasts.join())) ||
      (rows.length === 1 && rows[0].length > least) ||
      (rows.some(({ length }) => length > 2) && firsts.every(({ length }) => length === 3))
    )
      throw ambiguity(numbered[0]);
  }
}

/** @param {Cell[]} all the lines that are not empty @param {boolean} hasSeveralColumns */
export function findDelimiter(all, hasSeveralColumns) {
  const lines = all.slice(0, PROBED_LINES);
  const texts = lines.map(({ text }) => text);
  const isDelimited = [..."\t;,"].some((each) => texts.every((text) => text.includes(each)));
  let [best, fit] = [NO_DELIMITER, 0];
  for (const each of ["\t", ";", "|", ",", " ", "  "].filter((x) => texts.some((text) => text.includes(x)))) {
    if (each === "," && texts.some((text) => DOLLARS.test(text.replace(/"[^"]*"/g, "")))) continue;
    if (each[0] === " " && isDelimited && texts.some((text) => SPACED_AMOUNT.test(text))) continue;
    const delimiter = each === "\t" && tabsAlign(texts) ? "\t\t" : each;
    const own = fitOf(texts, delimiter);
    if (own > fit) [best, fit] = [delimiter, own];
  }
  if (hasSeveralColumns) return best;
  const asOne = fitOf(texts, NO_DELIMITER);
  // Above lines such as 12,5, "Time, hours" may well be one name.
  const mayBeOneName =
    best === "," && Math.floor(asOne) === Math.floor(fit) - 1 && texts.at(-Math.floor(fit))?.includes(", ");
  const doubtful = lines.find(({ text }) => text.trim().includes(best) && isNumber(text.trim()));
  if ((asOne === fit || mayBeOneName) && doubtful) throw ambiguity(doubtful);
  if (fit <= asOne) refuseHiddenColumns(lines);
  else if (best === ",") refuseHalves(lines);
  return fit > asOne ? best : NO_DELIMITER;
}
