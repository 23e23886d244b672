// Pasted text as a table, by the rules of the command's reader. Every line is used, or named as skipped.

import { ALIGNING, findDelimiter, NO_DELIMITER, split } from "./delimiters.js";
import { isSurvivorWord } from "./events.js";
import { blockIn, listIn } from "./lists.js";
import { isNumber, quoted } from "./numerals.js";
import { mayBeABlock, mayBeNoObservation } from "./question.js";
import { isMissing, isSerial, isValue, matches } from "./vocabulary.js";

/** @import { Cell } from "./numerals.js" */
/** @typedef {{name: string | null, cells: Cell[]}} Column the name is null without a header */
/**
 * @typedef {{columns: Column[], delimiter: string, notes: string[], warnings: string[], unit?: string,
 *   headerLine?: number}} Pasted
 */
/** @typedef {{line: number, cells: string[]}} Row */

const MOST_LETTERS = 5_000_000;
const MOST_LISTED = 8;
const WITH_UNIT = new RegExp(`^${crittablesVocabulary.patterns.WITH_UNIT}$`);
/** Stands before a line that the visitor has left out. The command reads it as a comment. */
export const LEFT_OUT = "# left out: ";

/** @param {string} text */
const isRule = (text) => /^[-=_─*+|:\s]+$/.test(text) && /[-=_─*]{3}|-.{0,2}\|.{0,2}-/.test(text);

/** @param {Row} row */
const isComment = ({ cells }) => /^#( |$)/.test(cells[0]);

/** @param {Row} row */
const hasValues = (row) => !isComment(row) && row.cells.some(isValue);

/** @param {Row} row */
const filled = ({ cells }) => cells.filter(Boolean).length;

/**
 * Without Markdown's fence and outer bars, and without the rules around a header.
 * Other rules stay, and are refused.
 * @param {Cell[]} lines
 */
function withoutMarkup(lines) {
  if (lines[0].text.startsWith("```") && lines.at(-1)?.text.trim() === "```") lines = lines.slice(1, -1);
  const rule = lines.findIndex(({ text }, place) => place && isRule(text));
  if (rule < 0 || lines[rule - 1].text.split(/[\s,;|]+/).some(isNumber)) return lines;
  const isBarred = lines[rule - 1].text.includes("|");
  const kept = lines.filter(({ text }, place) => !isRule(text) || (place > rule && !isBarred));
  return kept.map(({ line, text }) => ({
    line,
    text: isBarred ? text.trim().replace(/^\||\|$|\*\*|`/g, "") : text,
  }));
}

/** A unit that every number shares is set aside, so that no delimiter is sought within it. @param {Cell[]} lines */
function withoutTheirUnit(lines) {
  const [top, ...rest] = lines.map(({ text }) => WITH_UNIT.exec(text.trim()));
  const found = rest.filter((match) => match !== null);
  const [whole = "", before = "", , after = ""] = found[0] ?? [];
  /** @param {RegExpExecArray | null} match @returns {match is RegExpExecArray} */
  const isAlike = (match) => match?.[1] === before && match[3] === after && isNumber(match[2]);
  const [names, parts] = [lines[0].text, whole].map((text) => text.trim().split(/\s+/).length);
  const hasAColumn = (!top && names === parts && parts > 1) || isSurvivorWord(after.trim().toLowerCase());
  if (2 * found.length < lines.length || !found.every(isAlike) || hasAColumn || isNumber(whole))
    return { lines, unit: "" };
  const bare = [top, ...rest].map((match, place) =>
    isAlike(match) ? { ...lines[place], text: match[2] } : lines[place],
  );
  return { lines: bare, unit: (before + after).trim() };
}

/**
 * The delimiter, if each row begins with a name that has none above it, as R and pandas print a frame.
 * @param {Cell[]} lines @param {string} chosen
 */
function delimiterOfRowNames(lines, chosen) {
  const [top, ...body] = lines.map(({ text }) => text).filter((text) => !text.startsWith("#"));
  if (!body.length) return undefined;
  return [...(chosen ? [chosen] : "\t;, ")].find((delimiter) => {
    const [names, ...rows] = [top, ...body.slice(0, 1000)].map((text) => split(text, delimiter));
    const firsts = rows.map((row) => row[0]);
    if (names.some((name) => !name || isNumber(name)) || rows.some((row) => row.length !== names.length + 1))
      return false;
    if (new Set(firsts).size < rows.length || rows.every((row) => !row.at(-1))) return false;
    if ([top, ...body].every((text) => text.startsWith('"'))) return !firsts[0].includes('"');
    if (!chosen && (delimiter === "," || body.every((text) => isNumber(text.trim())))) return false;
    return delimiter === "\t" && !firsts.some(isNumber) ? names.length > 1 : isSerial(firsts);
  });
}

/** The first row of values, passing over lines such as "Batch, 7" above a full header. @param {Row[]} rows */
function startOfData(rows) {
  const numbered = [...rows.keys()].filter((place) => hasValues(rows[place]));
  if (!numbered.length) return -1;
  const middle = numbered[numbered.length >> 1];
  const width = filled(rows[middle]);
  for (const [place, row] of rows.slice(0, middle).entries()) {
    if (hasValues(row) && isValue(row.cells[0])) break;
    const below = rows[place + 1];
    const isSetting = filled(below) < width && !isValue(below.cells[0]);
    if (!hasValues(row) && !isComment(row) && filled(row) >= width && hasValues(below) && !isSetting)
      return place + 1;
  }
  return numbered[0];
}

/** pandas calls columns without a name 0, 1, 2, and so on. @param {string[]} cells */
const areDefaultNames = (cells) => cells.length > 0 && cells.every((text, place) => text === `${place}`);

/** A first 0 that no other line repeats may be such a name. @param {Row[]} rows */
function refuseDefaultNames([first, ...rest]) {
  if (!first || rest.length < 3 || !areDefaultNames(first.cells)) return;
  const numbers = rest.map(({ cells }) => Number(cells.at(-1)?.replace(",", "."))).sort((x, y) => x - y);
  const [own, least, most] = [first.cells.length - 1, numbers[0], numbers[numbers.length - 1]];
  if (Math.max(least - own, own - most) > (most - least) / 2 || !numbers.some(Number.isInteger))
    throw new Error(
      `Line ${first.line} may be the name that pandas gives a column. Remove it, or write 0.0 if it was observed.`,
    );
}

/** The place of the row that names the columns; −1 if none does. @param {Row[]} rows */
function headerAmong(rows) {
  if (!rows[0].cells[0] && rows[1]?.cells[0] && areDefaultNames(rows[0].cells.slice(1))) return 0;
  const start = startOfData(rows);
  if (!start) return -1;
  const place = Math.max(start - 1, 0);
  const { length } = rows[place].cells;
  if (isComment(rows[place])) return length > 1 && length === rows[start]?.cells.length ? place : -1;
  // First observations such as 12.5h or #DIV/0! must be refused, not taken for names.
  return rows.slice(0, place + 1).findLastIndex(({ cells }, row) => {
    const isLikeTheRowAbove = cells.length === rows[row - 1]?.cells.length;
    const telling = cells.filter(
      (_, column) => !isLikeTheRowAbove || isValue(rows[start].cells[column] ?? ""),
    );
    return !telling.every((text) => isMissing(text) || matches("SPOILT_NUMBER", text));
  });
}

/** @param {number[]} lines @param {string} reason */
export function skipped(lines, reason) {
  const listed = lines.slice(0, MOST_LISTED).join(", ") + (lines.length > MOST_LISTED ? " and more" : "");
  return lines.length ? [`Skipped ${lines.length > 1 ? "lines" : "line"} ${listed} ${reason}.`] : [];
}

/** A word such as "average" may be a rating, but not if it is only in rows with gaps, or in the last. @param {Row[]} rows */
function refuseSummaries(rows) {
  const labels = rows.map(({ cells }) =>
    cells.filter((text) => /^\D/.test(text) && matches("SUMMARY", text)),
  );
  const end = labels.findLastIndex(({ length }) => !length);
  const full = rows.flatMap(({ cells }, place) =>
    place < end && cells.every(Boolean) ? labels[place].filter((word) => word !== cells[0]) : [],
  );
  const ordinary = new Set(full);
  const words = labels.map((own) => own.find((word) => !ordinary.has(word)));
  const lines = rows.filter((_, place) => words[place]).map(({ line }) => line);
  if (lines.length)
    throw mayBeNoObservation(
      `Line ${lines[0]}: ${quoted(words.find(Boolean) ?? "")} marks a summary, not an observation.`,
      lines,
    );
}

/** @param {Row[]} rows @param {number} width @param {boolean} isAligned */
function refuseOddRows(rows, width, isAligned) {
  for (const { line, cells } of rows) {
    if (cells.slice(width).some(Boolean))
      throw mayBeABlock(`Line ${line} has more cells than the first line.`);
    if (isAligned && cells.length < width)
      throw mayBeABlock(`Line ${line} has fewer cells than the first line.`);
  }
}

/**
 * @param {string} pasted @param {string} chosen a delimiter, "none", "all" for a block, or "" to find it
 * @param {string} ends "observed" if no row is a summary
 * @returns {Pasted}
 */
export function readPasted(pasted, chosen, ends = "") {
  if (pasted.length > MOST_LETTERS)
    throw new Error("That is more text than the page reads. Paste only the columns to test.");
  const all = pasted
    .replace(/^\ufeff/, "")
    .split(/\r\n?|\n/)
    .map((text, place) => ({ line: place + 1, text }));
  const written = all.filter(({ text }) => /[^\s;,]/.test(text) && !text.startsWith(LEFT_OUT));
  const leftOut = all.filter(({ text }) => text.startsWith(LEFT_OUT)).map(({ line }) => line);
  const gap = written.find(({ text }) => /^\.{2,3}\s+\.\.\./.test(text));
  if (gap)
    throw new Error(`Line ${gap.line} stands for rows that pandas left out. Paste what to_csv() gives.`);
  const plain = written.length ? withoutMarkup(written) : [];
  if (!plain.length) return { columns: [], delimiter: NO_DELIMITER, notes: [], warnings: [] };
  const { lines, unit } =
    chosen && chosen !== NO_DELIMITER ? { lines: plain, unit: "" } : withoutTheirUnit(plain);
  const { cells: listed, title } = chosen === "all" ? blockIn(lines) : { cells: listIn(lines), title: [] };
  if (listed) {
    const notes = [
      "Every number is read as one observation.",
      ...skipped(title, "as a title"),
      ...skipped(leftOut, "as you chose"),
    ];
    return { columns: [{ name: null, cells: listed }], delimiter: ",", notes, warnings: [] };
  }
  const beforeRowNames = delimiterOfRowNames(lines, chosen);
  const delimiter =
    beforeRowNames ?? (chosen || findDelimiter(lines, lines.length < written.length && /\|/.test(pasted)));
  const table = lines.map(({ line, text }) => ({ line, cells: split(text, delimiter) }));

  const top = beforeRowNames ? table.findIndex((row) => !isComment(row)) : headerAmong(table.slice(0, 1000));
  let header = top < 0 ? null : table[top].cells;
  const below = table.slice(top + 1);
  let rows = below.filter((row) => !isComment(row) && row.cells.join() !== header?.join());
  if (beforeRowNames) rows = rows.map(({ line, cells }) => ({ line, cells: cells.slice(1) }));
  const used = new Set([...rows, ...table.slice(0, top + 1)].map(({ line }) => line));
  const last = lines[lines.length - 1].line;
  const warnings = [];
  const notes = [
    ...skipped(leftOut, "as you chose"),
    ...skipped(
      table.slice(0, Math.max(top, 0)).map(({ line }) => line),
      "above the header",
    ),
    ...skipped(
      below.map(({ line }) => line).filter((line) => !used.has(line)),
      "as a comment, or the header again",
    ),
    ...skipped(
      all
        .slice(table[Math.max(top, 0)].line, last)
        .filter(({ text }) => !/[^\s;,]/.test(text))
        .map(({ line }) => line),
      "as empty",
    ),
  ];
  if (chosen && header?.length === 1 && rows.length && rows.every(({ cells }) => cells.length > 1)) {
    notes.push(...skipped([table[top].line], "as a title"));
    header = null;
  }
  if (!header && rows.length === 1 && filled(rows[0]) > 1) {
    const [{ line, cells }] = rows;
    rows = cells.filter(Boolean).map((cell) => ({ line, cells: [cell] }));
    notes.push("The single line was read as a list of observations.");
  }
  if (header?.length === 1 && matches("NO_NAME", header[0]))
    warnings.push(
      `The first line, ${quoted(header[0])}, is taken as the header. If it is an observation, write its number.`,
    );

  if (!header) refuseDefaultNames(rows);
  const width = (header ?? rows[0]?.cells ?? []).length;
  if (!ends) refuseSummaries(rows);
  refuseOddRows(rows, width, delimiter in ALIGNING);
  const columns = Array.from({ length: width }, (_, place) => ({
    name: header?.[place].replace(/^# /, "") ?? null,
    cells: rows.map(({ line, cells }) => ({ line, text: cells[place] ?? "" })),
  }));
  return {
    columns: columns.filter(({ name, cells }) => name || cells.some(({ text }) => text)),
    delimiter,
    notes,
    warnings,
    unit,
    headerLine: header ? table[top].line : 0,
  };
}
