// The lookup on the home page. The choice is kept in the address, after the #.
"use strict";

(() => {
  const { load, find, numberOf } = crittablesData;
  const [form, chooser, about, fields, answer] =
    ["lookup", "table", "about", "fields", "answer"].map((id) => document.getElementById(id));
  const SHARE = ["a number from 0 to 1", (x) => x >= 0 && x <= 1];
  const ALLOWED = {
    alpha: ["a number between 0 and 1, such as 0.05 or 5%", (x) => x > 0 && x < 1],
    a: SHARE,
    b: SHARE,
    integer: ["a whole number, 1 or more", (x) => Number.isSafeInteger(x) && x >= 1],
    number: ["a positive number, such as 2.5 or 1/3", (x) => x > 0 && x < Infinity],
  };
  let table = null;
  let turn = 0; // an answer that arrives after a newer question is dropped

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }
  const paragraph = (className, ...children) => element("p", { className }, ...children);
  const link = (href, text) => element("a", { href }, text);
  const same = (key, one, other) => (key.type === "string" ? one === other : numberOf(one) === numberOf(other));

  function field(key, given) {
    const [least, most] = key.ends;
    let control;
    let hint = "";
    if (key.type === "string") {
      const texts = key.values.map(([text]) => text);
      const other = given && !texts.includes(given) ? [given] : [];
      control = element("select", {}, ...[...texts, ...other].map((text) => new Option(text)));
    } else {
      control = element("input", { type: "text", spellcheck: false, autocapitalize: "off" });
      hint = least === most ? least : `${least} to ${most}`;
    }
    Object.assign(control, { name: key.name, id: `key-${key.name}`, value: given ?? key.first, title: key.description });
    // What the table's title already says is not asked again.
    const settled = least === most && same(key, control.value, least) && (key.type === "string" || least === key.default);
    return element("label", { hidden: settled }, `${key.symbol} `, element("span", { className: "quiet" }, hint), control);
  }

  function readChoice() {
    const choice = {};
    const problems = [];
    for (const key of table.keys) {
      const control = form.elements[key.name];
      const text = key.type === "string" ? control.value : control.value.trim().replace(/\s*([/%])\s*/, "$1");
      choice[key.name] = /^[\d.]+%$/.test(text) ? String(Number(`${text.slice(0, -1)}e-2`)) : text;
      const [wanted, allows] = ALLOWED[key.name] ?? ALLOWED[key.type] ?? [];
      const wrong = allows ? !allows(numberOf(choice[key.name])) : !key.values.some(([word]) => word === text);
      control.setAttribute("aria-invalid", wrong);
      if (wrong) problems.push(`${key.symbol} must be ${wanted ?? key.values.map(([word]) => word).join(" or ")} here.`);
    }
    if (!problems.length && numberOf(choice.a) >= numberOf(choice.b)) problems.push("a must be less than b.");
    return { choice, problems };
  }

  function command(choice) {
    const flags = table.keys
      .filter((key) => key.default === null || !same(key, choice[key.name], key.default))
      .map((key) => `--${key.name.replaceAll("_", "-")} ${choice[key.name]}`);
    return element("pre", { tabIndex: 0 }, element("code", {}, ["crittables value", table.family, ...flags].join(" ")));
  }

  function onTheGrid(cell) {
    if (cell.absent) return [paragraph("rule", "There is no finite critical value."), paragraph("", cell.absent)];
    const atom = cell.size !== null;
    const threshold = element("strong", {}, `T > ${cell.exact || cell.value}`);
    return [
      paragraph("quiet", "Critical value, rounded up"),
      paragraph("value", cell.value),
      paragraph("rule", "Reject when ", threshold, atom ? ", but not when T equals it." : "."),
      paragraph("size", `True size: ${cell.size ?? cell.values.alpha}. `, atom
        ? `The value is an atom of T${cell.size ? "" : ", and no test of this kind can reject at this level"}.`
        : "T is not scaled by √n."),
    ];
  }

  function offTheGrid(cells, choice) {
    if (!cells.length) return [paragraph("rule", "This table has no entry near that choice.")];
    const moved = table.keys.filter((key) => cells.some((cell) => !same(key, cell.values[key.name], choice[key.name])));
    const safe = cells.find((cell) => !cell.absent && moved.every((key) => {
      const gap = numberOf(cell.values[key.name]) - numberOf(choice[key.name]);
      return key.conservative === (gap > 0 ? "above" : "below");
    }));
    const rows = cells.map((cell) => element("tr", {},
      ...moved.map((key) => element("td", {}, cell.values[key.name])),
      element("td", {}, link(cell.page, cell.value),
        cell.size === null ? "" : ` (atom, size ${+cell.size.toPrecision(3)})`,
        cell.absent ? " (no finite value)" : " ",
        cell === safe ? element("mark", {}, "conservative") : "")));
    const headings = [...moved.map((key) => key.symbol), "Critical value"];
    const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
    const advice = safe
      ? ["Rejecting when ", element("strong", {}, `T > ${safe.exact || safe.value}`), ` keeps the size at most ${choice.alpha}.`]
      : ["No neighbour is known to be conservative."];
    return [
      paragraph("rule", `Not on the grid: ${moved.map((key) => `${key.symbol} = ${choice[key.name]}`).join(", ")}. The neighbours are:`),
      element("div", { className: "scrolling", tabIndex: 0 },
        element("table", { className: "plain neighbours" }, element("thead", {}, head), element("tbody", {}, ...rows))),
      paragraph("advice", ...advice),
    ];
  }

  async function respond(keepAddress) {
    const mine = ++turn;
    const { choice, problems } = readChoice();
    if (problems.length) return answer.replaceChildren(...problems.map((text) => paragraph("wrong", text)));
    const address = `#${new URLSearchParams({ table: table.name, ...choice })}`;
    const cells = await find(table, choice);
    if (mine !== turn) return;
    const cell = cells.find(({ values }) => table.keys.every((key) => same(key, values[key.name], choice[key.name])));
    const page = cell ? link(cell.page, `Table ${cell.number}`) : link(`tables/${table.name}/index.html`, "The whole table");
    answer.replaceChildren(
      ...(cell ? onTheGrid(cell) : [...offTheGrid(cells, choice), paragraph("", "For the exact value, run:"), command(choice)]),
      paragraph("links", page, link(address, "Link to this choice")),
    );
    if (!keepAddress) history.replaceState(null, "", address);
  }

  async function open(name, given, keepAddress) {
    const mine = ++turn;
    const opened = await load(`tables/${name}/index.js`);
    if (mine !== turn) return;
    table = opened;
    chooser.value = name;
    about.textContent = table.description;
    fields.replaceChildren(...table.keys.map((key) => field(key, given.get(key.name))));
    form.hidden = false;
    await respond(keepAddress);
  }

  async function followAddress() {
    const given = new URLSearchParams(location.hash.slice(1));
    const name = given.get("table") ?? (table ? null : chooser.value);
    if (name === null) return;
    if ([...chooser.options].some((option) => option.value === name)) return open(name, given, true);
    await open(chooser.options[0].value, new Map(), true);
    answer.replaceChildren(paragraph("wrong", `This edition has no table called “${name}”. Choose another.`));
  }

  const report = (error) => answer.replaceChildren(paragraph("wrong", error.message));

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => {
    if (event.target !== chooser) return table.name === chooser.value && respond(false).catch(report);
    const kept = ["n", "alpha"].filter((name) => form.elements[name]).map((name) => [name, form.elements[name].value]);
    return open(chooser.value, new Map(kept), false).catch(report);
  });
  load("tables/index.js").then((catalogue) => {
    chooser.append(...catalogue.map(({ name, title }) => new Option(title, name)));
    addEventListener("hashchange", () => followAddress().catch(report));
    return followAddress();
  }).catch(report);
})();
