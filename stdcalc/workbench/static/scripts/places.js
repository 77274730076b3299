// The address says which view is shown, so that a reload and the browser's Back button work.

export const AUDIT = "#verify";

export function addressOfCase(name) {
  return `#${new URLSearchParams({ case: name })}`;
}

export function caseInAddress() {
  return new URLSearchParams(location.hash.slice(1)).get("case");
}

export function openCase(name) {
  location.hash = addressOfCase(name);
}

/** As if they had been dropped on the page. */
export function offerFiles(files) {
  dispatchEvent(new CustomEvent("files-chosen", { detail: files }));
}
