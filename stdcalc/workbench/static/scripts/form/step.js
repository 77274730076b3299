// A step of a worksheet, on one line as it is written by hand: its name, its formula, and below them its result.

import { arrange, fill, make, signButton } from "../dom.js";
import { word } from "../words.js";
import { Row } from "./row.js";

const ON_THE_LINE = ["name", "formula", "solve", "section", "text", "plot"];
// A step of its kind cannot do without these.
const BELOW_THE_LINE = ["between", "against"];

export class StepRow extends Row {
  #line = make("div.line");
  #needed = make("div.rows");
  #result = make("p.outcome");
  inner = make("div.options", { hidden: true });

  constructor(form, parent, field) {
    super(form, parent, field);
    this.toggle = signButton("⋯", word("options.step"), () => this.#showOptions(this.inner.hidden));
    this.toggle.ariaExpanded = "false";
    const buttons = make("div.buttons", {}, this.toggle, ...this.handles());
    const parts = [this.#line, buttons, this.#needed, this.#result, this.problems, this.inner];
    this.element = make("div.step", { role: "group", "aria-label": this.fullLabel }, ...parts);
  }

  get fullLabel() {
    const name = this.rows.get("name")?.field.value;
    return name ? `${this.parent.fullLabel} › ${name}` : super.fullLabel;
  }

  arrange() {
    const elements = (keys) => keys.filter((key) => this.rows.has(key)).map((key) => this.rows.get(key).element);
    const others = [...this.rows.keys()].filter((key) => !ON_THE_LINE.includes(key) && !BELOW_THE_LINE.includes(key));
    arrange(this.#line, elements(ON_THE_LINE));
    arrange(this.#needed, elements(BELOW_THE_LINE));
    arrange(this.inner, elements(others));
    this.toggle.style.visibility = others.length > 0 ? "" : "hidden";
    for (const { input, field } of ON_THE_LINE.map((key) => this.rows.get(key) ?? {})) {
      if (input) input.placeholder = input.ariaLabel = field.label;
    }
    this.showOutcome();
  }

  showOutcome() {
    const name = this.rows.get("name")?.field.value;
    const result = !this.form.isRefused && this.form.offered("results").find((each) => each.name === name);
    fill(this.#result, result && make("b", {}, `= ${result.value}`), this.rows.get("title")?.field.value);
  }

  unfold(row) {
    if (this.inner.contains(row.element)) this.#showOptions(true);
  }

  #showOptions(isOpen) {
    this.inner.hidden = !isOpen;
    this.toggle.ariaExpanded = String(isOpen);
  }
}
