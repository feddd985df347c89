// The exhibit in a file of its own, which holds the sweeps of each mixing.
import { Exhibit } from "../show/exhibit.js";

/** @import { Sweep } from "../show/by_computer.js" */
/** @import { ExhibitData } from "../show/exhibit.js" */

/**
 * @param {HTMLElement} element
 * @param {ExhibitData & {ahead: Sweep[][], onward: string[][]}} data
 */
export default function (element, data) {
  const sweeps = (/** @type {unknown} */ _, /** @type {number} */ mixing) => Promise.resolve(data.ahead[mixing]);
  new Exhibit(element, data, { sweeps, takesPhotos: false, leave: "", onward: data.onward }).open();
}
