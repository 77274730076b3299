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

  #head = "";

  /** Only what differs is replaced, so the reader's place stays and little has to be laid out again. */
  async show(html) {
    const page = await this.#page;
    // The head holds a font, which is slow to parse and the same from one edit to the next.
    const bodyStart = html.indexOf("</head>");
    if (html.slice(0, bodyStart) !== this.#head) {
      this.#head = html.slice(0, bodyStart);
      const head = parsed(this.#head);
      page.documentElement.lang = head.documentElement.lang;
      makeEqual(page.querySelector("style"), head.querySelector("style"));
    }
    makeEqual(page.body, parsed(`<!DOCTYPE html>${html.slice(bodyStart)}`).body);
  }

  async goTo(anchor) {
    const page = await this.#page;
    page.location.replace(`${page.location.pathname}#${anchor}`);
    page.getElementById(anchor)?.scrollIntoView();
  }
}

function parsed(html) {
  return new DOMParser().parseFromString(html, "text/html");
}

function makeEqual(shown, wanted) {
  if (shown.isEqualNode(wanted)) return;
  if (!shown.hasChildNodes() || !shown.cloneNode().isEqualNode(wanted.cloneNode())) {
    shown.replaceWith(wanted);
    return;
  }
  const shownChildren = [...shown.childNodes];
  const wantedChildren = [...wanted.childNodes];
  shownChildren.forEach((child, index) =>
    index < wantedChildren.length ? makeEqual(child, wantedChildren[index]) : child.remove(),
  );
  shown.append(...wantedChildren.slice(shownChildren.length));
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
