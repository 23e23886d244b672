// A test of fit on a visitor's observations, from the statistic to the verdict.

import { criticalValue, verdictOn } from "../distributions/critical.js";
import { FAMILIES, refusal } from "../distributions/families.js";
import { asWritten, nearestFloat } from "../numbers/ratio.js";
import { measureOneSample } from "./one-sample.js";
import { measureTwoSamples } from "./two-samples.js";

/** @import { Observed } from "../distributions/critical.js" */
/** @import { Parameters } from "../distributions/law.js" */
/** @import { Picture } from "./curves.js" */
/** @import { OneSample } from "./one-sample.js" */
/** @import { TwoSamples } from "./two-samples.js" */
/**
 * @typedef {object} Measured
 * @property {string} family
 * @property {Parameters} parameters
 * @property {number[]} [ends] the pooled counts at the distinct values of two samples
 * @property {string} design in words
 * @property {string[]} warnings
 * @property {Observed} observed
 * @property {string} where the statistic is reached, in words
 * @property {(c: number) => Picture} picture with the boundary for this critical value
 */

/** @param {OneSample | TwoSamples} test @param {string} alpha */
export function fit(test, alpha) {
  const { observed, ends, picture, ...described } =
    "second" in test ? measureTwoSamples(test) : measureOneSample(test);
  const reason = refusal(described.family, { ...described.parameters, alpha });
  if (reason) throw new Error(reason);
  const law = FAMILIES[described.family](described.parameters, ends);
  const key = typeof observed === "number" ? observed : nearestFloat(observed);
  const critical = criticalValue(law, asWritten(alpha));
  return {
    ...described,
    statistic: law.squared ? Math.sign(key) * Math.sqrt(Math.abs(key)) : key,
    critical,
    verdict: verdictOn(law, asWritten(alpha), observed),
    picture: picture(Number(critical.value)),
  };
}
