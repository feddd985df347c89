// A card's words. Its front asks for a prediction, and its back gives the answer.
import { make, prose } from "../common/elements.js";
import { stands } from "./predictions.js";

/** @import { Card, Face, Term } from "./types.js" */
/** @import { Prediction } from "./predictions.js" */

/**
 * @param {Card} card
 * @param {Face} face
 * @param {Prediction} prediction
 * @param {(answer: string) => void} onChoose
 */
export function faceOf(card, face, prediction, onChoose) {
  const words = face.paragraphs.map(paragraph);
  if (card.question && face.side === "front") return [...words, question(card, prediction, onChoose)];
  if (card.question && face.side === "back") return [verdict(card, prediction), ...words];
  return words;
}

/** @param {{lead: string, text: string}} paragraph */
export function paragraph({ lead, text }) {
  return make("p", {}, ...(lead ? [make("b", {}, lead), " "] : []), prose(text));
}

/**
 * @param {Card} card
 * @param {Prediction} prediction
 * @param {(answer: string) => void} onChoose
 */
function question(card, prediction, onChoose) {
  const note = make("small", { role: "status" });
  const choose = (/** @type {string} */ answer) => {
    onChoose(answer);
    if (stands(prediction)) note.textContent = `You have seen the answer, so your prediction stays: ${prediction.answer}`;
  };
  const choices = card.answers.map((answer) => {
    const checked = answer === prediction.answer;
    const radio = make("input", { type: "radio", name: "prediction", checked, onchange: () => choose(answer) });
    return make("label", {}, radio, make("span", {}, prose(answer)));
  });
  const asked = make("legend", {}, make("b", {}, "Predict:"), " ", prose(card.question));
  return make("fieldset", {}, asked, ...choices, note);
}

/**
 * @param {Card} card
 * @param {Prediction} prediction
 */
function verdict(card, { answer }) {
  const lines = [make("div", {}, prose(card.question)), make("b", {}, prose(card.right))];
  if (answer) lines.push(make("div", {}, answer === card.right ? "✓ As you predicted." : `✗ You predicted: ${answer}`));
  return make("div", { className: "jd-answer" }, ...lines);
}

/**
 * The card's glossary terms. Each opens its meaning in place.
 * @param {Term[]} terms
 * @param {((term: Term) => string) | undefined} addressOf
 */
export function glossaryOf(terms, addressOf) {
  const meanings = terms.map((term) => {
    const more = addressOf ? [" ", make("a", { href: addressOf(term), target: "_blank" }, "In the glossary")] : [];
    return make("p", { hidden: true }, make("b", {}, `${term.title}.`), " ", term.plain, ...more);
  });
  const names = terms.map((term, chosen) => {
    const onclick = () => {
      meanings.forEach((meaning, each) => {
        meaning.hidden = each !== chosen || !meaning.hidden;
        names[each].ariaExpanded = String(!meaning.hidden);
      });
      meanings[chosen].scrollIntoView({ block: "nearest" });
    };
    return make("button", { type: "button", className: "jd-term", ariaExpanded: "false", onclick }, term.title.split(",")[0]);
  });
  return terms.length ? [make("div", {}, "Glossary:", ...names), ...meanings] : [];
}
