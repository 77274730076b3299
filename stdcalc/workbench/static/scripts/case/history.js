// Earlier texts of a case, for undo and redo. They last as long as the tab.

import { settings } from "../server.js";
import { recall, remember } from "../storage.js";

const MOST_STEPS = 100;

export class History {
  constructor(name) {
    this.key = `history ${JSON.stringify([settings.folder, name])}`;
    Object.assign(this, recall(this.key, "sessionStorage") ?? { earlier: [], later: [] });
  }

  note(text) {
    if (this.earlier.at(-1) !== text) this.earlier.push(text);
    if (this.earlier.length > MOST_STEPS) {
      // The first text stays, so that undoing always leads back to the case as it was opened.
      this.earlier.splice(1, 1);
    }
    this.later = [];
    this.#keep();
  }

  /** The text to go back to, if there is one. */
  back(present) {
    return this.#move(this.earlier, this.later, present);
  }

  forward(present) {
    return this.#move(this.later, this.earlier, present);
  }

  #move(from, to, present) {
    while (from.at(-1) === present) from.pop();
    const text = from.pop();
    if (text !== undefined) to.push(present);
    this.#keep();
    return text;
  }

  #keep() {
    remember(this.key, { earlier: this.earlier, later: this.later }, "sessionStorage");
  }
}
