// The last screen: the sensors on a mother's skin, and the two hearts that the library found in them.
import { button } from "../common/elements.js";
import { html, svg, through } from "../pictures/map/markup.js";
import { between, play } from "./motion.js";

/** @import { Exhibit } from "./exhibit.js" */

/**
 * Traces go from 0 to 1, and `seconds` is the time between two beats.
 * @typedef {{trace: number[], seconds: number}} Heart
 * @typedef {{sensors: number[][], mother: Heart, baby: Heart}} Hearts
 */

const HEART = "M50 92C22 70 4 52 4 31C4 4 40 0 50 26C60 0 96 4 96 31C96 52 78 70 50 92Z";

/**
 * @param {Exhibit} exhibit
 * @param {HTMLElement} stage
 */
export function heartbeats(exhibit, stage) {
  const { sensors, mother, baby } = exhibit.data.hearts;
  const belly = sensors[sensors.length - 1];
  const course = (/** @type {number[]} */ trace) => through(trace.map((value, i) => [i, 1000 * (1 - value)]));
  const frame = { viewBox: `0 -20 ${belly.length} 1040`, preserveAspectRatio: "none", class: "jd-show-trace" };
  const recorded = svg("svg", frame, ...sensors.map((trace) => svg("path", { d: course(trace) })));
  const lanes = Object.entries({ "Mother’s heartbeat": mother, "Baby’s heartbeat": baby }).map(([name, heart]) => {
    const path = svg("path", { d: course(belly) });
    const icon = svg("svg", { viewBox: "0 0 100 100", class: "jd-show-heart" }, svg("path", { d: HEART }));
    icon.style.animationDuration = `${heart.seconds}s`;
    return { path, heart, figure: html("figure", {}, html("figcaption", {}, icon, name), svg("svg", frame, path)) };
  });
  const first = html("figure", {}, html("figcaption", {}, "A simulated belly recording"), recorded);
  stage.append(html("div", { class: "jd-show-hearts" }, first, ...lanes.map(({ figure }) => figure)));

  const words = "The same trick finds a baby’s heartbeat in its mother’s.";
  exhibit.say(words);
  exhibit.offer(button("Find the baby’s heartbeat", async () => {
    exhibit.offer();
    exhibit.say(words, "finding");
    const isWatched = await play(stage, 2500, (share) => {
      for (const { path, heart } of lanes) path.setAttribute("d", course(between(belly, heart.trace, share)));
    });
    if (!isWatched) return;
    exhibit.say(words, "found");
    const links = exhibit.host.onward.map(([label, href]) => html("a", { href, class: "jd-show-main" }, label));
    exhibit.offer(...links);
    exhibit.words.focus();
  }, "jd-show-main"));
}
