// Long loops report here how far they have come.

/** @type {(done: number) => void} */
let listener = () => {};

/** @param {(done: number) => void} listen gets the share of the present pass that is done; 0 starts a pass */
export function watchProgress(listen) {
  listener = listen;
}

/** @param {number} step @param {number} steps */
export function reportProgress(step, steps) {
  if (step % 64 === 0) listener(step / steps);
}
