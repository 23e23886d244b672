// A doubt about pasted text that the visitor can settle with one click.

export class Question extends Error {
  /**
   * @param {string} message
   * @param {string} field of the form, which an answer sets
   * @param {Record<string, string>} answers each one's words, and the field's value
   * @param {number[]} lines that another answer leaves out
   */
  constructor(message, field, answers, lines = []) {
    super(message);
    this.field = field;
    this.answers = answers;
    this.lines = lines;
  }
}

/** @param {string} message @param {number[]} lines */
export const mayBeNoObservation = (message, lines) =>
  new Question(
    message,
    "ends",
    { [lines.length > 1 ? "They were observed" : "It was observed"]: "observed" },
    lines,
  );

/** @param {string} message */
export const mayBeABlock = (message) =>
  new Question(message, "delimiter", { "Read all the numbers as one sample": "all" });
