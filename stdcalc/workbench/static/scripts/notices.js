// Telling the user something, and asking for a line of text.

import { button, fill, make, newId, signButton } from "./dom.js";
import { sentence, word } from "./words.js";

const TOAST_MILLISECONDS = 12_000;

let toastTimer;

export function tell(text) {
  const toast = document.getElementById("toast");
  const hide = () => (toast.hidden = true);
  fill(toast, make("span", {}, sentence(text)), signButton("×", word("close"), hide));
  toast.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hide, TOAST_MILLISECONDS);
}

/** An action whose failure is told to the user. */
export function telling(action) {
  return async (...given) => {
    try {
      return await action(...given);
    } catch (error) {
      tell(error.message);
    }
  };
}

/** The text, or null if the user cancels. */
export function askForText({ title, paragraphs = [], label, value = "", confirm }) {
  const input = make("input", { id: newId(), value, required: true, autocomplete: "off" });
  const heading = make("h2", { id: newId() }, title);
  const dialog = make("dialog", { "aria-labelledby": heading.id });
  const onsubmit = (event) => {
    event.preventDefault();
    dialog.close("confirmed");
  };
  const actions = make(
    "div.actions",
    {},
    button("", word("cancel"), () => dialog.close()),
    make("button.primary", {}, confirm),
  );
  const texts = paragraphs.map((text) => make("p", {}, text));
  dialog.append(
    make("form", { onsubmit }, heading, ...texts, make("label", { htmlFor: input.id }, label), input, actions),
  );
  document.body.append(dialog);
  dialog.showModal();
  input.select();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "confirmed" ? input.value : null);
    };
  });
}
