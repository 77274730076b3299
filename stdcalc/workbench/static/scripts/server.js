// Talking to the workbench's server.

import { recall, remember } from "./storage.js";
import { setWords, word } from "./words.js";

const NO_TOKEN = 401;
const FORGOTTEN = 410;
const MEGABYTE = 2 ** 20;

/** The server has stopped, or has been started again with another token. */
export class Unreachable extends Error {}

/** The server has dropped from its memory what was asked about. */
export class Forgotten extends Error {}

/** The folder, the language and the limits, once `connect` has run. */
export const settings = { language: recall("language") ?? "" };

let token = new URLSearchParams(location.search).get("token");

export async function connect(language = settings.language) {
  Object.assign(settings, await (await send("words", "{}", { language })).json());
  setWords(settings.words);
  remember(`token ${settings.folder}`, token);
}

/** A tab that has outlived its server takes the token from a tab that the next server of this folder has opened. */
function takeNewerToken() {
  const newer = recall(`token ${settings.folder}`);
  if (!newer || newer === token) return false;
  token = newer;
  history.replaceState(null, "", `?token=${token}${location.hash}`);
  return true;
}

async function send(route, body, query = {}, signal = undefined) {
  const address = `api/${route}?${new URLSearchParams({ language: settings.language, ...query })}`;
  let response;
  try {
    response = await fetch(address, { method: "POST", body, signal, headers: { "X-Stdcalc-Token": token } });
  } catch (error) {
    throw signal?.aborted ? error : new Unreachable(word("unreachable"));
  }
  if (response.ok) return response;
  if (response.status === NO_TOKEN) {
    if (takeNewerToken()) return send(route, body, query, signal);
    throw new Unreachable(word("restarted"));
  }
  const { error } = await response.json();
  throw response.status === FORGOTTEN ? new Forgotten(error) : new Error(error);
}

export async function ask(route, question = {}) {
  return (await send(route, JSON.stringify(question))).json();
}

export async function askForFile(route, question) {
  return (await send(route, JSON.stringify(question))).blob();
}

export async function upload(route, file, limit, query = {}) {
  // The server refuses it too, but a browser that is still sending does not hear why.
  if (file.size > limit) throw new Error(word("file-too-large", { name: file.name, megabytes: limit / MEGABYTE }));
  return (await send(route, file, { name: file.name, ...query })).json();
}

/** Long work. Its progress comes line by line, and aborting `signal` stops it on the server. */
export async function work(route, question, { signal, onProgress } = {}) {
  const response = await send(route, JSON.stringify(question), {}, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const { value, done } = await reader.read().catch((error) => {
      if (signal?.aborted) throw error;
      return { done: true };
    });
    if (done) throw new Unreachable(word("unreachable"));
    const lines = (unfinished + value).split("\n");
    unfinished = lines.pop();
    for (const news of lines.map((line) => JSON.parse(line))) {
      if ("result" in news) return news.result;
      if ("error" in news) throw new Error(news.error);
      onProgress?.(news);
    }
  }
}
