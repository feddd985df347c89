// A lesson in an exported file, which holds the view of every stop.
import { make } from "../common/elements.js";
import { Lesson } from "../lessons/lesson.js";

/** @import { Changes, Outline, CardView } from "../lessons/types.js" */

/**
 * @param {HTMLElement} element
 * @param {{outline: Outline, views: Record<string, CardView>[]}} data each card's views by stop, its start under ""
 */
export default function (element, { outline, views }) {
  const known = (/** @type {number} */ card, /** @type {Changes} */ changes) => views[card][stopIn(changes)];
  const lesson = new Lesson(element, outline, {
    views: { known, load: (card, changes) => Promise.resolve(known(card, changes)) },
    plotly: Reflect.get(globalThis, "Plotly"),
    settled: keepInAddress,
  });
  const note = make("small", {}, "The runs in this file were computed ahead.");
  lesson.slot("head").append(make("b", {}, outline.title), note);

  function followAddress() {
    const query = new URLSearchParams(location.hash.slice(1));
    const number = query.get("card") === "summary" ? Infinity : Math.trunc(Number(query.get("card"))) || 1;
    const card = Math.min(Math.max(number - 1, 0), lesson.last);
    const slider = outline.cards[card]?.slider;
    const stop = (slider && query.get(slider.name)) ?? "";
    lesson.open(card, slider?.stops.includes(stop) ? { [slider.name]: stop } : {});
  }

  /**
   * @param {number} card
   * @param {Changes} changes
   */
  function keepInAddress(card, changes) {
    const query = new URLSearchParams({ card: lesson.card ? String(card + 1) : "summary", ...changes });
    try {
      history.replaceState(null, "", `${location.href.split("#")[0]}#${query}`);
    } catch {
      // A course page may show the file in a frame that has no address of its own.
    }
  }

  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => lesson.stage.redraw());
  addEventListener("hashchange", followAddress);
  followAddress();
}

/** @param {Changes} changes */
function stopIn(changes) {
  return Object.values(changes)[0] ?? "";
}
