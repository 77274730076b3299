// A row with one value, and behind a button its options: scatter, source and the like.

import { button, chooseFiles, make, setChoices, signButton, write } from "../dom.js";
import { telling } from "../notices.js";
import { addressOfCase } from "../places.js";
import { word } from "../words.js";
import { nudgeOnArrows } from "./nudge.js";
import { Row, setText } from "./row.js";

const IMAGES = ".svg,.png,.jpg,.jpeg";
const SHORT_LABELS = { sd: "σ =", tolerance: "±" };

export class ValueRow extends Row {
  inner = make("div.options", { hidden: true });
  hint = make("small.hint", { id: `${this.id}-hint` });
  summary = make("small.summary");

  constructor(form, parent, field) {
    super(form, parent, field);
    this.toggle = signButton("", word("options"), () => this.#showOptions(this.inner.hidden));
    this.toggle.ariaExpanded = "false";
    this.input = this.newInput();
    this.input.id = this.id;
    this.input.setAttribute("aria-describedby", `${this.hint.id} ${this.problems.id}`);
    const caption = make("div.caption", {}, this.caption("label"), this.hint);
    const buttons = make("div.buttons", {}, this.companion(), this.toggle, ...this.handles());
    const control = make("div.control", {}, this.input, buttons, this.summary);
    this.element = make(`div.field.${field.kind}-field`, {}, caption, control, this.problems, this.inner);
    this.element.classList.toggle("item", parent.field.kind === "list");
  }

  newInput() {
    const { kind, offer } = this.field;
    const type = () => this.edit("type", { text: input.value });
    const input = make({ choice: "select", lines: "textarea" }[kind] ?? "input", { autocomplete: "off" });
    input.spellcheck = kind === "lines";
    // An input that is emptied is most often about to be filled again, so its key stays until it is left.
    input.oninput = () => (input.value.trim() || kind === "choice") && type();
    input.onblur = () => !input.value.trim() && this.field.value && type();
    input.onchange = input.onblur;
    if (kind === "quantity") nudgeOnArrows(input);
    if (kind === "quantity" || kind === "several") input.addEventListener("paste", pasteCellsAsList);
    if (offer) input.setAttribute("list", this.form.inputNames.id);
    return input;
  }

  /** The button that goes with the kind of value. */
  companion() {
    if (this.field.kind === "image") {
      const attach = telling(async ([file]) => this.edit("type", { text: await this.form.attach(file) }));
      return button("", word("choose"), () => chooseFiles(IMAGES, attach));
    }
    if (this.field.kind !== "case") return null;
    return signButton("→", word("open-case"), () => {
      const folder = new URL(this.form.file.name.split("/").map(encodeURIComponent).join("/"), "file:///");
      const file = new URL(this.field.value.split(/[/\\]/).map(encodeURIComponent).join("/"), folder);
      location.hash = addressOfCase(decodeURIComponent(file.pathname.slice(1)));
    });
  }

  update(field, isReplaced) {
    super.update(field, isReplaced);
    if (this.isEntry) this.input.ariaLabel = this.fullLabel;
    this.showValue(isReplaced);
    this.showOutcome();
    const scatters = this.rows.has("scatter");
    this.toggle.hidden = this.rows.size === 0;
    write(this.toggle, scatters ? "±" : "⋯");
    this.toggle.title = this.toggle.ariaLabel = scatters ? word("options.scatter") : word("options");
    const stated = field.children.filter((option) => option.value && option.path.at(-1) !== "title");
    write(this.summary, stated.map(optionText).join(" · "));
  }

  showValue(isReplaced) {
    const { kind, value, choices, required, default: usual } = this.field;
    if (kind !== "choice") {
      setText(this.input, kind === "lines" ? value.replace(/\n$/, "") : value, isReplaced);
      this.input.placeholder = usual;
      return;
    }
    const usualLabel = new Map(choices).get(usual) ?? usual;
    const blank = ["", usual ? word("by-default", { value: usualLabel }) : "—"];
    const chosen =
      choices.find(([known]) => known === value) ??
      choices.find(([known]) => known.toLowerCase() === value.toLowerCase());
    // The case may spell a choice in its own way, or wrongly.
    const own = value && !chosen ? [[value, value]] : [];
    setChoices(this.input, [...(required && value ? [] : [blank]), ...choices, ...own]);
    this.input.value = chosen?.[0] ?? value;
  }

  showOutcome() {
    const named = this.isEntry && this.form.offered(this.parent.field.offer).find(({ name }) => name === this.key);
    const hint = this.rows.get("title")?.field.value || this.field.hint;
    // A requirement is known by the title of its result more than by the name.
    const title = named && named.title !== named.name && named.title;
    this.hint.title = title || hint;
    write(this.hint, title || hint);
    this.hint.classList.toggle("leading", Boolean(title));
    if (named && this.path[0] === "require") this.input.placeholder = `>= ${named.value}`;
  }

  /** Most options are never opened, and so need not be in the page. */
  arrange() {
    if (!this.inner.hidden) super.arrange();
  }

  unfold() {
    this.#showOptions(true);
  }

  #showOptions(isOpen) {
    this.inner.hidden = !isOpen;
    this.arrange();
    this.summary.hidden = isOpen;
    this.toggle.ariaExpanded = String(isOpen);
  }
}

/** The browser would join the cells with spaces, and 1 above 500 would then be read as 1 500. */
function pasteCellsAsList(event) {
  const cells = event.clipboardData
    .getData("text/plain")
    .trim()
    .split(/[\t\r\n]+/);
  if (cells.length < 2) return;
  event.preventDefault();
  const input = event.target;
  input.setRangeText(cells.join("; "), input.selectionStart, input.selectionEnd, "end");
  input.dispatchEvent(new Event("input"));
}

function optionText({ path, label, value, choices }) {
  const shown = new Map(choices).get(value) ?? value;
  const key = path.at(-1);
  if (["scatter", "source", "caption", "unit"].includes(key)) return shown;
  return `${SHORT_LABELS[key] ?? label.toLowerCase()} ${shown}`;
}
