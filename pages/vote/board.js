// What the projector shows beside the card: the QR code and the count, and after the reveal the bars.
import { make } from "../common/elements.js";

/**
 * @typedef {object} View
 * @property {import("./class_link.js").Invitation} invitation
 * @property {import("./class_link.js").Question | null} question
 * @property {import("./class_link.js").Poll | null} poll
 * @property {boolean} isElsewhere whether another tab has put its own card on the phones
 * @property {string} trouble
 */

const MARKUP = `<section class="jd-vote" aria-label="The class's vote">
  <button data-part="enlarge" title="Show the code as large as the screen">
    <img alt="QR code of the vote's address. Press to enlarge it.">
  </button>
  <p data-part="address"></p>
  <p data-part="count" role="status"></p>
  <ol data-part="bars" tabindex="0" aria-label="Votes for each answer"></ol>
  <p data-part="note" role="alert"></p>
  <div class="jd-vote-buttons">
    <button class="jd-button jd-primary" data-part="reveal" title="Close the vote and show the bars, as a clicker does.">Reveal</button>
    <button class="jd-button" data-part="resume" title="Put this card's question on the phones.">Ask this one</button>
    <button class="jd-button" data-part="again" title="Start a new round. This one stays in the tallies.">Vote again</button>
    <button class="jd-button" data-part="download" title="Download the tallies of all questions so far.">CSV</button>
    <button class="jd-button" data-part="end" title="End the vote, so that its code stops working.">End</button>
  </div>
</section>`;

export class Board {
  #place;
  #drawn = "";

  /**
   * @param {HTMLElement} place
   * @param {Record<string, () => void>} actions what each button does, by its data-part
   */
  constructor(place, actions) {
    this.#place = place;
    place.innerHTML = MARKUP;
    for (const [name, action] of Object.entries(actions)) this.#part(name).onclick = action;
  }

  /** @param {View} view */
  draw(view) {
    const description = JSON.stringify(view);
    if (description === this.#drawn) return;
    this.#drawn = description;
    const { invitation, question, poll, isElsewhere, trouble } = view;
    const counts = poll?.counts;
    const rows = question && counts?.length === question.answers.length
      ? question.answers.map((answer, index) => barRow(answer, index, counts, poll?.right === index))
      : [];
    this.#place.querySelector(".jd-vote")?.classList.toggle("jd-vote-revealed", rows.length > 0);
    this.#place.querySelector("img")?.setAttribute("src", invitation.qr);
    this.#part("address").replaceChildren(addressLink(invitation.address));
    this.#part("count").textContent = poll ? countText(poll.voters) : "";
    this.#part("bars").replaceChildren(...rows);
    this.#part("note").textContent = trouble || noteText(view);
    this.#part("reveal").hidden = !poll || Boolean(counts);
    this.#part("again").hidden = !counts || question?.right != null;
    this.#part("resume").hidden = !isElsewhere;
  }

  /** @param {string} name */
  #part(name) {
    return /** @type {HTMLElement} */ (this.#place.querySelector(`[data-part="${name}"]`));
  }
}

/** @param {number} voters */
export function countText(voters) {
  return voters === 1 ? "1 vote" : `${voters} votes`;
}

/**
 * The address as it is typed, with its code in bold and a place to break the line before "/vote".
 * @param {string} address
 */
export function addressLink(address) {
  const [, start, code] = address.replace(/^http:\/\//, "").match(/^(.*)\/vote\/(\w+)$/) ?? [];
  const end = make("span", {}, "/vote/", make("b", {}, code));
  return make("a", { href: address, target: "_blank" }, start, make("wbr"), end);
}

/** @param {View} view */
function noteText({ question, isElsewhere }) {
  if (isElsewhere) return "The phones show the card of another tab.";
  return question ? "" : "This card has no question. The phones wait for the next.";
}

/**
 * @param {string} answer
 * @param {number} index
 * @param {number[]} counts
 * @param {boolean} isRight
 */
function barRow(answer, index, counts, isRight) {
  const label = make("span", {}, make("b", {}, isRight ? "✓ " : `${String.fromCharCode(65 + index)} `), answer);
  const row = make("li", {}, label, make("i"), make("strong", {}, String(counts[index])));
  row.classList.toggle("jd-vote-right", isRight);
  row.style.setProperty("--share", String(counts[index] / Math.max(1, ...counts)));
  return row;
}
