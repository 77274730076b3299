// The calculation of the case as it stands. A newer edit drops the one that is running.

import { work } from "../server.js";

// While a value is half typed it is wrong. That is not worth saying until the typing pauses.
const PATIENCE_MILLISECONDS = 500;

export class Calculation {
  /** The result for the present text; null while there is none. */
  result = null;

  #running = new AbortController();
  #lastEdit = 0;
  #awaiting = [];

  /** `listener` has onProgress, onOutcome and onFailure. */
  constructor(file, listener) {
    this.file = file;
    this.listener = listener;
  }

  /** For an edit, which will be followed by `start`. */
  drop() {
    this.#running.abort();
    this.result = null;
    this.#lastEdit = Date.now();
  }

  stop() {
    this.#running.abort();
    this.#finish(null);
  }

  /** The result once it is there, or null if the case gives none. */
  finished() {
    return this.result ?? new Promise((resolve) => this.#awaiting.push(resolve));
  }

  async start() {
    this.#running.abort();
    this.result = null;
    this.#running = new AbortController();
    const { signal } = this.#running;
    const { name, text } = this.file;
    try {
      const outcome = await work("calculate", { name, text }, { signal, onProgress: this.listener.onProgress });
      const patience = outcome.problems ? this.#lastEdit + PATIENCE_MILLISECONDS - Date.now() : 0;
      if (patience > 0) await new Promise((resolve) => setTimeout(resolve, patience));
      if (signal.aborted) return;
      this.#finish(outcome.problems ? null : outcome);
      await this.listener.onOutcome(outcome);
    } catch (error) {
      if (signal.aborted) return;
      this.#finish(null);
      this.listener.onFailure(error);
    }
  }

  #finish(result) {
    this.result = result;
    for (const resolve of this.#awaiting.splice(0)) resolve(result);
  }
}
