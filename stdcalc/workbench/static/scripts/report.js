// The report, exactly as `stdcalc report` writes it for a screen, in a frame where no script can run.

import { make } from "./dom.js";
import { offerFiles } from "./places.js";
import { word } from "./words.js";

export class ReportFrame {
  element = make("iframe.report", {
    title: word("tab.report"),
    sandbox: "allow-same-origin allow-downloads",
    src: "static/report.html",
  });

  #page = new Promise((resolve) => {
    this.element.addEventListener("load", () => resolve(takingDrops(this.element.contentDocument)), { once: true });
  });

  /** Only the body is replaced, so the reader's place stays and nothing blinks. */
  async show(html) {
    const page = await this.#page;
    const report = new DOMParser().parseFromString(html, "text/html");
    const style = page.querySelector("style");
    const styleText = report.querySelector("style").textContent;
    if (style.textContent !== styleText) style.textContent = styleText;
    page.documentElement.lang = report.documentElement.lang;
    const top = page.documentElement.scrollTop;
    page.body.replaceWith(report.body);
    if (top) page.documentElement.scrollTop = top;
  }

  async goTo(anchor) {
    const page = await this.#page;
    page.location.replace(`${page.location.pathname}#${anchor}`);
    page.getElementById(anchor)?.scrollIntoView();
  }
}

/** Otherwise the browser would open a file that is dropped on the report. */
function takingDrops(page) {
  page.addEventListener("dragover", (event) => event.preventDefault());
  page.addEventListener("drop", (event) => {
    event.preventDefault();
    offerFiles([...event.dataTransfer.files]);
  });
  return page;
}
