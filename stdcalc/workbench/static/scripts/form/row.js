// What all rows of the form share. A row lives as long as its field does, so that typing is never interrupted.

import { problemParts } from "../case/verdict.js";
import { arrange, fill, make, newId, signButton } from "../dom.js";
import { word } from "../words.js";

export class Row {
  /** The rows inside this one, by their keys. */
  rows = new Map();
  id = newId();
  problems = make("div.problems", { id: `${this.id}-problems` });
  /** Whether it is shown although the case does not state it. */
  isWanted = false;

  constructor(form, parent, field) {
    this.form = form;
    this.parent = parent;
    this.field = field;
    this.key = field.path.at(-1);
  }

  get path() {
    return this.parent ? [...this.parent.path, this.key] : [];
  }

  get isEntry() {
    return ["named", "list"].includes(this.parent?.field.kind);
  }

  /** Enough to tell it from its namesakes in other blocks. */
  get fullLabel() {
    if (!this.parent) return "";
    const above = this.parent.path.join() === "inputs" ? "" : this.parent.fullLabel;
    return above ? `${above} › ${this.field.label}` : this.field.label;
  }

  edit(action, details = {}) {
    return this.form.file.edit({ action, path: this.path, ...details });
  }

  /** `isReplaced` says that even the input with the caret must take the case's value. */
  update(field, isReplaced) {
    this.field = field;
    this.isWanted ||= field.stated;
    this.element.dataset.field = this.path.join(".");
    if (this.nameInput) setText(this.nameInput, field.label, isReplaced);
    const rows = new Map();
    for (const child of field.children) {
      const key = child.path.at(-1);
      const known = this.rows.get(key);
      const row = known?.field.kind === child.kind ? known : this.form.newRow(this, child);
      row.update(child, isReplaced);
      rows.set(key, row);
    }
    this.rows = rows;
    this.arrange();
  }

  arrange() {
    arrange(
      this.inner,
      [...this.rows.values()].map((row) => row.element),
    );
  }

  *all() {
    yield this;
    for (const row of this.rows.values()) yield* row.all();
  }

  showProblems(problems) {
    fill(this.problems, ...problems.map((problem) => make("p.problem", {}, ...problemParts(problem))));
    this.input?.setAttribute("aria-invalid", problems.length > 0);
    if (problems.length > 0) this.reveal();
  }

  /** Hears each calculation of the case. */
  showOutcome() {}

  /** Opens whatever hides this row. */
  reveal() {
    this.isWanted = true;
    this.parent?.unfold(this);
    this.parent?.reveal();
  }

  /** Brings the given row, which is one of its own, into view. */
  unfold() {
    this.arrange();
  }

  focus() {
    this.reveal();
    const controls = [this.input, ...this.element.querySelectorAll(".control :is(input, textarea, select), button")];
    controls.find((control) => control?.offsetParent)?.focus({ preventScroll: true });
    this.element.scrollIntoView({ block: "nearest" });
  }

  /** The label; or, for an entry that the user has named, an input that renames it. */
  caption(labelTag) {
    if (this.parent.field.kind !== "named") {
      // Errors, studies and the manual call an input by its key.
      const label = make(labelTag, { title: this.key }, this.field.label, symbol(this.field.symbol));
      if (labelTag === "label") label.htmlFor = this.id;
      if (this.parent.field.kind === "table") label.append(make("code", {}, this.key));
      return label;
    }
    this.nameInput = make("input.key", {
      spellcheck: false,
      "aria-label": word("entry-name"),
      onchange: () => this.#rename(),
    });
    return this.nameInput;
  }

  #rename() {
    const name = this.nameInput.value.trim().replace(/\s+/g, " ");
    const siblings = this.parent.rows;
    if (!this.edit("rename", { text: name }) || !name || siblings.has(name)) return;
    // At once, since the user may be typing its value before the server has answered.
    siblings.delete(this.key);
    this.key = name;
    siblings.set(name, this);
  }

  /** The buttons that move or remove it, where it can be. */
  handles({ isRemovable = this.isEntry || this.field.foreign } = {}) {
    const canRise = this.parent.field.kind === "list" && this.key > 1;
    const remove = () => {
      if (!this.edit("remove")) return;
      this.isWanted = false;
      this.form.focusLater(() => this.parent.focusAdder());
    };
    const raise = () => {
      // The focus goes with the item, so that it can be moved on.
      if (this.edit("raise")) this.form.focusLater(() => this.parent.rows.get(this.key - 1).riser?.focus());
    };
    if (canRise) this.riser = signButton("↑", word("raise"), raise);
    return [this.riser, isRemovable && signButton("×", word("remove", { name: this.field.label }), remove)];
  }

  focusAdder() {
    [...this.element.querySelectorAll("button, summary")]
      .findLast((each) => each.offsetParent)
      ?.focus({ preventScroll: true });
  }
}

export function setText(input, text, isReplaced) {
  if (input.value !== text && (isReplaced || input !== document.activeElement)) input.value = text;
}

function symbol(written) {
  if (!written) return null;
  const [base, ...subscripts] = written.split("_");
  return make(
    "span.symbol",
    { "aria-hidden": true },
    base,
    subscripts.length > 0 && make("sub", {}, subscripts.join(",")),
  );
}
