// The buttons that choose a pane. A wide window shows the report beside the others, and has no button for it.

import { button, make } from "./dom.js";

export class Tabs {
  /** `names` are the labels by the panes' names. The style sheet shows the pane that `desk` names. */
  constructor(desk, names) {
    this.desk = desk;
    this.buttons = Object.entries(names).map(([pane, name]) =>
      button(".tab", name, () => this.choose(pane), { "data-tab": pane }),
    );
    this.element = make("div.tabs", {}, ...this.buttons);
    this.choose(Object.keys(names)[0]);
  }

  choose(pane) {
    const isBeside = pane === "report" && this.buttons.at(-1).offsetParent === null;
    if (isBeside) return;
    this.desk.dataset.pane = pane;
    for (const each of this.buttons) each.setAttribute("aria-pressed", each.dataset.tab === pane);
  }
}
