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
    const names = this.cards.map((card) => JSON.stringify([outline.title, card.title, card.question]));
    this.keys = names.map((name, card) => {
      const twinsBefore = names.slice(0, card).filter((other) => other === name).length;
      return `jdcore prediction ${name} ${twinsBefore}`;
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
   * @param {number} card
   * @param {string} answer
   */
  choose(card, answer) {
    const { seen } = this.of(card);
    this.keep(card, { answer, seen, late: seen });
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
