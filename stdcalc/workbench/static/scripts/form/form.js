// The form of a case. The server says which fields there are; this draws them and sends back what the user does.

import { fill, make, newId, setChoices } from "../dom.js";
import { settings, upload } from "../server.js";
import { word } from "../words.js";
import { BlockRow, CaseRow, EntriesRow } from "./groups.js";
import { StepRow } from "./step.js";
import { TableRow } from "./table.js";
import { ValueRow } from "./value.js";

const ROWS = { block: BlockRow, named: EntriesRow, list: EntriesRow, table: TableRow };

export class Form {
  /** The names of the inputs, for the fields of a study. */
  inputNames = make("datalist", { id: newId() });
  /** How the last calculation read each table, by its field; and whether it ended in a refusal. */
  tables = {};
  isRefused = false;

  #body = make("div");
  #root = null;
  #lastResult = {};
  #afterUpdate = null;
  element = make("div.pane.form", { "data-pane": "form" }, this.#body, this.inputNames);

  constructor(file) {
    this.file = file;
  }

  newRow(parent, field) {
    const isStep = field.kind === "block" && field.path.length === 2 && field.path[0] === "steps";
    const RowOfKind = isStep ? StepRow : (ROWS[field.kind] ?? ValueRow);
    return new RowOfKind(this, parent, field);
  }

  update(isReplaced) {
    const field = this.file.form;
    if (!field) {
      this.#root = null;
      fill(this.#body, make("p.no-form", {}, word("no-form")));
      return;
    }
    const procedure = field.children.find((child) => child.path[0] === "procedure").value;
    if (!this.#root || procedure !== this.procedure) {
      this.procedure = procedure;
      this.#root = new CaseRow(this, null, field);
      fill(this.#body, this.#root.element);
    }
    this.#root.update(field, isReplaced);
    this.#afterUpdate?.();
    this.#afterUpdate = null;
  }

  /** For a row that the edit on its way will make. */
  focusLater(focus) {
    this.#afterUpdate = focus;
  }

  /** The names of the results, the inputs or the failed checks, as the last calculation that gave a result had them. */
  offered(offer) {
    return this.#lastResult[offer] ?? [];
  }

  showOutcome(outcome) {
    this.tables = outcome.tables;
    this.isRefused = Boolean(outcome.problems);
    if (!this.isRefused) this.#lastResult = outcome;
    setChoices(
      this.inputNames,
      this.offered("inputs").map(({ name, title }) => [name, title]),
    );
    const problems = outcome.problems ?? [];
    const places = problems.map((problem) => this.rowOf(problem));
    for (const row of this.#rows()) {
      row.showOutcome();
      row.showProblems(problems.filter((_, index) => places[index] === row));
    }
  }

  clearProblems() {
    for (const row of this.#rows()) if (row.problems.hasChildNodes()) row.showProblems([]);
  }

  /** The innermost row that the problem's place lies in. */
  rowOf({ field }) {
    const holds = (row) => row.parent === null || `${field}.`.startsWith(`${row.path.join(".")}.`);
    const depth = (row) => row.path.join(".").length;
    return this.#rows()
      .filter(holds)
      .sort((first, second) => depth(second) - depth(first))[0];
  }

  /** The name by which the case can refer to the file. */
  async attach(file) {
    return (await upload("attach", file, settings.fileBytes, { case: this.file.name })).name;
  }

  /** Cells that are pasted outside any input go to the case's table, if there is no doubt which that is. */
  takePaste(event) {
    if (!event.target.closest("input, textarea")) this.#mainTable()?.takePaste(event);
  }

  async takeFile(file) {
    const table = this.#mainTable();
    if (!table?.takes(file)) return false;
    await table.takeFile(file);
    return true;
  }

  #mainTable() {
    const tables = this.#rows().filter((row) => row instanceof TableRow && (row.field.stated || row.field.required));
    return tables.length === 1 ? tables[0] : null;
  }

  #rows() {
    return this.#root ? [...this.#root.all()] : [];
  }
}
