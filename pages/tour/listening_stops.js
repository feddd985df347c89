// The first three stops: the recordings, the outputs, and the table that a window takes of each.
import { product, tableAt, unmixer } from "../pictures/map/geometry.js";
import { html, matrixColour } from "../pictures/map/markup.js";
import { drawCells } from "../pictures/map/tables.js";
import { Tracks, voiceKey } from "./tracks.js";

/** @import { Stage } from "./tour.js" */

/** @param {Stage} stage */
function microphones(stage) {
  const tracks = new Tracks("Microphone", stage);
  tracks.show(stage.data.mixing);
  return tracks;
}

/** @param {Stage} stage */
function outputs(stage) {
  const tracks = new Tracks("Output", stage);
  tracks.show(product(unmixer(stage.data.crossing), stage.data.mixing));
  return tracks;
}

/** @param {Stage} stage */
export function mixed(stage) {
  return html("div", { class: "jd-listening" }, microphones(stage).root, voiceKey());
}

/** @param {Stage} stage */
export function apart(stage) {
  const after = outputs(stage);
  after.showAmounts(unmixer(stage.data.crossing));
  const parts = Number((1 / after.crosstalk).toPrecision(1)).toLocaleString("en");
  const left = `At most about 1 part in ${parts} of an output's power still comes from the other voice. That is its crosstalk.`;
  const sides = html("div", { class: "jd-sides" }, microphones(stage).root, html("b", {}, "➜"), after.root);
  return html("div", { class: "jd-listening" }, sides, voiceKey(), html("p", { class: "jd-status" }, left));
}

/** @param {Stage} stage */
export function slidingWindow(stage) {
  const { sliding, windows, windowCount, crossing } = stage.data;
  const last = sliding.length - 1;
  const stepsAWindow = last / (windowCount - 1);
  const slider = html("input", { type: "range", max: last, "aria-label": "Where the window is" });
  slider.valueAsNumber = windows[0] * stepsAWindow;
  const sides = [microphones(stage), outputs(stage)];
  const tables = sides.map(() => html("div", { class: "jd-large-table" }));
  const root = html("div", { class: "jd-windowing", style: `--width: ${100 / windowCount}%; --colour: ${matrixColour(0)}` });

  const show = () => {
    const table = sliding[slider.valueAsNumber];
    root.style.setProperty("--left", `${100 * slider.valueAsNumber / stepsAWindow / windowCount}%`);
    tables[0].replaceChildren(drawCells(table), html("i"));
    tables[1].replaceChildren(drawCells(tableAt(table, crossing)), html("i"));
  };
  slider.oninput = show;
  for (const { wave } of sides.flatMap((side) => side.tracks)) {
    const drag = (/** @type {PointerEvent} */ event) => {
      const box = wave.getBoundingClientRect();
      slider.valueAsNumber = ((event.clientX - box.left) / box.width * windowCount - 0.5) * stepsAWindow;
      show();
    };
    wave.append(html("i", { class: "jd-frame jd-sliding" }));
    wave.onpointerdown = (event) => {
      wave.setPointerCapture(event.pointerId);
      drag(event);
    };
    wave.onpointermove = (event) => wave.hasPointerCapture(event.pointerId) && drag(event);
  }
  show();

  const key = html(
    "div",
    { class: "jd-table-key" },
    html("p", { class: "jd-key-diagonal" }, html("b", {}, "The diagonal"), ": how loud each of the two is."),
    html("p", { class: "jd-key-corners" }, html("b", {}, "The corners"), ": how much the two waves wiggle in step."),
  );
  const titled = ["The microphones' table", "The outputs' table"].map((title, side) =>
    html("figure", {}, html("figcaption", {}, title), tables[side])
  );
  const label = html("label", { class: "jd-unsaved" }, "Window", slider);
  root.append(sides[0].root, sides[1].root, label, titled[0], key, titled[1]);
  return root;
}
