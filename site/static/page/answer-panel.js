// A place for answers. Its work runs in a worker, which a newer question ends.

import { byId, element, paragraph } from "./dom.js";

/** @import { ANSWERS } from "../answers.js" */
/** @import { Progress } from "../worker.js" */

const MILLISECONDS_BEFORE_PROGRESS = 150;
const LONGEST_CUE = 90;

/** A worker cannot be loaded from file://, but it can from the script's own text. */
function startWorker() {
  const address = URL.createObjectURL(
    new Blob([`(${crittablesProgram})("worker.js");`], { type: "text/javascript" }),
  );
  return { worker: new Worker(address), address };
}

export class AnswerPanel {
  /** @param {HTMLElement} place */
  constructor(place) {
    this.place = place;
    this.cue = byId(`${place.id}-cue`);
    this.cue.addEventListener("click", () => place.scrollIntoView());
    /** @type {ReturnType<typeof startWorker> | null} */
    this.helper = null;
    this.working = false;
    this.isAsked = false; // until then the answer is only an example, and has no cue
    this.turn = 0;
    this.timer = 0;
  }

  /**
   * Drops the question before, and shows what `compose` gives unless a newer one comes first.
   * @param {(isCurrent: () => boolean) => Promise<Node[]>} compose
   */
  async show(compose) {
    const mine = ++this.turn;
    this.dropWork();
    this.clear();
    const nodes = await compose(() => mine === this.turn).catch((error) => [
      paragraph("wrong", error.message),
    ]);
    if (mine !== this.turn) return;
    this.place.replaceChildren(...nodes);
    this.place.ariaBusy = "false";
    this.place.style.minHeight = "";
    this.updateCue();
  }

  /** The old answer goes at once. Its height stays, so that the page does not jump. */
  clear() {
    const { place, cue } = this;
    if (place.contains(document.activeElement)) place.focus({ preventScroll: true });
    place.style.minHeight = `${place.offsetHeight}px`;
    place.replaceChildren();
    place.ariaBusy = "true";
    cue.textContent = "Computing…";
    cue.classList.remove("is-wrong");
  }

  /** Scrolls to the answer, unless its beginning is in view. */
  reveal() {
    const { top } = this.place.getBoundingClientRect();
    if (top < 0 || top > 0.6 * innerHeight) this.place.scrollIntoView();
  }

  /** On a narrow screen the answer is out of sight, so its first line is repeated within the form. */
  updateCue() {
    const line = this.place.querySelector(".wrong, .verdict, .rule");
    const assumed = this.place.querySelector(".assumption") ? " It assumes known parameters." : "";
    const doubt = this.place.querySelector(".warning") ? " Read the warning." : assumed;
    const text = line?.textContent ?? "";
    this.cue.textContent = text.length > LONGEST_CUE ? `${text.slice(0, LONGEST_CUE)}…` : text + doubt;
    this.cue.classList.toggle("is-wrong", Boolean(line?.matches(".wrong")));
    this.cue.hidden = !line || !this.isAsked;
  }

  dropWork() {
    clearTimeout(this.timer);
    if (!this.working || !this.helper) return;
    this.helper.worker.onmessage = null;
    this.helper.worker.terminate();
    URL.revokeObjectURL(this.helper.address);
    [this.helper, this.working] = [null, false];
  }

  /**
   * It never settles if a newer question comes first.
   * @template {keyof typeof ANSWERS} Name
   * @param {Name} name @param {Parameters<(typeof ANSWERS)[Name]>} given
   * @returns {Promise<ReturnType<(typeof ANSWERS)[Name]>>}
   */
  ask(name, ...given) {
    const { worker } = (this.helper ??= startWorker());
    const bar = element("progress", { ariaLabel: "The present step" });
    const words = paragraph("quiet", "Computing…");
    this.timer = setTimeout(() => this.place.replaceChildren(words, bar), MILLISECONDS_BEFORE_PROGRESS);
    this.working = true;
    return new Promise((resolve, reject) => {
      /** @param {MessageEvent<{progress?: Progress, result: never, error?: string}>} event */
      worker.onmessage = ({ data: { progress, result, error } }) => {
        if (progress) {
          words.textContent = `Computing, step ${progress.pass}. Most answers take fewer than ten steps.`;
          bar.value = progress.done;
          return;
        }
        this.working = false;
        clearTimeout(this.timer);
        if (error === undefined) resolve(result);
        else reject(new Error(error));
      };
      worker.onerror = () => {
        this.dropWork();
        reject(new Error("This browser does not let the page compute."));
      };
      worker.postMessage({ name, given });
    });
  }
}
