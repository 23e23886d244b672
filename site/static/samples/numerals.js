// Numbers as people write them: with a decimal point or comma, and perhaps with thousands marked.

import { Question } from "./question.js";

/** @typedef {{line: number, text: string}} Cell */

const AMOUNT_SIGN = new RegExp(crittablesVocabulary.patterns.AMOUNT_SIGN);
const OTHER_MONEY = new RegExp(crittablesVocabulary.patterns.OTHER_MONEY);
/** After these signs, such a comma marks thousands. */
export const DOLLARS = new RegExp(crittablesVocabulary.patterns.DOLLARS);

/** @param {string} mark @param {string} other */
function pattern(mark, other) {
  const grouped = `[1-9]\\d{0,2}([${other} '])(?:\\d{2,3}\\1)*\\d{3}`;
  return new RegExp(`^[+-]?(?:(?:\\d+|${grouped})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[+-]?\\d+)?$`, "i");
}

/** @type {Record<string, RegExp>} */
const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };

/**
 * The finite number that the text spells with this decimal mark, or NaN.
 * @param {string} text
 * @param {string} mark
 */
export function parseNumber(text, mark) {
  const match = PATTERNS[mark].exec(
    text
      .replace(/[−–]/g, "-")
      .replace(/[^\S\t]/g, " ")
      .replaceAll("’", "'")
      .replace(AMOUNT_SIGN, ""),
  );
  if (!match) return NaN;
  const value = Number((match[1] ? match[0].replaceAll(match[1], "") : match[0]).replace(mark, "."));
  return Number.isFinite(value) ? value : NaN;
}

/** @param {string} text */
const possibleMarks = (text) =>
  (DOLLARS.test(text) ? ["."] : Object.keys(PATTERNS)).filter(
    (mark) => !Number.isNaN(parseNumber(text, mark)),
  );

/** @param {string} text */
export const isNumber = (text) => possibleMarks(text).length > 0;

/** A cell as a message quotes it. @param {string} text */
export const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 39)}…` : text}”`;

/**
 * A column's decimal mark; throws if its values are in doubt.
 * @param {Cell[]} cells
 * @param {string} delimiter
 * @param {Cell[]} others from the other columns
 */
export function decimalMark(cells, delimiter, others) {
  /** The first cell that can be read with one mark alone. @type {Map<string, Cell>} */
  const telling = new Map();
  /** The first cell such as 1.234 that holds the mark. @type {Map<string, Cell>} */
  const doubtful = new Map();
  for (const cell of cells.filter(({ text }) => /[.,]/.test(text))) {
    const marks = possibleMarks(cell.text);
    const [found, mark] =
      marks.length === 1 ? [telling, marks[0]] : [doubtful, cell.text.includes(".") ? "." : ","];
    if (marks.length && !found.has(mark)) found.set(mark, cell);
  }
  if (telling.size === 2) {
    const [earlier, later] = telling.values();
    throw new Error(
      `Line ${later.line}: ${quoted(later.text)} and the earlier ${quoted(earlier.text)} use different decimal marks.`,
    );
  }
  // Euros, semicolons or 987 beside 1.234 hint that a point may mark thousands.
  const hinted =
    delimiter === ";" ||
    cells.some(({ text }) => OTHER_MONEY.test(text) || (delimiter !== "," && /^[+-]?[1-9]\d*$/.test(text)));
  const elsewhere = new Set(
    others.map(({ text }) => possibleMarks(text).join()).filter(({ length }) => length === 1),
  );
  const [mark] = [
    ...telling.keys(),
    ...(elsewhere.size === 1 ? elsewhere : []),
    hinted && doubtful.size ? "" : ".",
  ];
  for (const [held, { line, text }] of doubtful) {
    const marksThousands = cells.some(
      (cell) => cell.text.includes(held) && possibleMarks(cell.text).join() === mark,
    );
    if (held === mark || marksThousands || (delimiter === "," && telling.has("."))) continue;
    const [point, comma] = [parseNumber(text, "."), parseNumber(text, ",")];
    throw new Question(
      `Line ${line}: ${quoted(text)} is ambiguous. It is ${point} with a decimal point, and ${comma} with a decimal comma.`,
      "mark",
      { [`It is ${point}`]: ".", [`It is ${comma}`]: "," },
    );
  }
  return mark;
}

/** The sign that the amounts have; "" if none. Several are refused. @param {Cell[]} cells */
export function signOf(cells) {
  const signs = new Set(cells.map(({ text }) => AMOUNT_SIGN.exec(text)?.[0].trim() ?? ""));
  if (!signs.has("%")) signs.delete("");
  const names = [...signs].map((sign) => sign || "plain numbers");
  if (signs.size > 1) throw new Error(`The data mix ${names.join(" and ")}. Write all in one unit.`);
  return [...signs][0] ?? "";
}
