// The first screen: two double exposures, and a slider that takes some of one away from the other.
import { html } from "../pictures/map/markup.js";
import { Blend } from "./blends.js";
import { play } from "./motion.js";

/** @import { Exhibit } from "./exhibit.js" */

/** Of the first picture in each blend. The slider's value is the second blend's weight, and the first has the rest. */
const SHARES = [0.6, 0.4];
/** The values at which one picture cancels. */
const CLEAR = [1, 0].map((share) => (SHARES[0] - share) / (SHARES[0] - SHARES[1]));
const NEAR = 0.2;
const [LEAST, MIDDLE, MOST] = [-3.2, 0.5, 4.4];
const ASK = "Two double exposures. Slide to take one away from the other.";

/**
 * @param {Exhibit} exhibit
 * @param {HTMLElement} stage
 */
export function byHand(exhibit, stage) {
  const pair = exhibit.pictures.slice(0, 2);
  const blends = SHARES.map((share) => new Blend(pair, "A double exposure").show([share, 1 - share]));
  const result = new Blend(blends.map(({ pixels }) => pixels), "What is left");
  const captions = blends.map(() => html("figcaption"));
  const [left, right] = blends.map(({ canvas }, i) => html("figure", {}, canvas, captions[i]));
  const range = { type: "range", min: LEAST, max: MOST, step: 0.02, value: MIDDLE };
  const slider = html("input", { ...range, "aria-label": "Take one away from the other" });
  const next = exhibit.next();
  const found = new Set();
  let isTouched = false;
  stage.append(html("div", { class: "jd-show-hand" }, left, result.canvas, right, slider));
  exhibit.offer(next);

  const nearest = () => CLEAR.find((value) => Math.abs(value - slider.valueAsNumber) < NEAR);

  /** @param {number} value */
  function moveTo(value) {
    slider.valueAsNumber = value;
    const weights = [1 - slider.valueAsNumber, slider.valueAsNumber];
    result.show(weights);
    captions.forEach((caption, i) => {
      caption.textContent = weights[i] < 0 ? "Take some away" : weights[i] > 1 ? "Keep this" : ["One", "The other"][i];
    });
  }

  /** @param {number} value */
  function slideTo(value) {
    isTouched = true;
    moveTo(value);
    const clear = nearest();
    const isPast = slider.valueAsNumber < CLEAR[0] || slider.valueAsNumber > CLEAR[1];
    if (clear === undefined) return exhibit.say(isPast ? "Too far! A ghost appears. Slide back a little." : ASK);
    found.add(clear);
    next.classList.add("jd-show-main");
    const praise = found.size > 1 ? "You found both pictures! Next, try four." : "One picture vanished! Now slide the other way.";
    exhibit.say(praise, "found");
  }

  const settle = () => slideTo(nearest() ?? slider.valueAsNumber);
  slider.oninput = () => slideTo(slider.valueAsNumber);
  slider.onpointerdown = slider.onfocus = () => (isTouched = true);
  slider.onpointerup = settle;
  // People touch the picture before they see the slider.
  result.canvas.onpointerdown = ({ pointerId, clientX: from }) => {
    const start = slider.valueAsNumber;
    isTouched = true;
    result.canvas.setPointerCapture(pointerId);
    result.canvas.onpointermove = ({ clientX }) => slideTo(start + (clientX - from) * (MOST - LEAST) / slider.clientWidth);
  };
  result.canvas.onlostpointercapture = () => {
    result.canvas.onpointermove = null;
    settle();
  };

  /** Until someone comes, the slider sways, and stops short of each answer. */
  async function beckon() {
    for (let turn = 0; !isTouched && stage.isConnected; turn++) {
      const [from, to] = [slider.valueAsNumber, MIDDLE + 0.8 * (CLEAR[turn % 2] - MIDDLE)];
      await play(stage, 3500, (share) => isTouched || moveTo(from + share * (to - from)));
    }
  }

  exhibit.say(ASK);
  moveTo(MIDDLE);
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) beckon();
}
