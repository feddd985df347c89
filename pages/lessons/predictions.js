// What the visitor predicted on each card. It is kept in this browser, and sent nowhere.

/** @import { Outline } from "./types.js" */

/**
 * @typedef {object} Prediction
 * @property {string} [answer]
 * @property {boolean} [seen] whether the card has been turned over
 * @property {boolean} [late] whether the answer was chosen after that
 */

export class Predictions {
  /** @param {Outline} outline */
  constructor(outline) {
    this.cards = outline.cards;
    // Named by their words, so that they outlast a lecturer's reordering, but not a change of the question.
    const start = `jdcore prediction [${JSON.stringify(outline.title)},`;
    /** @type {Map<string, number>} */
    const twins = new Map();
    this.keys = this.cards.map((card) => {
      const name = `${JSON.stringify(card.title)},${JSON.stringify(card.question)}]`;
      const twinsBefore = twins.get(name) ?? 0;
      twins.set(name, twinsBefore + 1);
      return `${start}${name} ${twinsBefore}`;
    });
    /** @type {Map<number, Prediction>} those that the browser refused to store, which last until a reload */
    this.unstored = new Map();
  }

  /**
   * @param {number} card
   * @returns {Prediction}
   */
  of(card) {
    const { answer, seen, late } = this.unstored.get(card) ?? stored(this.keys[card]);
    return this.cards[card].answers.includes(answer ?? "") ? { answer, seen, late } : { seen };
  }

  /**
   * Once the answer has been seen, a prediction that was made in time stands.
   * @param {number} card
   * @param {string} answer
   */
  choose(card, answer) {
    const earlier = this.of(card);
    if (!stands(earlier)) this.keep(card, { answer, seen: earlier.seen, late: earlier.seen });
  }

  /** @param {number} card */
  noteSeen(card) {
    const prediction = this.of(card);
    if (!prediction.seen) this.keep(card, { ...prediction, seen: true });
  }

  forget() {
    this.cards.forEach((_, card) => this.keep(card, undefined));
  }

  /**
   * @param {number} card
   * @param {Prediction | undefined} prediction
   */
  keep(card, prediction) {
    try {
      if (prediction) localStorage.setItem(this.keys[card], JSON.stringify(prediction));
      else localStorage.removeItem(this.keys[card]);
      this.unstored.delete(card);
    } catch {
      this.unstored.set(card, prediction ?? {});
    }
  }
}

/** @param {Prediction} prediction */
export function stands({ answer, seen, late }) {
  return Boolean(answer && seen && !late);
}

/**
 * @param {string} key
 * @returns {Prediction}
 */
function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "{}") ?? {};
  } catch {
    return {};
  }
}
