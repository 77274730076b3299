// The first page: the cases in the folder, the examples, and the way to verify a report.

import { button, chooseFiles, fill, make } from "./dom.js";
import { telling } from "./notices.js";
import { addressOfCase, offerFiles, openCase } from "./places.js";
import { ask, settings } from "./server.js";
import { word } from "./words.js";

const CASES_SHOWN_AT_FIRST = 6;

const start = telling(async (name) => openCase((await ask("start", { name })).name));

export class HomeView {
  element = make("div.home");
  tools = [];

  async open() {
    fill(this.element, make("p.aside", {}, word("loading")));
    const { cases, procedures } = await ask("overview");
    fill(
      this.element,
      make("h1", {}, word("home.title")),
      make("p.lead", {}, word("home.lead"), " ", make("span.path", {}, settings.folder)),
      cases.length > 0 && make("section", {}, make("h2", {}, word("home.cases")), ...caseList(cases)),
      make("section", {}, make("h2", {}, word("home.new")), make("div.cards", {}, ...procedures.map(procedureCard))),
      make("section", {}, make("h2", {}, word("audit.title")), reportZone()),
    );
  }

  close() {}
}

function caseList(cases) {
  const list = make("ul.cases", {}, ...cases.slice(0, CASES_SHOWN_AT_FIRST).map(caseItem));
  const showAll = button(".link", word("home.all-cases", { count: cases.length }), () => {
    fill(list, ...cases.map(caseItem));
    list.children[CASES_SHOWN_AT_FIRST].firstChild.focus();
    showAll.remove();
  });
  return [list, cases.length > CASES_SHOWN_AT_FIRST && showAll];
}

function caseItem({ name, title, changed }) {
  const moment = new Date(changed * 1000).toLocaleString(settings.language, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const parts = [make("b", {}, title || name), make("span.aside", {}, name), make("span.aside", {}, moment)];
  return make("li", {}, make("a", { href: addressOfCase(name) }, ...parts));
}

function procedureCard({ name, title, question, examples }) {
  const items = examples.map((example) => {
    const choose = button(".link", example.title || example.name, () => start(example.name), {
      lang: example.language,
    });
    choose.dataset.example = example.name;
    return make("li", {}, choose, make("small", {}, example.name));
  });
  const summary = make("summary", {}, word("home.examples", { count: examples.length }));
  return make(
    "article.card",
    {},
    make(
      "h3",
      {},
      button(".start", title, () => start(name), { "data-procedure": name }),
    ),
    make("p", {}, question),
    items.length > 0 && make("details", {}, summary, make("ul", {}, ...items)),
  );
}

export function reportZone() {
  const choose = button("", word("choose-file"), () => chooseFiles(".pdf", offerFiles));
  return make("div.zone", {}, make("p", {}, word("audit.drop")), choose);
}
