// A statistic as it is typed: usually rounded, and sometimes one that cannot occur.

import {
  compare,
  divided,
  fractionText,
  minus,
  nearestFloat,
  parseRatio,
  plus,
  ratio,
  signedRoot,
  signedSquare,
  times,
  timesTenTo,
  asWritten,
  ZERO,
} from "../numbers/ratio.js";
import { verdictOn } from "./critical.js";
import { roundedText } from "./decisions.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Verdict } from "./critical.js" */
/** @import { Law } from "./law.js" */

const LEAST_DIGITS = 3; // where T also takes the values between its atoms, fewer digits are no hint of one

/** One unit in a decimal's last place; null for a fraction or a whole number. @param {string} text */
export function lastPlace(text) {
  const [, places = "", exponent = "0"] = /^[-+]?\d*\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  const power = Number(exponent) - (text.includes(".") ? places.length : 0);
  return parseRatio(text) && power < 0 ? timesTenTo(1n, power) : null;
}

/**
 * The candidate that the text is, or else the nearest that was rounded or cut off to it.
 * @param {string} text @param {Ratio[]} candidates @param {(c: Ratio) => Ratio} keyOf
 */
function meantAmong(text, candidates, keyOf) {
  const [c, unit] = [asWritten(text), lastPlace(text) ?? ratio(0)];
  const [key, low, high] = [c, minus(c, times(unit, ratio(1, 2))), plus(c, unit)].map(keyOf);
  /** @param {Ratio} each */
  const distance = (each) => Math.abs(nearestFloat(minus(each, key)));
  const near = candidates.filter(
    (each) => !compare(each, key) || (compare(each, low) >= 0 && compare(each, high) < 0),
  );
  return near.sort((x, y) => distance(x) - distance(y)).at(0);
}

/**
 * What is known of a statistic's law. A threshold is handled as its key, as in `Law`.
 * @typedef {object} Judge
 * @property {(key: Ratio) => Verdict | null} verdict
 * @property {(key: Ratio) => Ratio[]} candidatesNear
 * @property {(key: Ratio) => boolean} hasMass
 * @property {boolean} [squared]
 * @property {boolean} [discrete]
 */

/**
 * The verdict on the value that is meant, which is named if it is not the typed one.
 * `neighbours` are given in place of a verdict, where T takes only certain values and this is none of them.
 * @param {Judge} judge @param {string} text @param {Ratio} scale by which the text was multiplied
 */
export function judged(judge, text, scale) {
  /** @param {Ratio} c */
  const keyOf = (c) => (judge.squared ? signedSquare(divided(c, scale)) : divided(c, scale));
  /** @param {Ratio} key */
  function inWords(key) {
    const root = judge.squared ? signedRoot(key) : key;
    return root ? fractionText(root) : `${key.p < 0n ? "-" : ""}√(${fractionText(key).replace("-", "")})`;
  }
  const typed = keyOf(asWritten(text));
  const candidates = judge.candidatesNear(typed).sort(compare);
  const meant = meantAmong(text, candidates, keyOf);
  const isHinted = text.replace(/e.*|\D/gi, "").replace(/^0+/, "").length >= LEAST_DIGITS;
  const isAtom = meant && (judge.discrete || (isHinted && judge.hasMass(meant)));
  const taken = isAtom ? meant : typed;
  const below = candidates.filter((each) => compare(each, typed) < 0);
  const around = [...below.slice(-1), ...candidates.slice(below.length, below.length + 1)];
  const verdict = judge.verdict(taken);

  // Of the values that round to the text, those that are likeliest to get the other verdict.
  const step = times(lastPlace(text) ?? ZERO, ratio(verdict?.reject ? -1 : 1, 2));
  const end = keyOf(plus(asWritten(text), step));
  const within = judge.discrete ? judge.candidatesNear(end) : isAtom ? [] : [end];
  const rivals = within.filter(
    (each) =>
      compare(each, taken) === Math.sign(Number(step.p)) && compare(each, end) !== compare(each, taken),
  );
  const opposite = verdict && verdict.reject !== null && step.p ? !verdict.reject : null;
  if (verdict && opposite !== null && rivals.some((each) => judge.verdict(each)?.reject === opposite))
    verdict.doubt = `other values that round to ${text} get the opposite verdict; give more digits`;
  return {
    verdict,
    meant: compare(taken, typed) ? inWords(taken) : "",
    neighbours: judge.discrete && !meant ? around.map(inWords) : [],
  };
}

/** @param {Law} law @param {Ratio} alpha @returns {Judge} */
export const judgeOf = (law, alpha) => ({
  squared: law.squared,
  discrete: law.discrete,
  verdict: (key) => verdictOn(law, alpha, key),
  candidatesNear: (key) => law.candidatesNear(key, false),
  hasMass: (key) => roundedText(law.tail(key, true), 8) !== roundedText(law.tail(key, false), 8),
});
