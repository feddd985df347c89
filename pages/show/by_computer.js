// The second screen: four pictures in four blends, which CJDi's sweeps take apart.
import { button } from "../common/elements.js";
import { html } from "../pictures/map/markup.js";
import { Blend } from "./blends.js";
import { between, play } from "./motion.js";

/** @import { Exhibit } from "./exhibit.js" */

/**
 * @typedef {object} Sweep
 * @property {number[][]} weights  Of the blends, in each output.
 * @property {number[][][]} tables  The outputs' correlations in a few patches.
 */

const FOUR = [0, 1, 2, 3];
/** Up to this crosstalk, an output looks like one picture. */
const CLEAN = 0.02;

/**
 * @param {Exhibit} exhibit
 * @param {HTMLElement} stage
 */
export function byComputer(exhibit, stage) {
  const number = exhibit.mixings++ % exhibit.data.mixings.length;
  const mixing = exhibit.data.mixings[number];
  const blends = mixing.map((shares) => new Blend(exhibit.pictures, "").show(shares).pixels);
  const outputs = FOUR.map((i) => new Blend(blends, `Picture ${i + 1}`).show(FOUR.map((j) => Number(i === j))));
  const cells = [0, 1, 2].map(() => FOUR.flatMap(() => FOUR.map(() => html("i"))));
  const tables = html("div", { class: "jd-show-tables" }, ...cells.map((table) => html("div", {}, ...table)));
  stage.append(html("div", { class: "jd-show-four" }, html("div", {}, ...outputs.map(({ canvas }) => canvas)), tables));
  const fillTables = (/** @type {number[]} */ all) => cells.flat().forEach((cell, i) => (cell.style.opacity = `${all[i]}`));

  // Asking ahead lets the tables show at once. A failure is told when the button is pressed.
  const asked = exhibit.host.sweeps(blends, number);
  asked.then(([start]) => fillTables(start.tables.flat(2)), () => {});

  async function run() {
    const sweeps = await asked.catch(() => exhibit.host.sweeps(blends, number));
    if (!stage.isConnected) return;
    exhibit.say("It sums up the blends in small tables, and empties their corners.");
    for (const [index, to] of sweeps.slice(1).entries()) {
      const from = sweeps[index];
      const change = Math.hypot(...FOUR.flatMap((i) => FOUR.map((j) => to.weights[i][j] - from.weights[i][j])));
      const isWatched = await play(stage, Math.min(100 + 900 * change, 3200), (share) => {
        outputs.forEach((output, i) => output.show(between(from.weights[i], to.weights[i], share)));
        fillTables(between(from.tables.flat(2), to.tables.flat(2), share));
      });
      if (!isWatched) return;
    }
    if (areApart(sweeps[sweeps.length - 1].weights, mixing)) {
      exhibit.say("All four! It never saw the originals. Mix again, and see.", "found");
    } else exhibit.say("Some of these photos are too alike to come apart. Try another.");
    Object.assign(start, { textContent: "Mix again", onclick: () => exhibit.show(exhibit.number) });
  }

  const start = button("Let the computer try", async () => {
    if (start.ariaDisabled) return;
    start.ariaDisabled = "true";
    await run().catch((error) => stage.isConnected && exhibit.say(error.message));
    start.ariaDisabled = null;
  }, "jd-show-main");
  exhibit.say("Four pictures in four blends. Nobody can undo this by hand.");
  exhibit.offer(start, exhibit.next());
}

/**
 * The exhibit made the blends, so it can mark the computer's work.
 * @param {number[][]} weights
 * @param {number[][]} mixing
 */
function areApart(weights, mixing) {
  return weights.every((row) => {
    const gains = FOUR.map((picture) => row.reduce((sum, weight, blend) => sum + weight * mixing[blend][picture], 0));
    return (Math.max(...gains) / Math.hypot(...gains)) ** 2 > 1 - CLEAN;
  });
}
