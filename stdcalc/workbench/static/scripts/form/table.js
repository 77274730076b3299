// A table: where to paste or drop it, its cells, and how each of its columns was read.

import { arrange, button, chooseFiles, make, setChoices } from "../dom.js";
import { telling } from "../notices.js";
import { settings } from "../server.js";
import { word } from "../words.js";
import { setText } from "./row.js";
import { ValueRow } from "./value.js";

// A longer table goes into a file beside the case, so that the case stays readable.
const MOST_ROWS_IN_CASE = 300;
const IGNORED = "-";

function tableSuffixes() {
  return settings.suffixes.filter((suffix) => !/svg|png|jpe?g/.test(suffix));
}

function isNamedIn(text) {
  return (key) => text.includes(`(${key})`) || text.includes(`${key}: `);
}

export class TableRow extends ValueRow {
  #cells = make("textarea.cells", { wrap: "off", spellcheck: false, rows: 8, "aria-label": word("table.cells") });
  #sourceTitle = make("summary");
  #source = make("details.source", {}, this.#sourceTitle, this.#cells);
  #sheet = make("select.sheet", { hidden: true, "aria-label": word("table.sheet") });
  #columns = make("div.columns");
  #lines = new Map();

  constructor(form, parent, field) {
    super(form, parent, field);
    this.#cells.oninput = () => this.#cells.value.trim() && this.edit("type", { text: this.#cells.value });
    this.#sheet.onchange = () => this.setOption(["sheet"], this.#sheet.value);
    const clear = button(".link", word("table.remove"), () => this.edit("remove"));
    if (!field.required && !this.isEntry) this.#source.append(clear);
    this.problems.after(this.#sheet, this.#columns, this.#source);
    this.element.ondrop = (event) => {
      const [file] = event.dataTransfer.files;
      if (!file || !this.takes(file)) return;
      event.preventDefault();
      this.takeFile(file);
    };
  }

  newInput() {
    const input = make("input.paste", { autocomplete: "off" });
    input.onpaste = (event) => this.takePaste(event);
    // Typed by hand, it is the name of a file in the folder.
    input.onchange = () => {
      if (input.value.trim()) this.edit("table", { text: input.value });
      input.value = "";
    };
    return input;
  }

  companion() {
    return button("", word("choose-file"), () => chooseFiles(tableSuffixes().join(), ([file]) => this.takeFile(file)));
  }

  takes(file) {
    return tableSuffixes().some((suffix) => file.name.toLowerCase().endsWith(suffix));
  }

  takeFile = telling(async (file) => this.edit("table", { text: await this.form.attach(file) }));

  takePaste(event) {
    const text = event.clipboardData.getData("text/plain");
    const rows = text.trim().split("\n").length;
    if (rows < 2) return;
    event.preventDefault();
    if (rows > MOST_ROWS_IN_CASE) this.takeFile(new File([text], `${this.key}.${text.includes("\t") ? "tsv" : "csv"}`));
    else this.edit("table", { text });
  }

  setOption(keys, text) {
    this.form.file.edit({ action: text.trim() ? "type" : "remove", path: [...this.path, ...keys], text });
  }

  /** A refusal may name one of the table's options, most of which are behind a button. */
  showProblems(problems) {
    super.showProblems(problems);
    const namesOption = problems.some(({ text }) => [...this.rows.keys()].some(isNamedIn(text)));
    if (namesOption) this.problems.append(make("small", {}, word("table.where-options")));
  }

  showValue(isReplaced) {
    const text = this.field.value.replace(/\n$/, "");
    const rows = text.split("\n").length;
    setText(this.#cells, text, isReplaced);
    this.#cells.rows = Math.min(rows + 1, 12);
    this.#source.hidden = !text;
    this.input.placeholder = text ? word("table.replace") : word("table.paste");
    this.#sourceTitle.textContent = rows > 1 ? word("table.rows", { count: rows }) : word("table.file", { name: text });
  }

  showOutcome() {
    const table = this.form.tables[this.path.join(".")];
    // Where the case is refused before its table is read, the last reading stays, so that the form does not jump.
    if (!table && this.field.value && this.form.isRefused) return;
    this.#sheet.hidden = !(table?.sheets.length > 1);
    setChoices(
      this.#sheet,
      (table?.sheets ?? []).map((name) => [name, word("table.sheet-named", { name })]),
    );
    this.#sheet.value = table?.sheet;
    const lines = new Map();
    for (const column of table?.columns ?? []) {
      const place = column.columns.join();
      const line = this.#lines.get(place) ?? new ColumnLine(this);
      line.update(column, table.choices);
      lines.set(place, line);
    }
    this.#lines = lines;
    arrange(
      this.#columns,
      [...lines.values()].map((line) => line.element),
    );
  }
}

class ColumnLine {
  #letter = make("span.letter");
  #heading = make("b");
  #samples = make("small");
  #use = make("select");
  #unit = make("input.unit", { placeholder: word("table.unit"), spellcheck: false });
  element = make(
    "div.column",
    {},
    this.#letter,
    make("div", {}, this.#heading, this.#samples),
    make("div.reading", {}, this.#use, this.#unit),
  );

  constructor(table) {
    this.table = table;
    this.#use.onchange = () => table.edit("column", { column: this.column.name, text: this.#use.value });
    this.#unit.onchange = () => table.setOption(["units", this.column.key], this.#unit.value);
  }

  update(column, choices) {
    this.column = column;
    const { heading, name, columns, samples, key, use, unit } = column;
    this.element.dataset.use = key ? "read" : use;
    this.#letter.textContent = columns.length > 1 ? `${columns[0]}…${columns.at(-1)}` : columns[0];
    this.#heading.textContent = heading;
    this.#samples.textContent = samples.join(" · ");
    const unread = key ? [] : [["", use === "filter" ? word("table.filter") : word("table.unread")]];
    setChoices(this.#use, [
      ...(use === "ignored" ? [["", word("table.automatic")]] : unread),
      ...choices,
      [IGNORED, word("table.ignore")],
    ]);
    this.#use.value = use === "ignored" ? IGNORED : key;
    this.#use.ariaLabel = word("table.read-as", { name });

    const statedUnit = this.table.rows.get("units")?.rows.get(key)?.field.value ?? "";
    const mayLackUnit =
      this.table.form.isRefused && samples.length > 0 && samples.every((cell) => /^[-\d\s]+([.,]\d+)?$/.test(cell));
    this.#unit.hidden = !column.takesUnit || !(unit || statedUnit || mayLackUnit);
    this.#unit.disabled = Boolean(unit && !statedUnit);
    this.#unit.ariaLabel = word("table.unit-of", { name });
    setText(this.#unit, statedUnit || unit, false);
  }
}
