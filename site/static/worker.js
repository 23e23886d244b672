// The worker: it answers one question at a time, and tells how far it has come.

import { ANSWERS } from "./answers.js";
import { watchProgress } from "./crossing/progress.js";

/** @typedef {{pass: number, done: number}} Progress */

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** @param {MessageEvent<{name: keyof typeof ANSWERS, given: [never, never]}>} event */
function answer({ data: { name, given } }) {
  let [pass, reported] = [0, performance.now()];
  watchProgress((done) => {
    if (!done) pass++;
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reported = performance.now();
    postMessage({ progress: { pass, done } });
  });
  try {
    postMessage({ result: ANSWERS[name](...given) });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
}

addEventListener("message", answer);
