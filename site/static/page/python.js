// The Python and the command that give the page's answer.

import { same } from "./tables.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { Family } from "./tables.js" */

/** In quotes, unless it is a number that a float surely holds as it is written. @param {string} text */
export const literal = (text) => (/^(0|[1-9]\d{0,6})(\.\d{1,8})?$/.test(text) ? text : JSON.stringify(text));

/** @param {Family} family @param {Parameters} choice */
export const stated = (family, choice) =>
  family.keys.filter((key) => choice[key.name] && !same(key, choice[key.name], key.default));

/** @param {Family} family @param {Parameters} choice */
const isPlainKolmogorovSmirnov = (family, choice) =>
  family.name === "renyi" && stated(family, choice).every(({ name }) => /^(n|side|alpha)$/.test(name));

/** @param {Family} family @param {Parameters} choice */
export function commandLine(family, choice, command = "value") {
  const names = stated(family, choice).map(({ name }) =>
    name === "alpha" && command !== "value" ? "c" : name,
  );
  return [
    "crittables",
    command,
    family.name,
    ...names.map((name) => `--${name.replaceAll("_", "-")} ${choice[name]}`),
  ].join(" ");
}

/** @param {Family} family @param {Parameters} choice */
export function pythonLines(family, choice) {
  const names = stated(family, choice).map(({ name }) => name);
  const given = names
    .filter((name) => !/^(alpha|null_)/.test(name))
    .map((name) => `${name}=${literal(choice[name])}`);
  if (names.includes("null_k"))
    given.push(`null=ct.Lehmann(${literal(choice.null_k)}, form=${literal(choice.null_form)})`);
  return [
    "import crittables as ct",
    `distribution = ct.${isPlainKolmogorovSmirnov(family, choice) ? "KolmogorovSmirnov" : family.python}(${given.join(", ")})`,
    `distribution.critical_value(${literal(choice.alpha)})`,
    ...(choice.c ? [`distribution.pvalue(${JSON.stringify(choice.c)})`] : []),
  ].join("\n");
}
