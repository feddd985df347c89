// What outline.py and card_view.py send, and what a lesson asks of whoever hosts it.

/**
 * The settings that differ from a card's start, spelled as in a URL.
 * @typedef {Record<string, string>} Changes
 */

/**
 * @typedef {object} Term
 * @property {string} key
 * @property {string} title
 * @property {string} plain
 */

/**
 * @typedef {object} Track
 * @property {string} name the setting's
 * @property {string} label
 * @property {string} help
 * @property {string} none what the stop "none" is called
 * @property {string[]} stops
 * @property {string} start
 * @property {string} [mark] where the card turns over
 */

/**
 * @typedef {object} Card
 * @property {string} title
 * @property {string} question
 * @property {string[]} answers
 * @property {string} right
 * @property {Track & {mark: string} | null} slider
 * @property {Term[]} terms
 * @property {boolean} ofSignals whether its settings are the Signals page's, and not the playground's
 * @property {Record<string, string>} start every setting
 */

/**
 * @typedef {object} Outline
 * @property {string} title
 * @property {Card[]} cards
 */

/**
 * @typedef {object} Face
 * @property {"front" | "back" | "elsewhere" | "exception"} side
 * @property {{lead: string, text: string}[]} paragraphs
 */

/**
 * @typedef {object} Picture
 * @property {string} name
 * @property {string} title
 * @property {number} share of the room
 * @property {string} legend HTML that the server wrote
 * @property {any} drawing
 * @property {string[]} [parts] of the picture of signals
 */

/**
 * All that a card shows at one setting of its slider.
 * @typedef {object} CardView
 * @property {Face} face
 * @property {Picture[]} pictures
 * @property {boolean} stacked
 * @property {string[]} failures
 */

/**
 * Where views come from. Cards are counted from 0.
 * @typedef {object} Views
 * @property {(card: number, changes: Changes) => CardView | undefined} known
 * @property {(card: number, changes: Changes) => Promise<CardView>} load
 * @property {(wanted: [number, Changes][]) => void} [prepare] those that may soon be asked for, likeliest first
 */

/**
 * @typedef {object} Host
 * @property {Views} views
 * @property {any} plotly the library, or a promise of it
 * @property {(card: number, changes: Changes) => void} settled the visitor has come to rest here
 * @property {(turned: boolean) => void} [turned]
 * @property {() => boolean} [takeStep] may use up a press of the clicker
 * @property {() => void} [newProblem]
 * @property {(term: Term) => string} [termAddress]
 * @property {{before?: Way, after?: Way}} [ways] out of the lesson, at its two ends
 * @property {boolean} [presenting]
 * @property {number} [scale] of the charts' type and lines
 */

/** @typedef {{label: string, go: () => void}} Way */

export {};
