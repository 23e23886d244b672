// The families that the page computes, and how far.

import { asWritten, nearestFloat } from "../numbers/ratio.js";
import { kac } from "./families/kac.js";
import { kuiper } from "./families/kuiper.js";
import { pyke } from "./families/pyke.js";
import { renyi } from "./families/renyi.js";
import { renyi2, smirnov } from "./families/two-samples.js";

/** @import { Law, Parameters } from "./law.js" */

/** @type {Record<string, (parameters: Parameters, ends?: number[]) => Law>} */
export const FAMILIES = { renyi, kac, pyke, kuiper, smirnov, renyi2 };

const WEIGHTS = ["one", "F", "1-F", "Fn", "1-Fn", "sd"];

export const LARGEST_SAMPLE = 100_000;

/** @type {Record<string, [number, number, string]>} */
const LIMITS = {
  n: [1, LARGEST_SAMPLE, "samples of up to 100,000"],
  m: [1, LARGEST_SAMPLE, "samples of up to 100,000"],
  mean: [1e-100, LARGEST_SAMPLE, "means from 1e-100 to 100,000"],
  alpha: [1e-100, 1, "levels from 1e-100"],
  null_k: [1e-6, 1e6, "Lehmann exponents from 1e-6 to 1e6"],
};

/**
 * Why the page does not compute a case; "" if it does.
 * @param {string} family
 * @param {Parameters} parameters
 */
export function refusal(family, parameters) {
  if (!Object.hasOwn(FAMILIES, family) || !WEIGHTS.includes(parameters.weight || "one"))
    return "For this statistic the page only looks values up in the tables.";
  for (const [name, [least, most, words]] of Object.entries(LIMITS)) {
    const value = parameters[name] ? nearestFloat(asWritten(parameters[name])) : least;
    if (value < least || value > most) return `The page computes for ${words}.`;
  }
  return "";
}
