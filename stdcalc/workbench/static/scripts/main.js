// Which view is shown, the choice of language, and files that are dropped anywhere on the page.

import { AuditView, isCertificate, isReport } from "./audit.js";
import { CaseView } from "./case/view.js";
import { button, fill, make } from "./dom.js";
import { HomeView } from "./home.js";
import { telling } from "./notices.js";
import { AUDIT, caseInAddress, openCase } from "./places.js";
import { connect, settings, upload } from "./server.js";
import { remember } from "./storage.js";
import { sentence, word } from "./words.js";

// A view has `element` and `tools`, `open()` and `close()`, and may have `takeFile(file)`.
let view;

function chosenView() {
  if (location.hash === AUDIT) return new AuditView();
  const name = caseInAddress();
  return name ? new CaseView(name) : new HomeView();
}

async function show() {
  view?.close();
  const shown = chosenView();
  view = shown;
  document.documentElement.lang = settings.language;
  document.title = "stdcalc";
  document.getElementById("brand").title = word("home");
  fill(document.getElementById("languages"), ...settings.languages.map(languageButton));
  fill(document.getElementById("tools"), ...shown.tools);
  fill(document.getElementById("view"), shown.element);
  try {
    await shown.open();
  } catch (error) {
    if (view !== shown) return;
    const back = make("a", { href: "#" }, word("home"));
    fill(document.getElementById("tools"));
    fill(
      document.getElementById("view"),
      make("div.failure", { role: "alert" }, make("p", {}, sentence(error.message)), back),
    );
  }
}

function languageButton([language, name]) {
  const choose = telling(async () => {
    await connect(language);
    remember("language", language);
    await show();
  });
  return button(".quiet", name, choose, { lang: language, "aria-pressed": language === settings.language });
}

const takeFiles = telling(async (files) => {
  for (const file of files) {
    if (isReport(file) || isCertificate(file)) {
      await AuditView.take(file);
      if (location.hash === AUDIT) show();
      else location.hash = AUDIT;
    } else if (/\.ya?ml$/i.test(file.name)) {
      openCase((await upload("attach", file, settings.fileBytes)).name);
    } else if (!(await view.takeFile?.(file))) {
      // It is not even sent, since it may be a private key.
      throw new Error(word("no-use-for-file", { name: file.name }));
    }
  }
});

function holdsFiles(event) {
  return event.dataTransfer.types.includes("Files");
}

addEventListener("dragover", (event) => holdsFiles(event) && event.preventDefault());
addEventListener("drop", (event) => {
  if (!holdsFiles(event) || event.defaultPrevented) return;
  event.preventDefault();
  takeFiles([...event.dataTransfer.files]);
});
addEventListener("files-chosen", (event) => takeFiles(event.detail));
addEventListener("hashchange", show);

await connect();
await show();
