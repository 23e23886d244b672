// Pasted text as a table: its delimiter, its header and its rows.

import { isNumber, quoted } from "./numerals.js";

/** @import { Cell } from "./numerals.js" */
/** @typedef {{name: string, cells: Cell[]}} Column the name is "" without a header */
/** @typedef {{columns: Column[], delimiter: string, warnings: string[]}} Pasted */

const NO_DELIMITER = "none";
const MOST_LETTERS = 5_000_000;

/** A quoted cell may hold the delimiter. @param {string} text @param {string} delimiter */
function split(text, delimiter) {
  const cells = [""];
  let inQuotes = false;
  for (const letter of delimiter === " " ? text.trim().replace(/ +/g, " ") : text) {
    if (letter === '"') inQuotes = !inQuotes;
    else if (letter === delimiter && !inQuotes) cells.push("");
    else cells[cells.length - 1] += letter;
  }
  return cells.map((cell) => cell.trim());
}

/** A name has a letter before any digit, and is no mark of a missing value. @param {string} text */
const isName = (text) => /^$|^[^\d<>]*\p{L}/u.test(text) && !/^(na|nan|#?n\/a|-?inf(inity)?)$/i.test(text);

/** @param {Cell[]} lines */
function findDelimiter(lines) {
  const plain = ["\t", ";"].find((mark) => lines.some(({ text }) => text.includes(mark)));
  if (plain) return plain;
  const header =
    isName(lines[0].text.trim()) && !/\d$/.test(lines[0].text.trim()) ? lines[0].text.trim() : null;
  const body = lines.slice(header === null ? 0 : 1).map(({ line, text }) => ({ line, text: text.trim() }));
  const spaced = body.some(({ text }) => /[^, ] +[^, ]/.test(text));
  const delimiter = spaced ? " " : ",";
  const divided = body.filter(({ text }) => split(text, delimiter).length > 1);
  if (!divided.length) return NO_DELIMITER;
  const asOneNumber = body.filter(({ text }) => isNumber(text)).length;
  if (header !== null && split(header, delimiter).length === 1) return NO_DELIMITER;
  if (asOneNumber < body.length)
    return divided.length < body.length && 2 * asOneNumber > body.length ? NO_DELIMITER : delimiter;
  if (divided.length < body.length) return NO_DELIMITER;
  if (header !== null && !header.includes(" ")) return delimiter;
  throw new Error(
    `Line ${body[0].line}: ${quoted(body[0].text)} is ambiguous: one number, or two? Say which under “Columns”.`,
  );
}

/** @param {string} pasted @param {string} chosen a delimiter, "none", or "" to find it @returns {Pasted} */
export function readPasted(pasted, chosen) {
  if (pasted.length > MOST_LETTERS)
    throw new Error("That is more text than the page reads. Paste only the columns to test.");
  const all = pasted.split(/\r\n?|\n/).map((text, place) => ({ line: place + 1, text }));
  const lines = all.filter(({ text }) => /[^\s;,]/.test(text));
  if (!lines.length) return { columns: [], delimiter: NO_DELIMITER, warnings: [] };
  const delimiter = chosen || findDelimiter(lines);
  let rows = lines.map(({ line, text }) => ({ line, cells: split(text, delimiter) }));
  const header = rows[0].cells.every(isName) ? rows.shift()?.cells : undefined;
  const warnings = [];
  if (!header && rows.length === 1 && rows[0].cells.length > 1) {
    const [{ line, cells }] = rows;
    rows = cells.filter(Boolean).map((cell) => ({ line, cells: [cell] }));
    warnings.push("The single line was read as a list of observations.");
  }

  const width = (header ?? rows[0].cells).length;
  const wide = rows.find(({ cells }) => cells.slice(width).some(Boolean));
  if (wide) throw new Error(`Line ${wide.line} has more cells than the first line.`);
  const columns = Array.from({ length: width }, (_, place) => ({
    name: header?.[place] ?? "",
    cells: rows.map(({ line, cells }) => ({ line, text: cells[place] ?? "" })),
  }));
  const filled = new Set(lines.map(({ line }) => line));
  const gaps = all
    .slice(lines[0].line, lines[lines.length - 1].line)
    .map(({ line }) => line)
    .filter((line) => !filled.has(line));
  if (gaps.length) warnings.push(`Empty lines were skipped: ${gaps.length}, from line ${gaps[0]} on.`);
  return {
    columns: columns.filter(({ name, cells }) => name || cells.some(({ text }) => text)),
    delimiter,
    warnings,
  };
}
