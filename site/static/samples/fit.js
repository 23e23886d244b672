// A test of fit on a visitor's observations, from the statistic to the verdict.

import { criticalValue, verdictOn } from "../distributions/critical.js";
import { FAMILIES, refusal } from "../distributions/families.js";
import { asWritten, nearestFloat } from "../numbers/ratio.js";
import { MODELS } from "../simulation/fits.js";
import { measureOneSample } from "./one-sample.js";
import { heapsInWords, roundingThatMatters } from "./rounding.js";
import { checkFit, simulatedTest } from "./simulated.js";
import { measureTwoSamples } from "./two-samples.js";

/** @import { CriticalValue, Observed, Verdict } from "../distributions/critical.js" */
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

/**
 * @typedef {object} Outcome
 * @property {string} family
 * @property {Parameters} parameters
 * @property {string} design
 * @property {string[]} warnings
 * @property {Observed} observed
 * @property {number} statistic
 * @property {string} where
 * @property {Verdict} verdict
 * @property {Picture[]} pictures
 * @property {CriticalValue} [critical] of a proved test
 * @property {{threshold: number, isBootstrap: boolean}} [simulation]
 * @property {number[]} [constants] the parameters, estimated or not, of a simulated test
 * @property {string} [rounding] what was allowed for, in words
 * @property {Outcome} [textbook] the same test if rounding is ignored
 * @property {string} [ties] why rounding may be the cause of a rejection
 */

const TEXTBOOK_SIMULATIONS = 1999;

/** @param {OneSample | TwoSamples} test @param {string} alpha @returns {Outcome} */
function provedTest(test, alpha) {
  const { ends, picture, ...described } = "second" in test ? measureTwoSamples(test) : measureOneSample(test);
  const { family, parameters, observed } = described;
  const reason = refusal(family, { ...parameters, alpha });
  if (reason) throw new Error(reason);
  const law = FAMILIES[family](parameters, ends);
  const key = typeof observed === "number" ? observed : nearestFloat(observed);
  const critical = criticalValue(law, asWritten(alpha));
  return {
    ...described,
    statistic: law.squared ? Math.sign(key) * Math.sqrt(Math.abs(key)) : key,
    critical,
    verdict: verdictOn(law, asWritten(alpha), observed),
    pictures: [picture(Number(critical.value))],
  };
}

/**
 * The data cannot show how they were rounded, and that can decide the verdict.
 * @param {OneSample} test @param {boolean} isNeeded @param {number} alpha
 */
function otherRoundings(test, isNeeded, alpha) {
  return ["up", "down"].flatMap((direction) => {
    try {
      const rounding = roundingThatMatters({ ...test, rounding: direction }, isNeeded);
      const few = simulatedTest(test, rounding, alpha, Math.max(199, Math.ceil(10 / alpha) - 1)).verdict;
      const { reject } = few.doubt ? simulatedTest(test, rounding, alpha).verdict : few;
      return reject
        ? []
        : [`If the values were rounded ${direction}, the test does not reject. Say so under “Rounding”.`];
    } catch {
      return []; // they cannot have been rounded that way
    }
  });
}

/** Only Kolmogorov–Smirnov's statistic, over all that was seen, is simulated. @param {OneSample} test */
const canBeSimulated = ({ options: { family, weight, over, a, b } }) =>
  family === "renyi" && ["", "one"].includes(weight) && !over && !Number(a) && !b;

/**
 * Chooses between a proof and a simulation.
 * @param {OneSample | TwoSamples} test @param {string} alpha @returns {Outcome}
 */
export function fit(test, alpha) {
  if ("second" in test) return provedTest(test, alpha);
  const { failures, hypothesis, isEstimated } = test;
  const [level, isPositive] = [
    nearestFloat(asWritten(alpha)),
    Boolean(isEstimated && MODELS[hypothesis].isPositive),
  ];
  const needsAGrid = isPositive && failures[0] === 0 && hypothesis !== "exponential";
  if (isEstimated) checkFit(test, (isPositive && failures[0] < 0) || (needsAGrid && test.rounding === "up"));
  const [rounding, heaps] = [roundingThatMatters(test, needsAGrid), heapsInWords(test)];
  if (needsAGrid && !rounding) checkFit(test, true);
  if (!rounding)
    return { ...(isEstimated ? simulatedTest(test, null, level) : provedTest(test, alpha)), ties: heaps };
  if (!canBeSimulated(test)) {
    const ties =
      `The data are ${rounding.words}, and that makes this statistic reject too often. This page allows for ` +
      "rounding only with the plain Kolmogorov–Smirnov statistic and a fixed sample size.";
    return { ...provedTest(test, alpha), ties };
  }
  /** @type {Outcome} */
  const outcome = { ...simulatedTest(test, rounding, level), rounding: rounding.words, ties: heaps };
  if (!isEstimated && !refusal(outcome.family, { ...outcome.parameters, alpha }))
    outcome.textbook = provedTest(test, alpha);
  else if (!needsAGrid) outcome.textbook = simulatedTest(test, null, 0.5, TEXTBOOK_SIMULATIONS);
  if (outcome.verdict.reject && test.rounding === "nearest")
    outcome.warnings.push(...otherRoundings(test, needsAGrid, level));
  return outcome;
}
