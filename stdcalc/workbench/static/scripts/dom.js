// Making elements. A string only ever becomes a text node, so nothing from a case or a table can become markup.

/** `properties` are set on the element; those with a hyphen, and `role` and `list`, are attributes. */
export function make(tagAndClasses, properties = {}, ...children) {
  const [tag, ...classes] = tagAndClasses.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role" || name === "list") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children.filter(Boolean));
  return element;
}

export function button(classes, text, onclick, properties = {}) {
  return make(`button${classes}`, { type: "button", onclick, ...properties }, text);
}

/** A button that shows a sign, and has its name for a tooltip and for a screen reader. */
export function signButton(sign, name, onclick) {
  return button(".sign", sign, onclick, { title: name, "aria-label": name });
}

export function fill(parent, ...children) {
  const present = children.filter(Boolean);
  if (present.length > 0 || parent.hasChildNodes()) parent.replaceChildren(...present);
}

/** Setting even the same text would have the page laid out again. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** As `fill`, but an element that stays is not moved, so it keeps the focus and the caret. */
export function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
}

/** `choices` are pairs of a value and its label. An open list is left alone unless they have changed. */
export function setChoices(select, choices) {
  const written = JSON.stringify(choices);
  if (select.dataset.choices === written) return;
  select.dataset.choices = written;
  fill(select, ...choices.map(([value, label]) => make("option", { value }, label)));
}

/** A result, an input or a case as a choice: by its title, and by its name where that says more. */
export function asChoice({ name, title }) {
  return [name, title && title !== name ? `${title} (${name})` : name];
}

let idCount = 0;

export function newId() {
  return `element-${++idCount}`;
}

export function chooseFiles(accept, onFiles, multiple = false) {
  const input = make("input", { type: "file", accept, multiple });
  input.onchange = () => onFiles([...input.files]);
  input.click();
}

export function saveAs(blob, name) {
  const link = make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
