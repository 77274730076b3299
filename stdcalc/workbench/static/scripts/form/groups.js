// Rows that hold other rows: a block of known keys, entries that the user names, and a list.

import { arrange, asChoice, button, fill, make, setChoices, write } from "../dom.js";
import { word } from "../words.js";
import { Row } from "./row.js";

const OPEN_AT_FIRST = ["inputs", "steps", "require", "accept"];
const OPEN_IF_STATED = ["simulation", "study"];
// The sections, in the order in which an engineer fills them in. The others are behind "More".
const LEADING = ["title", "language", "inputs", "steps", "require", "accept", "simulation", "study", "document"];
// So few optional rows are not worth hiding.
const MOST_OPTIONAL_SHOWN = 1;

class Group extends Row {
  inner = make("div.rows");
  footer = make("div.footer");

  constructor(form, parent, field) {
    super(form, parent, field);
    const body = [this.problems, this.inner, this.footer];
    if (!parent) {
      this.element = make("div", {}, ...body);
    } else if (this.isSection) {
      const open = OPEN_AT_FIRST.includes(this.key) || (field.stated && OPEN_IF_STATED.includes(this.key));
      const heading = make("summary", {}, make("h2", {}, field.label));
      this.element = make("details.section", { open }, heading, ...body);
    } else {
      this.buttons = make("div.buttons", {}, ...this.handles({ isRemovable: !field.required }));
      const heading = make("div.heading", {}, this.caption("h3"), this.buttons);
      this.element = make("div.group", { role: "group" }, heading, ...body);
      this.element.classList.toggle("entry", this.isEntry);
    }
  }

  get isSection() {
    return this.path.length === 1 && !this.field.foreign;
  }

  update(field, isReplaced) {
    super.update(field, isReplaced);
    if (!this.buttons) return;
    this.element.ariaLabel = this.fullLabel;
    this.buttons.hidden = !field.stated;
  }

  unfold() {
    if (this.isSection) this.element.open = true;
    super.unfold();
  }

  showProblems(problems) {
    super.showProblems(problems);
    if (problems.length > 0) this.unfold();
  }
}

export class BlockRow extends Group {
  #showsAll = false;
  #more = button(".link", "", () => {
    this.#showsAll = !this.#showsAll;
    this.arrange();
  });
  #add = button(".link", word("add"), () => {
    if (this.edit("add", { start: {} })) this.form.focusLater(() => this.focus());
  });

  arrange() {
    const rows = this.ordered([...this.rows.values()]);
    const optional = rows.filter((row) => !this.alwaysShows(row));
    const hides = optional.length > MOST_OPTIONAL_SHOWN;
    arrange(
      this.inner,
      rows.filter((row) => this.#showsAll || !hides || !optional.includes(row)).map((row) => row.element),
    );
    write(this.#more, this.#showsAll ? word("fewer") : word("more", { count: optional.length }));
    this.#more.ariaExpanded = String(this.#showsAll);
    this.#more.title = optional.map((row) => row.field.label).join("\n");
    const isAbsent = this.parent && rows.length === 0 && !this.field.stated;
    arrange(this.footer, [isAbsent && this.#add, hides && this.#more].filter(Boolean));
  }

  ordered(rows) {
    return rows;
  }

  /** A default bears on the result, so among a procedure's main inputs it is shown too. */
  alwaysShows(row) {
    if (row.isWanted || row.field.required) return true;
    return this.isSection && (this.key !== "inputs" || Boolean(row.field.default));
  }
}

export class CaseRow extends BlockRow {
  ordered(rows) {
    const rank = (row) => (LEADING.includes(row.key) ? LEADING.indexOf(row.key) : LEADING.length);
    return rows.toSorted((first, second) => rank(first) - rank(second));
  }

  alwaysShows(row) {
    if (row.key === "procedure") return row.problems.hasChildNodes();
    return row.isWanted || (LEADING.includes(row.key) && row.key !== "accept");
  }
}

export class EntriesRow extends Group {
  #name = make("input.key", { placeholder: word("new-name"), spellcheck: false, "aria-label": word("new-name") });
  #offered = make("select", { "aria-label": word("new-name") });

  constructor(form, parent, field) {
    super(form, parent, field);
    const adders = field.starts.map(([label, start]) =>
      button(".link", label ? `+ ${label}` : word("add"), () => this.#add(start)),
    );
    this.#name.addEventListener("keydown", (event) => event.key === "Enter" && adders[0].click());
    const isNamed = field.kind === "named";
    fill(this.footer, isNamed && this.#name, isNamed && this.#offered, ...adders);
    this.showOutcome();
  }

  /** Once the case has given its results, a name is chosen and need not be typed. */
  showOutcome() {
    const { offer } = this.field;
    const names =
      offer === "columns" ? (this.form.tables[this.parent.path.join(".")]?.columns ?? []) : this.form.offered(offer);
    const offered = names.filter(({ name }) => !this.rows.has(name));
    const prompt = { inputs: word("choose-input"), results: word("choose-result") }[offer] ?? word("choose");
    setChoices(this.#offered, [["", prompt], ...offered.map(asChoice)]);
    // A check is waived from the verdict, where what it has found is shown.
    this.footer.hidden = offer === "failedChecks";
    this.#offered.hidden = offered.length === 0;
    this.#name.hidden = offered.length > 0;
  }

  #add(start) {
    const chooser = this.#offered.hidden ? this.#name : this.#offered;
    const text = chooser.value;
    if (this.field.kind === "named" && !text.trim()) {
      chooser.focus();
      return;
    }
    if (!this.edit("add", { text, start })) return;
    chooser.value = "";
    this.form.focusLater(() => [...this.rows.values()].at(-1)?.focus());
  }
}
