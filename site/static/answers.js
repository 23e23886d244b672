// All that the page can ask of the engine. Questions and answers are plain data, so they can cross to a
// worker.

import { criticalValue, verdictOn } from "./distributions/critical.js";
import { FAMILIES } from "./distributions/families.js";
import { judged, judgeOf } from "./distributions/typed.js";
import { asWritten, nearestFloat, ONE, signedSquare } from "./numbers/ratio.js";
import { fit } from "./samples/fit.js";
import { lillieforsStatistics } from "./simulation/lilliefors.js";
import { simulatedVerdict } from "./simulation/loop.js";

/** @import { Ratio } from "./numbers/ratio.js" */
/** @import { Parameters } from "./distributions/law.js" */

/** @param {string} family @param {Parameters} choice the law's parameters and `alpha` */
function critical(family, choice) {
  return criticalValue(FAMILIES[family](choice), asWritten(choice.alpha));
}

/** @param {string} family @param {Parameters} choice the law's parameters, `alpha` and the observed `c` */
function verdict(family, choice) {
  const [law, c] = [FAMILIES[family](choice), asWritten(choice.c)];
  return verdictOn(law, asWritten(choice.alpha), law.squared ? signedSquare(c) : c);
}

/** The same for a `c` as a visitor types it. @param {string} family @param {Parameters} choice */
function typedVerdict(family, choice, scale = ONE) {
  return judged(judgeOf(FAMILIES[family](choice), asWritten(choice.alpha)), choice.c, scale);
}

/** The same for Lilliefors's statistics, by simulation. @param {string} family @param {Parameters} choice */
function simulatedTypedVerdict(family, choice, scale = ONE) {
  const [values, alpha] = [lillieforsStatistics(family, choice), nearestFloat(asWritten(choice.alpha))];
  /** @param {Ratio} c */
  const verdict = (c) => simulatedVerdict(values, nearestFloat(c), alpha);
  return judged({ verdict, candidatesNear: () => [], hasMass: () => false }, choice.c, scale);
}

export const ANSWERS = { critical, verdict, typedVerdict, simulatedTypedVerdict, fit };
