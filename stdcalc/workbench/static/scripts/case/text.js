// The case as its YAML, with the numbers of its lines.

import { fill, make } from "../dom.js";
import { word } from "../words.js";

export class TextView {
  #numbers = make("div.numbers", { "aria-hidden": true });
  #area = make("textarea", { wrap: "off", spellcheck: false, "aria-label": word("tab.text") });
  #faultyLines = [];
  element = make("div.pane.text", { "data-pane": "text" }, this.#numbers, this.#area);

  constructor(file) {
    this.file = file;
    this.#area.oninput = () => {
      file.edit({ action: "text", text: this.#area.value });
      this.#number();
    };
    this.#area.onscroll = () => (this.#numbers.scrollTop = this.#area.scrollTop);
    // Typing here would replace the whole text, and with it an edit of the form that has not arrived.
    file.addEventListener("state", () => (this.#area.readOnly = file.isTextBehind));
  }

  update() {
    const area = this.#area;
    if (area.value !== this.file.text) {
      const caret = area.selectionStart;
      area.value = this.file.text;
      area.setSelectionRange(caret, caret);
    }
    this.#number();
  }

  showProblems(problems) {
    this.#faultyLines = problems.map((problem) => problem.line);
    this.#number();
  }

  goTo(line) {
    const start = this.#area.value.split("\n", Math.max(line - 1, 0)).reduce((sum, each) => sum + each.length + 1, 0);
    this.#area.setSelectionRange(start, start);
    this.#area.focus();
    this.#area.scrollTop = (line - 5) * parseFloat(getComputedStyle(this.#area).lineHeight);
  }

  #number() {
    const parts = [""];
    const count = this.#area.value.split("\n").length;
    for (let line = 1; line <= count; line++) {
      if (this.#faultyLines.includes(line)) parts.push(make("mark", {}, `${line}\n`), "");
      else parts[parts.length - 1] += `${line}\n`;
    }
    fill(this.#numbers, ...parts);
  }
}
