// The strip that is always in view: the verdict and the key results, or why there are none.

import { button, fill, make } from "../dom.js";
import { sentence, word } from "../words.js";

const MOST_PROBLEMS = 3;

export class Verdict {
  #body = make("div.body", { role: "status" });
  #progress = make("progress", { max: 1, "aria-label": word("calculating") });
  #doing = make("span");
  #shown = [];
  #before = [];

  /** `actions` are stop, calculate, goToValue, goToProblem and waive. */
  constructor(actions) {
    this.actions = actions;
    this.running = make(
      "div.running",
      { hidden: true },
      this.#doing,
      this.#progress,
      button("", word("stop"), actions.stop),
    );
    this.element = make("section.verdict", {}, this.#body, this.running);
  }

  /** The results that the coming ones are set against. */
  rememberResults() {
    this.#before = this.#shown;
  }

  showProgress({ progress, waiting }) {
    this.running.hidden = false;
    // What was wrong before is not what this calculation is about.
    if (["problem", "none"].includes(this.element.dataset.tone)) fill(this.#body);
    const percent = progress === null ? "" : ` ${Math.floor(100 * progress)} %`;
    this.#doing.textContent = waiting ? word("waiting") : word("calculating") + percent;
    if (progress === null) this.#progress.removeAttribute("value");
    else this.#progress.value = progress;
  }

  showResult({ verdict, keyResults, checks }) {
    this.#shown = keyResults;
    const line = verdict.tone ? verdict.line : word("no-verdict");
    const qualifiers = verdict.qualifiers.map((text) => make("p.qualifier", {}, text));
    const results = make("div.results", {}, ...keyResults.map((result) => this.#result(result)));
    this.#show(
      verdict.tone,
      make("p.line", {}, line),
      ...qualifiers,
      results,
      ...checks.map((check) => this.#check(check)),
    );
  }

  showProblems(problems, labelOf) {
    const items = problems.slice(0, MOST_PROBLEMS).map((problem) => {
      const label = labelOf(problem);
      const link = label && button(".link", label, () => this.actions.goToProblem(problem));
      return make("li", {}, link, label && ": ", ...problemParts(problem, !label));
    });
    const rest = problems.length - items.length;
    if (rest > 0) items.push(make("li.aside", {}, word("more-problems", { count: rest })));
    this.#show("problem", make("p.line", {}, word("no-result")), make("ul", {}, ...items));
  }

  showPause(text) {
    this.#show(
      "none",
      make("div.pause", {}, make("p.line", {}, text), button("", word("calculate"), this.actions.calculate)),
    );
  }

  #show(tone, ...parts) {
    this.running.hidden = true;
    fill(this.#doing);
    this.element.dataset.tone = tone;
    fill(this.#body, ...parts);
  }

  #result({ name, title, value, isMissed, anchor }) {
    const before = this.#before.find((earlier) => earlier.name === name)?.value ?? value;
    const result = button(".result", "", () => this.actions.goToValue(anchor), { title, "data-result": name });
    const was = before !== value && make("small", {}, word("was", { value: before }));
    result.append(make("span", {}, title), make(isMissed ? "b.missed" : "b", {}, value), was || "");
    return result;
  }

  #check(check) {
    const title = button(".link", check.title, () => this.actions.goToValue(check.anchor));
    const waive = button("", word("waive"), () => this.actions.waive(check));
    return make("div.check", {}, make("p", {}, word("failed-check"), " ", title), waive);
  }
}

/** The later lines of a problem quote a formula and point into it, so their characters must line up. */
export function problemParts({ place, text }, isSentence = true) {
  const [first, ...quoted] = (place ? `${place}: ${text}` : text).split("\n");
  return [isSentence ? sentence(first) : first, quoted.length > 0 && make("samp", {}, quoted.join("\n"))];
}
