// A lesson's last card: each prediction beside what happened, and the same as text for a hand-in.
import { button, make, prose } from "../common/elements.js";

/** @import { Card, Outline } from "./types.js" */
/** @import { Prediction, Predictions } from "./predictions.js" */

/** @typedef {{card: Card, number: number} & Prediction} Row */

/**
 * @param {Outline} outline
 * @param {Predictions} predictions
 * @param {{open: (card: number) => void, print: () => void, startAgain: () => void}} actions
 */
export function summaryOf(outline, predictions, actions) {
  const rows = outline.cards.flatMap((card, index) =>
    card.question ? [{ card, number: index + 1, ...predictions.of(index) }] : []
  );
  const handIn = make("textarea", { readOnly: true, ariaLabel: "Your predictions as text", rows: 6 });
  handIn.value = asText(outline.title, rows);
  const told = make("span", { role: "status" });
  const copy = button("Copy", async () => (told.textContent = await copyFrom(handIn)));
  // It asks in the page, because a sandboxed frame shows no dialog.
  const clear = button("Clear", () => {
    const keep = button("Keep them", () => {
      told.replaceChildren();
      clear.focus();
    });
    told.replaceChildren("Clear your predictions for this lesson? ", button("Yes, clear", actions.startAgain), " ", keep);
    keep.focus();
  });
  const words = [
    make("p", {}, make("b", {}, tally(rows))),
    make("p", {}, "They are kept in this browser only. To hand them in, copy this text."),
    handIn,
    make("div", { className: "jd-buttons" }, copy, button("Print worksheet", actions.print), clear, told),
  ];
  const list = make("ol", { className: "jd-summary" }, ...rows.map((row) => entry(row, actions.open)));
  return { words, list };
}

/** @param {Row} row */
function mark({ card, answer, seen }) {
  if (!answer || !seen) return "";
  return answer === card.right ? "✓" : "✗";
}

/** @param {Row[]} rows */
function tally(rows) {
  const inTime = rows.filter((row) => row.answer && !row.late);
  const right = inTime.filter((row) => mark(row) === "✓").length;
  const open = inTime.filter((row) => !row.seen).length;
  const made = `Predictions made: ${inTime.length} of ${rows.length}. Right: ${right}.`;
  return open ? `${made} Not yet tested: ${open}.` : made;
}

/**
 * An answer is told only once its card has been turned over.
 * @param {Row} row
 */
function findings(row) {
  const late = row.late ? " (chosen after seeing the answer)" : "";
  return [
    `Predicted: ${row.answer ?? "nothing"}${late} ${mark(row)}`.trim(),
    `What happened: ${row.seen ? row.card.right : "not tested yet"}`,
  ];
}

/**
 * @param {Row} row
 * @param {(card: number) => void} open
 */
function entry(row, open) {
  const title = make("button", { type: "button", className: "jd-term", onclick: () => open(row.number - 1) }, row.card.title);
  const question = make("div", {}, title, " ", prose(row.card.question));
  const item = make("li", { value: row.number }, question, ...findings(row).map((text) => make("div", {}, text)));
  item.dataset.mark = mark(row);
  return item;
}

/**
 * @param {string} title
 * @param {Row[]} rows
 */
function asText(title, rows) {
  const cards = rows.map((row) => [`${row.number}. ${row.card.title}`, row.card.question, ...findings(row)].join("\n"));
  return [`${title}\n${tally(rows)}`, ...cards].join("\n\n");
}

/**
 * A page served over plain HTTP, as in a classroom, has no `navigator.clipboard`.
 * @param {HTMLTextAreaElement} field
 */
async function copyFrom(field) {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return "Copied.";
  } catch {
    return document.execCommand("copy") ? "Copied." : "The text is selected: copy it with your browser's menu.";
  }
}
