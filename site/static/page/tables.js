// The published tables: loading them, and finding a choice or its neighbours. Nothing is interpolated.

import { asWritten, compare } from "../numbers/ratio.js";

/** @import { Parameters } from "../distributions/law.js" */
/**
 * The data that publish/site/lookup.py writes.
 * @typedef {{name: string, symbol: string, type: string, description: string, default: string | null,
 *   optional: boolean, options: string[], first: string}} Key
 * @typedef {Key & {conservative: string | null, ends: string[], values: string[][] | null}} Axis
 * @typedef {{name: string, title: string, python: string | null, largest: number | null, scale: string,
 *   keys: Key[]}} Family
 * @typedef {{tables: {name: string, title: string, family: string, question: string}[], questions: string[],
 *   families: Record<string, Family>}} Catalogue
 * @typedef {{suffix: string, rows: string[], columns: string[]}} Part
 * @typedef {{name: string, description: string, family: string, down: string, across: string, keys: Axis[],
 *   parts: Part[], sheets: Record<string, string>}} Table
 * @typedef {{rows: string[][], columns: string[], entries: (string | [string, number, string])[][],
 *   absent: Record<string, string>}} Entries
 */
/**
 * @typedef {{values: Parameters, value: string, size: string | null, exact: string, absent?: string,
 *   number: string, page: string}} Cell
 */

const received = new Map();
const loading = new Map();
Object.assign(globalThis, { crittablesData: { receive: received.set.bind(received) } });

/**
 * By a script tag, since fetch() may not read from file://.
 * @param {string} address
 * @returns {Promise<any>}
 */
export function load(address) {
  if (!loading.has(address)) {
    loading.set(
      address,
      new Promise((resolve, reject) => {
        const script = document.createElement("script");
        script.src = address;
        script.onload = script.onerror = () => {
          script.remove();
          if (received.has(address)) return resolve(received.get(address));
          loading.delete(address);
          reject(new Error(`${address} could not be loaded.`));
        };
        document.head.append(script);
      }),
    );
  }
  return loading.get(address);
}

/**
 * The sign of the difference of two numbers as they are written.
 * @param {string} one
 * @param {string} other
 */
export const order = (one, other) => compare(asWritten(one), asWritten(other));

/** @param {Key} key @param {string | null} one @param {string | null} other */
export function same(key, one, other) {
  return one && other && key.type !== "string" ? order(one, other) === 0 : (one || null) === (other || null);
}

/**
 * Of rising items, those whose span holds x; or else the nearest below and the nearest above.
 * @template Item
 * @param {Item[]} items
 * @param {string} x
 * @param {(item: Item) => string[]} spanOf
 */
function around(items, x, spanOf) {
  const before = items.filter((item) => order(spanOf(item)[1], x) < 0);
  const after = items.filter((item) => order(spanOf(item)[0], x) > 0);
  if (before.length + after.length < items.length)
    return items.slice(before.length, items.length - after.length);
  const nearest = [...before.slice(-1), ...after.slice(0, 1)].map((item) => spanOf(item).join());
  return items.filter((item) => nearest.includes(spanOf(item).join()));
}

/**
 * The sheets at or around the choice, with their values and the stems of their addresses.
 * @param {Table} table
 * @param {Parameters} choice
 */
function sheetsAround(table, choice) {
  /** @type {{values: Parameters, pieces: string[]}[]} */
  let sheets = [{ values: {}, pieces: [] }];
  for (const key of table.keys) {
    if (!key.values) continue;
    const near =
      key.type === "string"
        ? key.values.filter(([text]) => text === choice[key.name])
        : around(key.values, choice[key.name], ([text]) => [text, text]);
    sheets = sheets.flatMap(({ values, pieces }) =>
      near.map(([text, slug]) => ({
        values: { ...values, [key.name]: text },
        pieces: key.optional && text === key.default ? pieces : [...pieces, `${key.name}-${slug}`],
      })),
    );
  }
  return sheets
    .map(({ values, pieces }) => ({ values, stem: pieces.join("_") || "all" }))
    .filter(({ stem }) => stem in table.sheets);
}

/**
 * @param {Table} table
 * @param {{values: Parameters, stem: string}} sheet
 * @param {Part} part
 * @param {Parameters} choice
 * @param {boolean} atEveryLevel
 * @returns {Promise<Cell[]>}
 */
async function cellsOf(table, sheet, part, choice, atEveryLevel) {
  const address = `tables/${table.name}/${sheet.stem}${part.suffix}`;
  /** @type {Entries} */
  const data = await load(`${address}.js`);
  const columns = atEveryLevel
    ? data.columns
    : around(data.columns, choice[table.across], (text) => [text, text]);
  return around(data.rows, choice[table.down], ([text]) => [text, text]).flatMap((down) =>
    columns.map((across) => {
      const entry = data.entries[data.columns.indexOf(across)][data.rows.indexOf(down)];
      const [value, size, exact] = Array.isArray(entry) ? entry : [entry, null, ""];
      return {
        values: { ...sheet.values, [table.down]: down[0], [table.across]: across },
        value,
        size: size === null ? null : String(size),
        exact,
        absent: data.absent[value],
        number: table.sheets[sheet.stem],
        page: `${address}.html#${table.down}-${down[1]}`,
      };
    }),
  );
}

/**
 * The cell of the choice if the table has it, and otherwise its neighbours.
 * @param {Table} table
 * @param {Parameters} choice
 */
export async function cellsNear(table, choice) {
  const ofTheRow = around(table.parts, choice[table.down], (part) => part.rows);
  const parts = [...new Set(ofTheRow.map((part) => part.rows.join()))].flatMap((rows) =>
    around(
      ofTheRow.filter((part) => part.rows.join() === rows),
      choice[table.across],
      (part) => part.columns,
    ),
  );
  const pages = sheetsAround(table, choice).flatMap((sheet) =>
    parts.map((part) => cellsOf(table, sheet, part, choice, false)),
  );
  return (await Promise.all(pages)).flat();
}

/**
 * The cells at every level, if the table has exactly this row.
 * @param {Table} table
 * @param {Parameters} choice
 */
export async function rowOf(table, choice) {
  const parts = around(table.parts, choice[table.down], (part) => part.rows);
  const pages = sheetsAround(table, choice).flatMap((sheet) =>
    parts.map((part) => cellsOf(table, sheet, part, choice, true)),
  );
  const keys = table.keys.filter(({ name }) => name !== "alpha");
  return (await Promise.all(pages))
    .flat()
    .filter(({ values }) => keys.every((key) => same(key, values[key.name], choice[key.name])));
}

/**
 * The cells at every level, from all the family's tables that have exactly this row.
 * @param {string} family @param {Parameters} choice
 */
export async function rowInAnyTable(family, choice) {
  /** @type {Catalogue} */
  const { tables, families } = await load("tables/index.js");
  /** @type {Parameters} */
  const wanted = { r: choice.n, ...choice };
  const rows = tables
    .filter((each) => each.family === family)
    .map(async ({ name }) => {
      /** @type {Table} */
      const table = await load(`tables/${name}/index.js`);
      const isCovered = families[family].keys.every((key) =>
        table.keys.some((axis) => axis.name === key.name)
          ? wanted[key.name] || key.name === "alpha"
          : !wanted[key.name] || same(key, wanted[key.name], key.name === "r" ? wanted.n : key.default),
      );
      return isCovered ? rowOf(table, wanted) : [];
    });
  return (await Promise.all(rows)).flat();
}
