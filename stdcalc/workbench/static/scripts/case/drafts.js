// Edits that are not in the file yet. The browser keeps them through a reload, a closed tab and a stopped server.

import { settings } from "../server.js";
import { keysStartingWith, recall, remember } from "../storage.js";

const thisPage = crypto.randomUUID();
const pageBeforeReload = recall("page", "sessionStorage");
remember("page", thisPage, "sessionStorage");
// The browser holds this lock for as long as the page lives, which tells other tabs that its drafts are not theirs.
navigator.locks.request(thisPage, () => new Promise(() => {}));

function prefix(name) {
  return `draft ${JSON.stringify([settings.folder, name])} `;
}

/** Tells whether it was kept. Null drops the draft. */
export function keepDraft(name, draft) {
  return remember(prefix(name) + thisPage, draft);
}

/** This page's draft of the case, or else one that a page which is gone has left. It becomes this page's. */
export async function takeDraft(name) {
  const { held } = await navigator.locks.query();
  const pages = keysStartingWith(prefix(name)).map((key) => key.slice(prefix(name).length));
  const own = [thisPage, pageBeforeReload].find((page) => pages.includes(page));
  const page = own ?? pages.find((each) => !held.some((lock) => lock.name === each));
  if (!page) return null;
  const draft = recall(prefix(name) + page);
  if (page !== thisPage && keepDraft(name, draft)) remember(prefix(name) + page, null);
  return draft;
}
