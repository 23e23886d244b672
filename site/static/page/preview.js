// What the page has read of a paste: its first and last rows, and all that it left out.

import { LEFT_OUT } from "../samples/pasted.js";
import { button, element } from "./dom.js";

/** @import { Pasted } from "../samples/pasted.js" */

const AT_EACH_END = 3;
const [MOST_UNUSED, MOST_ROWS] = [8, 1000];

/** The cells of each line that holds data. @param {Pasted | null} pasted */
function cellsByLine(pasted) {
  /** @type {Map<number, string[][]>} */
  const rows = new Map();
  for (const [place, { cells }] of (pasted?.columns ?? []).entries())
    for (const { line, text } of cells) {
      const row = rows.get(line) ?? [];
      (row[place] ??= []).push(text);
      rows.set(line, row);
    }
  return rows;
}

/**
 * @param {string[]} lines of the paste
 * @param {{pasted: Pasted | null, headings: string[], missing: number[]}} read `pasted` is null if it was refused
 * @param {{showsAll: boolean, showAll: () => void, toggle: (line: number) => void}} actions
 */
export function preview(lines, { pasted, headings, missing }, { showsAll, showAll, toggle }) {
  const [rows, lacking] = [cellsByLine(pasted), new Set(missing)];
  /** @param {number} line */
  const isChosen = (line) => lines[line - 1].startsWith(LEFT_OUT);
  /** @param {number} line */
  const isUnused = (line) => isChosen(line) || lacking.has(line) || (pasted !== null && !rows.has(line));
  const all = lines.flatMap((text, place) =>
    text.trim() && place + 1 !== pasted?.headerLine ? [place + 1] : [],
  );
  const [used, unused] = [all.filter((line) => !isUnused(line)), all.filter(isUnused)];
  const atEachEnd = showsAll ? MOST_ROWS / 2 : AT_EACH_END;
  const shown = new Set([
    ...used.slice(0, atEachEnd),
    ...used.slice(-atEachEnd),
    ...unused.slice(0, showsAll ? MOST_ROWS : MOST_UNUSED),
    ...unused.slice(-atEachEnd),
  ]);
  const width = Math.max(headings.length, 1);

  /** @param {number} line */
  function row(line) {
    const cells = rows.get(line)?.map((texts) => element("td", {}, texts.join(" "))) ?? [
      element("td", { colSpan: width }, lines[line - 1].replace(LEFT_OUT, "")),
    ];
    const words = isChosen(line) ? "put back" : "leave out";
    const action = Object.assign(
      button(words, () => toggle(line)),
      { ariaLabel: `${words} line ${line}`, value: line },
    );
    const reason = lacking.has(line) ? "left out: missing" : "left out: no data";
    return element(
      "tr",
      { className: isUnused(line) ? "unused" : "" },
      element("th", { scope: "row" }, String(line)),
      ...cells,
      element("td", { className: "action" }, isUnused(line) && !isChosen(line) ? reason : action),
    );
  }
  const gap = () =>
    element(
      "tr",
      {},
      element(
        "td",
        { colSpan: width + 2, className: "action" },
        showsAll ? "…" : button("show the other rows", showAll),
      ),
    );
  const body = all.flatMap((line, place) =>
    shown.has(line) ? [row(line)] : !place || shown.has(all[place - 1]) ? [gap()] : [],
  );
  const head = ["Line", ...(headings.length ? headings : ["Text"]), "Use"].map((text) =>
    element("th", { scope: "col" }, text),
  );
  const counts = `${used.length.toLocaleString("en-US")} ${used.length === 1 ? "row" : "rows"}, and ${unused.length || "none"} left out`;
  return element(
    "table",
    { className: "plain preview" },
    element("caption", {}, pasted ? `What was read: ${counts}` : "The lines of the paste"),
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...body),
  );
}
