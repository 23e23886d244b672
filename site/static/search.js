// The search of the list of tables. It is a script of its own, since that page needs no calculator.
(() => {
  /**
   * What publish/site/search.py writes. An axis is a list of runs, [first, last, step].
   * @typedef {{number: number, title: string, words: string, down: string, axes: Record<string, number[][]>}} Facts
   * @typedef {{number: number | null, values: [string, number][], words: string[]}} Query
   */

  /** Each way of saying a thing becomes one word, in the query and in the tables' texts alike. */
  const SPELLINGS = /** @type {[RegExp, string][]} */ ([
    [/\b(?:one|1|single) ?(?:sided?|tail(?:ed)?)\b/g, "onesided"],
    [/\b(?:two|2|double) ?(?:sided?|tail(?:ed)?)\b/g, "twosided"],
    [/\b(?:one|1|single) ?samples?\b/g, "onesample"],
    [/\b(?:two|2) ?(?:independent )?(?:sample|group)s?\b/g, "twosample"],
    [/\b(?:k ?s|kolmogoro(?:v|ff) smirno(?:v|ff))\b/g, "kolmogorov smirnov"],
    [/\b(?:gauss(?:ian)?|normality|log ?normal)\b/g, "normal"],
    [/\bcensor(?:ing)?\b/g, "censored"],
    [/\btype (?:ii|2)\b/g, "typetwo"],
    [/\btype (?:i|1)\b/g, "typeone"],
  ]);
  const FILLERS = new Set(
    "a an and at critical distribution for in is level of on significance statistic table test the value with".split(
      " ",
    ),
  );
  const KEYS = /** @type {Record<string, string>} */ ({ α: "alpha", p: "alpha", λ: "mean", lambda: "mean" });
  const [IN_THE_TITLE, ELSEWHERE] = [3, 1];

  /** Without accents, dashes or plurals, so that "renyi" finds Rényi. @param {string} text */
  function wordsOf(text) {
    const plain = text
      .normalize("NFD")
      .replace(/\p{M}|['’]s?\b/gu, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, " ");
    return SPELLINGS.reduce((words, [pattern, word]) => words.replace(pattern, word), plain)
      .split(" ")
      .map((word) => word.replace(/(?<=...)s$/, ""))
      .filter((word) => word && !FILLERS.has(word));
  }

  /** A number without a name is a level if it is small, and otherwise a sample size. @param {string} typed */
  function read(typed) {
    /** @type {Query} */
    const query = { number: null, values: [], words: [] };
    const numbers =
      /(?:(\p{L}+)\s*[=:]\s*|\b(table|alpha|n)\s*|(?<![\p{L}\d.]))(\d*\.?\d+)(?![\d\p{L}])(\s*%)?/giu;
    const spelt = typed.replace(/\b[12](?=[ -]*(?:sample|group|side|tail))|(?<=type )[12]\b/gi, (n) =>
      "#".repeat(+n),
    );
    const rest = spelt.replace(numbers, (whole, assigned, named, digits, percent) => {
      const name = (assigned ?? named ?? "").toLowerCase();
      const value = Number(digits) / (percent ? 100 : 1);
      if (name === "table") query.number = Math.floor(value);
      else if (name) query.values.push([KEYS[name] ?? name, value]);
      else if (value < 1) query.values.push(["alpha", Number(Math.min(value, 1 - value).toPrecision(9))]);
      else if (value > 1900 && value < 2030 && value % 100)
        return whole; // the year of a paper
      else query.values.push(["n", value]);
      return " ";
    });
    query.words = wordsOf(rest.replace(/#+/g, (marks) => String(marks.length)));
    return query;
  }

  /** @param {Facts} facts @param {[string, number]} wanted */
  function hasValue({ axes }, [name, value]) {
    if (name === "alpha" && axes.level) [name, value] = ["level", 1 - value];
    return (axes[name] ?? []).some(([first, last, step]) => {
      const nearest = step ? first + step * Math.round((value - first) / step) : first;
      return Math.abs(nearest - value) < 1e-9 && first - 1e-9 < value && value < last + 1e-9;
    });
  }

  /** @param {string[]} words @param {string} start */
  const hasWord = (words, start) => words.some((word) => word.startsWith(start));

  /** @param {string} id */
  const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  const box = /** @type {HTMLInputElement} */ (byId("filter"));
  const tables = [...byId("groups").querySelectorAll("li")].map((item) => {
    /** @type {Facts} */
    const facts = JSON.parse(item.dataset.facts ?? "");
    const link = /** @type {HTMLAnchorElement} */ (item.querySelector("a"));
    const [heading, description] = [item.closest("section")?.querySelector("h2"), item.querySelector("p")];
    const words = wordsOf(`${heading?.textContent}. ${description?.textContent}. ${facts.words}`);
    return {
      item,
      facts,
      link,
      words,
      address: link.getAttribute("href") ?? "",
      list: item.parentElement,
      title: wordsOf(facts.title),
    };
  });

  /** 0 if it is not what was asked for. Among equals, the edition's order decides. @param {typeof tables[0]} table @param {Query} query */
  function score({ facts, title, words }, query) {
    if (query.number !== null) return Number(facts.number === query.number);
    const points = query.words.map((start) => {
      // The usual tables have both sides, so their titles name neither.
      if (hasWord(title, start)) return start.endsWith("sided") ? ELSEWHERE : IN_THE_TITLE;
      return hasWord(words, start) ? ELSEWHERE : 0;
    });
    return points.includes(0) ? 0 : points.reduce((sum, each) => sum + each, 1);
  }

  function search() {
    const query = read(box.value);
    const isAsking = query.number !== null || query.values.length + query.words.length > 0;
    const named = tables
      .map((table) => ({ table, points: score(table, query) }))
      .filter(({ points }) => isAsking && points)
      .sort((one, other) => other.points - one.points || one.table.facts.number - other.table.facts.number)
      .map(({ table }) => table);
    const complete = named.filter(({ facts }) => query.values.every((wanted) => hasValue(facts, wanted)));
    const found = complete.length ? complete : named;
    const row = Object.fromEntries(query.values);
    for (const { item, list } of tables) list?.append(item);
    for (const { link, address, facts } of tables)
      link.href =
        complete.length && row[facts.down] ? `${address}#${facts.down}-${row[facts.down]}` : address;
    byId("results").append(...found.map(({ item }) => item));
    byId("groups").hidden = isAsking;

    const advice = [...byId("advice").querySelectorAll("div")];
    for (const each of advice)
      each.hidden = !wordsOf(each.dataset.words ?? "").some((word) => query.words.includes(word));
    const isAdvised = advice.some((each) => !each.hidden);
    byId("elsewhere").hidden = !isAsking || complete.length > 0 || isAdvised;
    const values = query.values.map(([name, value]) => `${name} = ${value}`).join(" and ");
    let status =
      complete.length === 1 ? "1 table matches." : `${complete.length} tables match, the best first.`;
    if (!complete.length) status = named.length ? `None of these tables has ${values}.` : "No table matches.";
    byId("found").textContent = isAsking ? status : "";
  }

  box.value = new URLSearchParams(location.search).get("q") ?? box.value;
  box.addEventListener("input", () => {
    history.replaceState(
      null,
      "",
      box.value ? `?${new URLSearchParams({ q: box.value })}` : location.pathname,
    );
    search();
  });
  /** @type {HTMLElement} */ (box.closest("p")).hidden = false;
  search();
})();
