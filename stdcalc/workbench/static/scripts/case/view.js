// A case on the desk: its form or its text on one side, the verdict and the live report on the other.

import { fill, make } from "../dom.js";
import { Form } from "../form/form.js";
import { askForText } from "../notices.js";
import { ReportFrame } from "../report.js";
import { ask } from "../server.js";
import { Tabs } from "../tabs.js";
import { sentence, word } from "../words.js";
import { Calculation } from "./calculation.js";
import { CaseFile } from "./file.js";
import { TextView } from "./text.js";
import { Toolbar } from "./toolbar.js";
import { Verdict } from "./verdict.js";

export class CaseView {
  element = make("div.desk");
  #closing = new AbortController();
  #frame = new ReportFrame();

  constructor(name) {
    this.file = new CaseFile(name);
    this.calculation = new Calculation(this.file, {
      onProgress: (news) => {
        this.verdict.showProgress(news);
        this.form.clearProblems();
      },
      onOutcome: (outcome) => this.#showOutcome(outcome),
      onFailure: (error) => this.#pause(sentence(error.message)),
    });
    this.verdict = new Verdict({
      stop: () => this.#pause(word("stopped")),
      calculate: () => this.#calculate(),
      goToValue: (anchor) => this.#goToValue(anchor),
      goToProblem: (problem) => this.#goToProblem(problem),
      waive: (check) => this.#waive(check),
    });
    this.toolbar = new Toolbar(this.file, this.calculation);
    this.tools = this.toolbar.elements;
    this.form = new Form(this.file);
    this.text = new TextView(this.file);
    this.tabs = new Tabs(this.element, { form: word("tab.form"), text: word("tab.text"), report: word("tab.report") });
    const report = make(
      "div.pane",
      { "data-pane": "report" },
      make("p.outdated", {}, word("outdated")),
      this.#frame.element,
    );
    fill(
      this.element,
      this.toolbar.warning,
      this.verdict.element,
      this.tabs.element,
      this.form.element,
      this.text.element,
      report,
    );
  }

  async open() {
    const { file } = this;
    file.addEventListener("step", () => this.verdict.rememberResults());
    file.addEventListener("editing", () => {
      this.calculation.drop();
      this.element.dataset.result = "coming";
    });
    file.addEventListener("state", () => {
      if (file.unsaved && file.hasEditsUnderWay && !file.unsaved.isConflict) this.#pause(word("no-result-yet"));
    });
    file.addEventListener("changed", ({ detail }) => {
      // First, so that the server calculates while the form is drawn.
      this.#calculate();
      this.form.update(detail.isReplaced);
      this.text.update();
    });
    const { signal } = this.#closing;
    addEventListener("keydown", (event) => this.#takeKey(event), { signal });
    addEventListener("paste", (event) => this.form.takePaste(event), { signal });
    addEventListener("focus", () => this.#followDisk().catch(() => {}), { signal });
    addEventListener("beforeunload", (event) => file.wouldLoseWork && event.preventDefault(), { signal });
    document.title = `${file.name} · stdcalc`;
    await file.open();
  }

  close() {
    this.#closing.abort();
    this.calculation.stop();
    this.file.close();
  }

  takeFile(file) {
    return this.form.takeFile(file);
  }

  /** The user comes back from another tab, or from a spreadsheet where a table of the case may have been saved. */
  async #followDisk() {
    await this.file.follow();
    const result = this.calculation.result;
    if (this.element.dataset.result === "refused") this.#calculate();
    if (!result) return;
    const { isCurrent } = await ask("current", { name: this.file.name, digest: result.digest });
    if (!isCurrent && result === this.calculation.result) this.#calculate();
  }

  #calculate() {
    if (this.file.hasEditsUnderWay) return;
    this.element.dataset.result = "coming";
    this.toolbar.allowDownloads(true);
    this.calculation.start();
  }

  #pause(text) {
    this.calculation.stop();
    this.element.dataset.result = "none";
    this.toolbar.allowDownloads(false);
    this.verdict.showPause(text);
  }

  async #showOutcome(outcome) {
    const problems = outcome.problems ?? [];
    this.form.showOutcome(outcome);
    this.text.showProblems(problems);
    this.toolbar.allowDownloads(!outcome.problems);
    if (outcome.problems) {
      this.verdict.showProblems(problems, (problem) => this.#placeOf(problem));
      this.element.dataset.result = "refused";
      return;
    }
    this.verdict.showResult(outcome);
    await this.#frame.show(outcome.report);
    if (this.calculation.result !== outcome) return;
    this.element.dataset.digest = outcome.digest;
    this.element.dataset.result = "current";
  }

  #placeOf(problem) {
    return this.form.rowOf(problem)?.fullLabel || (problem.line ? word("line", { number: problem.line }) : "");
  }

  #goToProblem(problem) {
    const row = this.form.rowOf(problem);
    if (row?.fullLabel && (this.element.dataset.pane !== "text" || !problem.line)) {
      this.tabs.choose("form");
      row.focus();
    } else {
      this.tabs.choose("text");
      this.text.goTo(problem.line);
    }
  }

  #goToValue(anchor) {
    this.tabs.choose("report");
    this.#frame.goTo(anchor);
  }

  async #waive({ code, title, finding, advice }) {
    const paragraphs = [finding, advice, word("waive.warning")];
    const reason = await askForText({
      title: `${word("failed-check")} ${title}`,
      paragraphs,
      label: word("waive.reason"),
      confirm: word("waive.confirm"),
    });
    if (reason) this.file.edit({ action: "type", path: ["accept", code], text: reason });
  }

  /** By the key's place and not its letter, so that the shortcuts work in a Ukrainian layout too. */
  #takeKey(event) {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.target.closest("dialog")) return;
    const code = /^[a-z]$/i.test(event.key) ? `Key${event.key.toUpperCase()}` : event.code;
    if (code === "KeyZ" && !event.shiftKey) this.file.undo();
    else if (code === "KeyZ" || code === "KeyY") this.file.redo();
    // Every edit is saved already, and the browser would offer to save the page.
    else if (code !== "KeyS") return;
    event.preventDefault();
  }
}
