// The lookup's data: loading it, and finding a choice or its neighbours in it. Nothing is interpolated.
"use strict";

const crittablesData = (() => {
  const received = new Map();
  const loading = new Map();

  // By script tags, since fetch() may not read from file://.
  function load(address) {
    if (!loading.has(address)) {
      loading.set(address, new Promise((resolve, reject) => {
        const script = document.createElement("script");
        script.src = address;
        script.onload = script.onerror = () => {
          script.remove();
          if (received.has(address)) return resolve(received.get(address));
          loading.delete(address);
          reject(new Error(`${address} could not be loaded.`));
        };
        document.head.append(script);
      }));
    }
    return loading.get(address);
  }

  // A decimal or a fraction; NaN for anything else.
  function numberOf(text) {
    const fraction = /^(\d+)\/(\d+)$/.exec(text);
    if (fraction) return fraction[1] / fraction[2];
    return /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  }

  // The items whose span holds x; or else the nearest below and the nearest above.
  function around(items, x, spanOf) {
    const spans = items.map((item) => spanOf(item).map(numberOf));
    const holding = items.filter((_, i) => spans[i][0] <= x && x <= spans[i][1]);
    if (holding.length) return holding;
    const below = spans.reduce((best, [, last]) => (last < x ? Math.max(best, last) : best), -Infinity);
    const above = spans.reduce((best, [first]) => (first > x ? Math.min(best, first) : best), Infinity);
    return items.filter((_, i) => spans[i][1] === below || spans[i][0] === above);
  }

  // The tabulated sheets at or around the choice, each with its values and the stem of its address.
  function sheetsAround(table, choice) {
    let sheets = [{ values: {}, pieces: [] }];
    for (const key of table.keys.filter((key) => key.values)) {
      const near = key.type === "string"
        ? key.values.filter(([text]) => text === choice[key.name])
        : around(key.values, numberOf(choice[key.name]), ([text]) => [text, text]);
      sheets = sheets.flatMap(({ values, pieces }) => near.map(([text, slug]) => ({
        values: { ...values, [key.name]: text },
        pieces: key.optional && text === key.default ? pieces : [...pieces, `${key.name}-${slug}`],
      })));
    }
    return sheets
      .map(({ values, pieces }) => ({ values, stem: pieces.join("_") || "all" }))
      .filter(({ stem }) => stem in table.sheets);
  }

  async function cellsOf(table, sheet, part, row, column) {
    const address = `tables/${table.name}/${sheet.stem}${part.suffix}`;
    const data = await load(`${address}.js`);
    return around(data.rows, row, ([text]) => [text, text]).flatMap((down) =>
      around(data.columns, column, (text) => [text, text]).map((across) => {
        const entry = data.entries[data.columns.indexOf(across)][data.rows.indexOf(down)];
        const [value, size, exact] = Array.isArray(entry) ? entry : [entry, null, ""];
        return {
          values: { ...sheet.values, [table.down]: down[0], [table.across]: across },
          value,
          size,
          exact,
          absent: data.absent[value],
          number: table.sheets[sheet.stem],
          page: `${address}.html#${table.down}-${down[1]}`,
        };
      }));
  }

  // The cell of the choice if the table has it, and otherwise its neighbours on the grid.
  async function find(table, choice) {
    const [row, column] = [table.down, table.across].map((name) => numberOf(choice[name]));
    const parts = around(around(table.parts, row, (part) => part.rows), column, (part) => part.columns);
    const pages = sheetsAround(table, choice).flatMap((sheet) =>
      parts.map((part) => cellsOf(table, sheet, part, row, column)));
    return (await Promise.all(pages)).flat();
  }

  return { load, find, numberOf, receive: (address, data) => received.set(address, data) };
})();
