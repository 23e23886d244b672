// All that the page can ask of the engine. Questions and answers are plain data, so they can cross to a
// worker.

import { criticalValue, verdictOn } from "./distributions/critical.js";
import { FAMILIES } from "./distributions/families.js";
import { verdictOnTyped } from "./distributions/typed.js";
import { asWritten, signedSquare } from "./numbers/ratio.js";
import { fit } from "./samples/fit.js";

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
function typedVerdict(family, choice) {
  return verdictOnTyped(FAMILIES[family](choice), asWritten(choice.alpha), choice.c);
}

export const ANSWERS = { critical, verdict, typedVerdict, fit };
