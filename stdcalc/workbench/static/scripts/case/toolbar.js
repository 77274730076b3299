// The case's name and whether it is saved, undo and redo, and the downloads.

import { button, fill, make, saveAs, signButton } from "../dom.js";
import { askForText, telling } from "../notices.js";
import { openCase } from "../places.js";
import { askForFile, Forgotten } from "../server.js";
import { sentence, word } from "../words.js";

export class Toolbar {
  /** Shown only while the case is not saved, with the ways out. */
  warning = make("div.unsaved", { role: "alert", hidden: true });

  #state = make("span.state");
  #warned = "";

  constructor(file, calculation) {
    this.file = file;
    this.calculation = calculation;
    this.stem = file.name.replace(/^.*\/|\.ya?ml$/gi, "");
    this.undo = signButton("↶", word("undo"), () => file.undo());
    this.redo = signButton("↷", word("redo"), () => file.redo());
    this.downloads = [
      this.#downloadButton("docx", word("download.docx")),
      this.#downloadButton("pdf", word("download.pdf")),
    ];
    const copy = button(".quiet", word("copy"), () => this.#saveCopy());
    this.elements = [
      make("span.name", { title: file.name }, file.name),
      this.#state,
      make("div.actions", {}, this.undo, this.redo, copy, ...this.downloads),
    ];
    file.addEventListener("state", () => this.#showState());
  }

  allowDownloads(isAllowed) {
    for (const each of this.downloads) each.disabled = !isAllowed;
  }

  #showState() {
    const { state, unsaved, history } = this.file;
    this.#state.dataset.state = state;
    this.#state.textContent = state === "unsaved" ? word("unsaved") : word("saved");
    this.undo.disabled = history.earlier.length === 0;
    this.redo.disabled = history.later.length === 0;
    this.warning.hidden = !unsaved;
    if (unsaved && unsaved.cause !== this.#warned) fill(this.warning, ...this.#waysOut(unsaved));
    this.#warned = unsaved?.cause;
  }

  #waysOut({ cause, isConflict, isOffline }) {
    const text = make("p", {}, make("b", {}, sentence(cause).replace(/\.?$/, ".")), " ", word("edits-kept"));
    if (isOffline) return [text];
    const download = () => saveAs(new Blob([this.file.text]), `${this.stem}.yaml`);
    return [
      text,
      button(".primary", word("keep-as-copy"), () => this.#saveCopy()),
      isConflict &&
        button(
          "",
          word("take-stored"),
          telling(() => this.file.takeStored()),
        ),
      !isConflict && button("", word("download.case"), download),
    ];
  }

  #saveCopy = telling(async () => {
    const value = word("copy.default", { name: this.stem });
    const name = await askForText({
      title: word("copy.title"),
      label: word("copy.name"),
      value,
      confirm: word("save"),
    });
    if (name) openCase(await this.file.saveCopy(name));
  });

  #downloadButton(kind, label) {
    const download = button(kind === "pdf" ? ".primary" : "", label, async () => {
      if (download.ariaBusy) return;
      download.ariaBusy = "true";
      await this.#download(kind);
      download.ariaBusy = null;
    });
    return download;
  }

  /** It waits for the calculation of the last edit, so the file is never that of an earlier case. */
  #download = telling(async (kind) => {
    const attempt = async () => {
      const result = await this.calculation.finished();
      if (!result) throw new Error(word("nothing-to-download"));
      saveAs(await askForFile("download", { digest: result.digest, kind }), `${this.stem}.${kind}`);
    };
    try {
      await attempt();
    } catch (error) {
      if (!(error instanceof Forgotten)) throw error;
      this.calculation.start();
      await attempt();
    }
  });
}
