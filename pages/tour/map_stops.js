// The four stops with a map: one table, two tables, the race, and alike voices.
import { Clock } from "../common/charts/draw/clock.js";
import { Player } from "../common/charts/draw/player.js";
import { isDiagonal, shearOfCurve, tableAt } from "../pictures/map/geometry.js";
import { legendEntry } from "../pictures/map/landscape.js";
import { html, matrixColour } from "../pictures/map/markup.js";
import { drawMarker, drawStar, placeAt } from "../pictures/map/paths.js";
import { VOICES } from "./tracks.js";
import { Workbench } from "./workbench.js";

/** @import { Place } from "../pictures/map/geometry.js" */
/** @import { Stage } from "./tour.js" */

const SHOW_MS = 2500;
const SWEEP_MS = 400;
const MIXED = 0.08; // the share of the wrong voice from which nobody would call an output separated

/**
 * A bench on which the visitor moves the ring.
 * @param {Stage} stage
 * @param {number} count  Of tables.
 * @param {(from: Place, share: number) => Place} shownWay  What "Show me" does.
 */
function byHand(stage, count, shownWay) {
  const { tables, reach, crossing } = stage.data;
  const bench = new Workbench(stage, { grabbable: true });
  bench.tables = tables.slice(0, count);
  bench.map.showGround({ tables: bench.tables, reach, truth: null, bare: true }, count > 1 ? [crossing] : []);
  bench.outputs.markWindows(count);
  const button = html("button", { class: "jd-unsaved" }, "Show me");
  button.onclick = () => {
    const from = bench.map.place;
    bench.map.root.dataset.moved = "";
    bench.animate(SHOW_MS, (share) => bench.show(shownWay(from, share)));
  };
  bench.controls.append(button);
  return bench;
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} share
 */
function between(from, to, share) {
  return from + Math.min(Math.max(share, 0), 1) * (to - from);
}

/**
 * A place on the first table's line, a turn and a shear away from the start.
 * @param {Stage} stage
 * @returns {Place}
 */
function onFirstLine({ data }) {
  const turn = data.start[0] + 55;
  return [turn, shearOfCurve(data.tables[0], turn)];
}

/** @param {Stage} stage */
export function oneTable(stage) {
  const [turn, shear] = onFirstLine(stage);
  const bench = byHand(stage, 1, (from, share) => [
    between(from[0], turn, 2 * share),
    between(from[1], shear, 2 * share - 1),
  ]);
  bench.onShow = () => {
    stage.memory.place = bench.map.place;
    if (!bench.diagonal[0]) {
      bench.say("The corners are not zero yet.");
    } else if (bench.outputs.areApart) {
      bench.say("Apart, but by luck: the table is just as diagonal all along the line. Slide on, and listen.");
    } else {
      const why = "The table is diagonal all along the line, so it cannot tell which place is the right one.";
      bench.say(`The table is diagonal, but the voices are still mixed! ${why}`, "bad");
    }
  };
  bench.show(stage.data.start);
  return bench.root;
}

/** @param {Stage} stage */
export function twoTables(stage) {
  const { tables, crossing } = stage.data;
  const bench = byHand(stage, 2, (from, share) => {
    const turn = between(from[0], crossing[0], share);
    return [turn, between(from[1], shearOfCurve(tables[0], turn), 5 * share)];
  });
  bench.onShow = () => {
    const [first, second] = bench.diagonal;
    if (first && second && bench.outputs.areApart) {
      const twice = "The other crossing gives the same two voices, in the other order.";
      bench.say(`Both tables are diagonal, and the voices are apart. Doing both at once is joint diagonalization. ${twice}`, "good");
    } else if (first || second) {
      bench.say(`Table ${first ? 1 : 2} is diagonal, but table ${first ? 2 : 1} says that this is not the place.`);
    } else {
      bench.say("Neither table is diagonal here.");
    }
  };
  const { place } = stage.memory;
  bench.show(place && isDiagonal(tableAt(tables[0], place)) ? place : onFirstLine(stage));
  return bench.root;
}

/** @param {Stage} stage */
export function race(stage) {
  const { tables, reach, race: paths } = stage.data;
  const bench = new Workbench(stage);
  bench.tables = tables;
  bench.map.showGround({ tables, reach, truth: null, bare: true });
  let [followed] = paths;
  let shown = 0;
  const show = (/** @type {number} */ sweep) => {
    shown = sweep;
    bench.map.showPaths(paths, sweep);
    bench.show(placeAt(followed, sweep));
    const ended = paths.filter(({ places }) => places.length - 1 <= sweep);
    const endings = ended.sort((a, b) => a.places.length - b.places.length).map(({ ending }) => ending);
    const racing = paths.filter((path) => !ended.includes(path)).map(({ label }) => label);
    if (racing.length) endings.push(`Still closing in: ${racing.join(", ")}.`);
    const sentence = sweep ? endings.join(" ") : "All three start at the ring, with the voices mixed.";
    bench.say(sentence, bench.outputs.areApart ? "good" : "plain");
  };

  const clock = new Clock();
  const last = Math.max(...paths.map(({ places }) => places.length)) - 1;
  clock.setSweeps(Array.from({ length: last + 1 }, (_, sweep) => sweep));
  clock.go(0);
  clock.subscribe(() => {
    const from = shown;
    const to = Math.min(clock.sweep, last);
    bench.animate(clock.playing && to > from ? SWEEP_MS : 1, (share) => show(between(from, to, share)));
  });
  const bar = html("div", { class: "jd-bar" });
  const player = new Player(bar, clock);
  stage.onLeave(() => {
    clock.pause();
    player.close();
  });

  const choices = paths.map((path) => {
    const radio = html("input", { type: "radio", name: "followed" });
    radio.checked = path === followed;
    radio.onchange = () => {
      followed = path;
      show(shown);
    };
    return html("label", {}, radio, ...legendEntry(drawMarker(path, 6), path.label).childNodes);
  });
  bench.controls.append(bar, html("div", { class: "jd-choices" }, "The ring follows", ...choices));
  show(0);
  return bench.root;
}

/** @param {Stage} stage */
export function alike(stage) {
  const { alike: steps, reach, truth } = stage.data;
  const bench = new Workbench(stage, { ringLabel: "CJDi" });
  const slider = html("input", { type: "range", max: steps.length - 1, value: 0, "aria-label": "How alike they are" });
  const star = legendEntry(drawStar(8), "the right amounts, which the computer cannot see");
  bench.controls.append(
    html("label", { class: "jd-alike jd-unsaved" }, "Different", slider, "Alike"),
    html("ul", { class: "jd-map-legend" }, star),
  );
  bench.outputs.markWindows(2);
  slider.oninput = () => {
    const { tables, gains, loudness, answer } = steps[slider.valueAsNumber];
    bench.gains = gains;
    bench.map.showGround({ tables, reach, truth, bare: true });
    bench.show(answer);
    bench.panel.replaceChildren(...loudness.map(drawBalance));
    const why = "No measured table is perfect, and now a tiny error slides the crossing away from the star.";
    if (bench.outputs.crosstalk > MIXED) {
      bench.say(`The lines run together, and the voices stay mixed. ${why}`, "bad");
    } else if (!bench.outputs.areApart) {
      bench.say(`The lines nearly coincide, and the other voice creeps back in. ${why}`);
    } else if (slider.valueAsNumber) {
      bench.say("The windows grow alike, and so do their lines. For now the crossing is still at the star.", "good");
    } else {
      bench.say("The two windows differ, so their lines cross clearly, and the voices come apart.", "good");
    }
  };
  slider.dispatchEvent(new Event("input"));
  return bench.root;
}

/**
 * How loud each voice is in one window.
 * @param {number[]} loudness
 * @param {number} index
 */
function drawBalance(loudness, index) {
  const bars = VOICES.flatMap((voice, at) => [
    html("span", {}, voice),
    html("i", { class: `jd-${voice}`, style: `width: ${100 * loudness[at] / Math.max(...loudness)}%` }),
  ]);
  const title = html("b", {}, `Loudness in window ${index + 1}`);
  return html("div", { class: "jd-balance", style: `--colour: ${matrixColour(index)}` }, title, ...bars);
}
