// The case file, which is the only state. Each edit goes to the server, which changes the text and saves it.

import { tell } from "../notices.js";
import { ask, Unreachable } from "../server.js";
import { word } from "../words.js";
import { keepDraft, takeDraft } from "./drafts.js";
import { History } from "./history.js";

const RETRY_MILLISECONDS = 2000;
// Typing in one field is one step to undo, unless it pauses for this long.
const PAUSE_MILLISECONDS = 2000;
const TYPING = ["type", "text"];
// These name an item by its number, which an edit still on its way may change.
const RENUMBERING = ["remove", "raise"];

/**
 * Events: "editing" at each edit, "step" when an edit starts a step to undo, "changed" when the text and the form have
 * caught up with all edits, and "state" when `state` may have changed.
 */
export class CaseFile extends EventTarget {
  text = "";
  version = "";
  form = null;
  /** Why the text is not in the file: { cause, isConflict, isOffline }. */
  unsaved = null;

  #sending = [];
  #waiting = [];
  #lastTyping = { field: "", time: 0 };
  #isDraftKept = true;
  #isReplaced = false;
  #isClosed = false;
  #retry;

  constructor(name) {
    super();
    this.name = name;
    this.history = new History(name);
  }

  get state() {
    if (this.unsaved) return "unsaved";
    return this.hasEditsUnderWay ? "saving" : "saved";
  }

  get hasEditsUnderWay() {
    return this.#sending.length + this.#waiting.length > 0;
  }

  /** Whether `text` lacks something that was typed in the form. */
  get isTextBehind() {
    return [...this.#sending, ...this.#waiting].some((edit) => edit.action !== "text");
  }

  get wouldLoseWork() {
    return this.state !== "saved" && !this.#isDraftKept;
  }

  async open() {
    const draft = await takeDraft(this.name);
    if (!draft) return this.#load(await ask("open", { name: this.name }));
    this.text = draft.text;
    this.version = draft.version;
    this.#waiting = draft.edits;
    this.#isReplaced = true;
    await this.#send();
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#retry);
  }

  /** Tells whether the edit was taken. */
  edit(edit) {
    const isTyping = TYPING.includes(edit.action);
    if (this.unsaved?.isOffline && !isTyping && edit.action !== "table") {
      tell(word("only-typing"));
      return false;
    }
    const underWay = [...this.#sending, ...this.#waiting];
    if (RENUMBERING.includes(edit.action) && underWay.some((each) => RENUMBERING.includes(each.action))) return false;

    const field = isTyping ? JSON.stringify([edit.action, edit.path]) : "";
    const goesOn = field && field === this.#lastTyping.field;
    if (!goesOn || Date.now() - this.#lastTyping.time > PAUSE_MILLISECONDS) {
      this.history.note(this.text);
      this.#announce("step");
    }
    this.#lastTyping = { field, time: Date.now() };
    if (goesOn && this.#waiting.length > 0 && !this.#waiting.at(-1).wasSent) this.#waiting.pop();
    this.#enqueue(edit);
    return true;
  }

  undo() {
    if (!this.hasEditsUnderWay) this.#replace(this.history.back(this.text));
  }

  redo() {
    if (!this.hasEditsUnderWay) this.#replace(this.history.forward(this.text));
  }

  /** Takes up what another tab or program has saved, unless there is work here that it would push aside. */
  async follow() {
    if (this.state !== "saved") return;
    const version = this.version;
    const stored = await ask("open", { name: this.name });
    if (this.state === "saved" && this.version === version && stored.version !== version) this.#giveWayTo(stored);
  }

  /** Undo brings this tab's text back. */
  async takeStored() {
    this.#giveWayTo(await ask("open", { name: this.name }));
  }

  /** The name of the copy. Unsaved work goes into the copy, and so is no draft of this file any more. */
  async saveCopy(copyName) {
    const { name } = await ask("copy", { name: this.name, text: this.text, copy_name: copyName });
    if (!this.hasEditsUnderWay) {
      this.unsaved = null;
      this.#keepDraft();
    }
    return name;
  }

  #giveWayTo(stored) {
    this.history.note(this.text);
    this.#announce("step");
    this.#load(stored);
  }

  #load({ text, version, form }) {
    Object.assign(this, { text, version, form, unsaved: null });
    this.#waiting = [];
    this.#isReplaced = true;
    this.#keepDraft();
    this.#announceChange();
  }

  #replace(text) {
    if (text === undefined) return;
    this.#isReplaced = true;
    this.#lastTyping.field = "";
    this.#announce("step");
    this.#enqueue({ action: "text", text });
  }

  #enqueue(edit) {
    this.#waiting.push(edit);
    this.#keepDraft();
    this.#announce("editing");
    if (this.#sending.length === 0) this.#send();
  }

  async #send() {
    clearTimeout(this.#retry);
    this.#sending = this.#waiting.map((edit) => ({ ...edit, wasSent: true }));
    this.#waiting = [];
    const { name, text, version } = this;
    let answer;
    try {
      answer = await ask("change", { name, text, version, edits: this.#sending });
    } catch (error) {
      this.#failed(error);
      return;
    }
    this.#sending = [];
    Object.assign(this, {
      text: answer.text,
      version: answer.version,
      form: answer.form,
      unsaved: answer.unsaved ?? null,
    });
    if (answer.refused.length > 0) {
      this.#isReplaced = true;
      tell(answer.refused[0]);
    }
    this.#keepDraft();
    if (this.#waiting.length > 0) await this.#send();
    else this.#announceChange();
  }

  #failed(error) {
    this.#waiting.unshift(...this.#sending);
    this.#sending = [];
    this.unsaved = { cause: error.message, isOffline: error instanceof Unreachable };
    this.#keepDraft();
    if (!this.#isClosed) this.#retry = setTimeout(() => this.#send(), RETRY_MILLISECONDS);
  }

  #keepDraft() {
    const draft = { text: this.text, version: this.version, edits: [...this.#sending, ...this.#waiting] };
    this.#isDraftKept = keepDraft(this.name, this.state === "saved" ? null : draft);
    this.#announce("state");
  }

  /** `isReplaced` says that the change did not come from typing, so even the field with the caret must follow. */
  #announceChange() {
    const isReplaced = this.#isReplaced;
    this.#isReplaced = false;
    this.#announce("changed", { isReplaced });
  }

  #announce(kind, detail = {}) {
    if (!this.#isClosed) this.dispatchEvent(new CustomEvent(kind, { detail }));
  }
}
