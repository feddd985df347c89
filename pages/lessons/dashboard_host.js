// A lesson in the dashboard: the address, the menu of lessons, the vote, and all the controls.
import { keepInAddress, readParameter, writeParameter } from "../common/charts/address.js";
import { deepScale } from "../common/charts/draw/heat.js";
import { loadPlotly } from "../common/charts/load_plotly.js";
import { VotePanel } from "../vote/panel.js";
import { make } from "../common/elements.js";
import { Lesson } from "./lesson.js";
import { MoreControls } from "./more_controls.js";
import { ServerViews } from "./server_views.js";

/** @import { Mounted } from "../common/mount.js" */
/** @import { Control } from "./more_controls.js" */
/** @import { Changes, Outline } from "./types.js" */

/**
 * @typedef {object} PageData
 * @property {string} name the open lesson's, in an address
 * @property {string} edition
 * @property {Outline} outline
 * @property {{name: string, title: string, cards: number}[]} shelf
 * @property {Control[]} controls
 * @property {string} library Plotly's address
 * @property {boolean} presenting
 */

const SUMMARY = "summary";
const NO_ANSWER = "The server is busy, or no longer running. Trying again…";
const SEEDS = 2 ** 32;

/** @type {{name: string, card: number, changes: Changes} | undefined} where the visitor left for another page */
let leftAt;

/** One lesson, from the moment that the page sends it. */
class OpenLesson {
  listening = new AbortController();

  /**
   * @param {HTMLElement} root
   * @param {PageData} data
   */
  constructor(root, data) {
    this.data = data;
    this.path = location.pathname;
    this.views = new ServerViews(data.edition, () => this.lesson.explainWait(NO_ANSWER));
    const newProblem = () => this.newProblem();
    this.lesson = new Lesson(root, data.outline, {
      views: this.views,
      plotly: loadPlotly(data.library),
      scale: data.presenting ? 1.3 : 1,
      presenting: data.presenting,
      ways: this.ways(),
      settled: (card, changes) => this.settled(card, changes),
      turned: (turned) => this.tellTheClass(turned),
      takeStep: () => this.revealVote(),
      newProblem,
      termAddress: (term) => `glossary#${term.key}`,
    });
    const intro = [make("h1", {}, "Lessons"), this.menu(), make("p", {}, "Predict, move the slider to its mark, and see why.")];
    this.lesson.slot("head").append(make("header", { className: "jd-intro" }, ...intro));
    this.vote = new VotePanel({ card: this.lesson.slot("controls"), board: this.lesson.slot("aside") });
    this.more = data.presenting ? undefined : new MoreControls(data.controls, this.lesson, newProblem);
    root.append(this.more?.element ?? "");
    root.toggleAttribute("data-presenting", data.presenting);
    this.followAddress();
    // The server brings back the card's address, but has never heard where its slider went.
    if (leftAt?.name === data.name && leftAt.card === this.lesson.index) this.lesson.open(leftAt.card, leftAt.changes);
    leftAt = undefined;
    this.forgetClock = keepInAddress(this.lesson.stage.clock, "frame");
    const { signal } = this.listening;
    addEventListener("popstate", (event) => event.isTrusted && this.followAddress(), { signal });
    deepScale.set(readParameter("deep") === "true");
    deepScale.addEventListener("change", () => writeParameter("deep", deepScale.on ? "true" : undefined), { signal });
  }

  /** The address, unless it has moved on to another lesson or page, which the server is about to send. */
  get query() {
    const query = new URLSearchParams(location.search);
    const name = query.get("lesson")?.trim().toLowerCase() ?? this.data.shelf[0].name;
    return location.pathname === this.path && name === this.data.name ? query : undefined;
  }

  /** @param {URLSearchParams} query */
  cardIn(query) {
    return query.get("card") === SUMMARY ? this.lesson.last : (Number(query.get("card")) || 1) - 1;
  }

  followAddress() {
    const { query } = this;
    const index = query ? this.cardIn(query) : 0;
    const start = this.data.outline.cards[index]?.start ?? {};
    this.following = true;
    this.lesson.open(index, Object.fromEntries([...query ?? []].filter(([name]) => Object.hasOwn(start, name))));
    this.following = false;
  }

  /**
   * Each card is one entry in the browser's history.
   * @param {number} card
   * @param {Changes} changes
   */
  settled(card, changes) {
    this.more?.update();
    if (card !== this.cardOfVote) this.tellTheClass(false);
    const { query } = this;
    if (this.following || !query) return;
    const number = this.lesson.card ? String(card + 1) : SUMMARY;
    if (card !== this.cardIn(query)) return visit(this.data.name, number, changes);
    for (const name in this.lesson.card?.start) query.delete(name);
    for (const [name, value] of Object.entries({ lesson: this.data.name, card: number, ...changes })) {
      query.set(name, value);
    }
    try {
      history.replaceState(history.state, "", `?${query}`);
    } catch {
      // Safari limits how often, and a held arrow key exceeds that. The next move catches up.
    }
  }

  menu() {
    const { shelf, name: open } = this.data;
    const options = shelf.map(({ name, title }, place) =>
      make("option", { value: name, selected: name === open }, `${place + 1}. ${title}`)
    );
    const menu = make("select", { ariaLabel: "Lesson", onchange: () => visit(menu.value, "1") }, ...options);
    return menu;
  }

  /** Back and Next run on into the neighbouring lessons. */
  ways() {
    const { shelf, name, presenting } = this.data;
    const place = shelf.findIndex((lesson) => lesson.name === name);
    const [before, after] = [shelf[place - 1], shelf[place + 1]];
    return {
      before: before && { label: "Back", go: () => visit(before.name, String(before.cards)) },
      after: after
        ? { label: "Next lesson", go: () => visit(after.name, "1") }
        : { label: "To the playground", go: () => location.assign(presenting ? "./?presenter=true" : "./") },
    };
  }

  newProblem() {
    const { card, index, changes } = this.lesson;
    const seed = Number(changes.seed ?? card?.start.seed);
    this.lesson.open(index, { ...changes, seed: String((seed + 1) % SEEDS) });
  }

  /** @param {boolean} turned */
  tellTheClass(turned) {
    const { card, index } = this.lesson;
    this.cardOfVote = index;
    if (!card?.question) return this.vote.showQuestion(null);
    this.vote.showQuestion({
      id: `${this.data.name}/${index + 1}`,
      title: `${this.data.outline.title}: ${card.title}`,
      question: card.question,
      answers: card.answers,
      right: turned ? card.answers.indexOf(card.right) : null,
    });
  }

  revealVote() {
    if (!this.vote.awaitsReveal) return false;
    this.vote.reveal();
    return true;
  }

  close() {
    this.listening.abort();
    this.forgetClock();
    this.vote.destroy();
    this.views.close();
    this.lesson.close();
    this.more?.element.remove();
  }
}

/**
 * @param {string} lesson
 * @param {string} card
 * @param {Changes} changes
 */
function visit(lesson, card, changes = {}) {
  const query = new URLSearchParams({ lesson, card, ...changes });
  const presenter = new URLSearchParams(location.search).get("presenter");
  if (presenter) query.set("presenter", presenter);
  history.pushState({}, "", `?${query}`);
  // Streamlit reads the address anew only on this event. It then runs the page, which sends the lesson named there.
  dispatchEvent(new PopStateEvent("popstate"));
}

/** @type {WeakMap<HTMLElement, OpenLesson>} */
const opened = new WeakMap();

/** @param {Mounted<PageData>} mounted */
export default function ({ data, parentElement }) {
  const root = /** @type {HTMLElement} */ (parentElement.querySelector(".jd-lesson-page"));
  const earlier = opened.get(root);
  if (JSON.stringify(earlier?.data) === JSON.stringify(data)) {
    earlier?.lesson.stage.redraw(); // the theme may have changed
  } else {
    earlier?.close();
    opened.set(root, new OpenLesson(root, data));
  }
  // Streamlit also calls this when newer data have overtaken these, and then the lesson is still on the page.
  return () => {
    if (root.isConnected) return;
    const open = opened.get(root);
    if (open) leftAt = { name: open.data.name, card: open.lesson.index, changes: open.lesson.changes };
    open?.close();
    opened.delete(root);
  };
}
