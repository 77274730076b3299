// A dropped report: what `verify` finds, where a value comes from, and how it differs from a case.

import { asChoice, button, chooseFiles, fill, make, newId, setChoices } from "./dom.js";
import { reportZone } from "./home.js";
import { offerFiles } from "./places.js";
import { ReportFrame } from "./report.js";
import { ask, Forgotten, settings, upload, work } from "./server.js";
import { Tabs } from "./tabs.js";
import { sentence, word } from "./words.js";

const CERTIFICATES = ".pem,.crt,.cer,.der,.crl";
const TONES = { ok: "pass", warning: "caution", "not checked": "caution", failed: "fail" };

// The report and the trust roots, each as { file, key }. They outlive the view, for a change of language.
let report = null;
const roots = [];

export function isReport(file) {
  return /\.pdf$/i.test(file.name);
}

export function isCertificate(file) {
  return CERTIFICATES.split(",").some((suffix) => file.name.toLowerCase().endsWith(suffix));
}

async function sent(file) {
  return { file, key: (await upload("drop", file, settings.reportBytes)).key };
}

export class AuditView {
  static async take(file) {
    if (isReport(file)) {
      report = await sent(file);
      return;
    }
    if (/PRIVATE KEY-----/.test(await file.text())) throw new Error(word("audit.private-key", { name: file.name }));
    const root = await sent(file);
    if (!roots.some(({ key }) => key === root.key)) roots.push(root);
  }

  element = make("div.desk.audit");
  tools = [make("span.name", {}, report?.file.name ?? word("audit.title"))];
  #closing = new AbortController();
  #frame = new ReportFrame();

  async open() {
    if (!report) {
      this.element.className = "home";
      fill(this.element, make("h1", {}, word("audit.title")), reportZone(), this.#trust());
      return;
    }
    const conclusion = make(
      "section.verdict",
      { role: "status" },
      make("p.line", {}, word("audit.working")),
      make("progress"),
    );
    const findings = make("div.pane.findings", { "data-pane": "findings" });
    const reportPane = make("div.pane", { "data-pane": "report" }, this.#frame.element);
    this.tabs = new Tabs(this.element, { findings: word("tab.findings"), report: word("tab.report") });
    fill(this.element, conclusion, this.tabs.element, findings, reportPane);

    const found = await this.#work("verify");
    conclusion.dataset.tone = toneOf(found);
    conclusion.dataset.status = found.status;
    fill(conclusion, make("p.line.long", {}, found.sentence));
    fill(findings, make("ul", {}, ...found.findings.map(findingItem)), this.#trust());
    if (found.calculation) {
      findings.append(this.#follower(found.calculation), await this.#comparer());
      reportPane.prepend(make("p.caveat", {}, found.verified ? word("audit.from-trace") : word("audit.unproved")));
      await this.#frame.show(found.calculation.report);
    } else {
      fill(reportPane, make("p.caveat", {}, sentence(found.notShown ?? word("audit.no-trace"))));
    }
    findings.append(reportZone());
  }

  close() {
    this.#closing.abort();
  }

  async #work(route, question = {}) {
    const attempt = () => {
      const keys = { report: report.key, roots: roots.map(({ key }) => key) };
      return work(route, { ...keys, ...question }, { signal: this.#closing.signal });
    };
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Forgotten)) throw error;
      await Promise.all([report, ...roots].map(({ file }) => sent(file)));
      return attempt();
    }
  }

  #trust() {
    const names = roots.map(({ file }) => file.name).join(", ");
    return make(
      "section",
      {},
      make("h2", {}, word("audit.trust")),
      make("p.aside", {}, names ? word("audit.roots", { names }) : word("audit.no-roots")),
      button("", word("audit.add-root"), () => chooseFiles(CERTIFICATES, offerFiles, true)),
    );
  }

  #follower({ results, inputs }) {
    const choices = [...results, ...inputs].map(asChoice);
    return this.#chooser(word("audit.follow"), choices, "follow", (lines) =>
      lines.map(({ parts: [first, ...rest], isDetail }) =>
        isDetail ? make("p.detail", {}, first, ...rest) : make("p.value", {}, make("b", {}, first), ...rest),
      ),
    );
  }

  async #comparer() {
    const { cases } = await ask("overview");
    const choices = cases.map(asChoice);
    const section = this.#chooser(word("audit.compare"), choices, "compare", ({ groups, isAltered }) => [
      isAltered && make("p.problem", {}, word("audit.unproved")),
      groups.length === 0 && make("p", {}, word("audit.no-differences")),
      ...groups.flatMap(({ heading, rows }) => [make("h3", {}, heading), differences(rows)]),
    ]);
    section.hidden = cases.length === 0;
    return section;
  }

  /** A list to choose from, and below it the server's answer about the choice. */
  #chooser(title, choices, route, drawn) {
    const select = make("select", { id: newId() });
    const answer = make(`div.answer.${route}`, { "aria-live": "polite" });
    setChoices(select, [["", word("choose")], ...choices]);
    select.onchange = async () => {
      const name = select.value;
      fill(answer, name && make("progress"));
      if (!name) return;
      const failed = (error) => [make("p.problem", {}, sentence(error.message))];
      const elements = await this.#work(route, { name }).then(drawn, failed);
      if (select.value === name) fill(answer, ...elements);
    };
    return make("section", {}, make("h2", {}, make("label", { htmlFor: select.id }, title)), select, answer);
  }
}

function toneOf({ verified, hasDoubts }) {
  if (!verified) return "fail";
  return hasDoubts ? "caution" : "pass";
}

function findingItem({ state, heading, text }) {
  return make("li", { "data-tone": TONES[state] }, make("b", {}, heading), make("p", {}, sentence(text)));
}

function differences(rows) {
  const row = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const headings = ["", word("audit.in-report"), word("audit.in-case"), word("audit.change")];
  return make("table", {}, row("th", headings), ...rows.map((cells) => row("td", cells)));
}
