// The arrow keys move a number by one in its last digit, and with Shift by ten.

const LEADING_NUMBER = /^([-−+]?)(\d+(?: \d{3})*)(?:([.,])(\d+))?/;
const MOST_DIGITS = 15;

/** The text with its number moved, in the way that it was written; null if it starts with none. */
function nudged(text, steps) {
  const found = LEADING_NUMBER.exec(text);
  if (!found) return null;
  const [written, sign, whole, point, fraction = ""] = found;
  const digits = whole.replaceAll(" ", "") + fraction;
  if (digits.length > MOST_DIGITS) return null;
  const isNegative = sign === "-" || sign === "−";
  const moved = (isNegative ? -Number(digits) : Number(digits)) + steps;
  const movedDigits = String(Math.abs(moved)).padStart(fraction.length + 1, "0");
  const cut = movedDigits.length - fraction.length;
  const movedWhole = movedDigits.slice(0, cut);
  const grouped = whole.includes(" ") ? movedWhole.replace(/\B(?=(\d{3})+$)/g, " ") : movedWhole;
  return (moved < 0 ? "-" : "") + grouped + (point ?? "") + movedDigits.slice(cut) + text.slice(written.length);
}

export function nudgeOnArrows(input) {
  input.addEventListener("keydown", (event) => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const text = direction && nudged(input.value || input.placeholder, direction * (event.shiftKey ? 10 : 1));
    if (!text) return;
    event.preventDefault();
    input.value = text;
    input.dispatchEvent(new Event("input"));
  });
}
