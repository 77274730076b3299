// The page's words. They come from the same catalogues as those of the reports.

let catalogue = {};

export function setWords(words) {
  catalogue = words;
}

export function word(key, blanks = {}) {
  return catalogue[key].replace(/\{(\w+)\}/g, (_, name) => blanks[name]);
}

/** The program's errors are written to follow a file's name and line, so they start in lower case. */
export function sentence(text) {
  return /^\p{Ll}+[ ,:;]/u.test(text) ? text[0].toUpperCase() + text.slice(1) : text;
}
