// A lesson: one card at a time, beside its pictures. The dashboard and the exported file both draw it with this.
import { listenToClicker } from "./clicker.js";
import { button, make } from "../common/elements.js";
import { faceOf, glossaryOf } from "./face.js";
import { Predictions } from "./predictions.js";
import { Stage } from "./stage.js";
import { stopName, StopSlider } from "./stop_slider.js";
import { summaryOf } from "./summary.js";
import { atMark, Worksheet } from "./worksheet.js";

/** @import { Card, Changes, Host, Outline, CardView } from "./types.js" */

const MARKUP = `
<div class="jd-side">
  <div data-slot="head"></div>
  <section class="jd-card">
    <nav data-slot="steps" aria-label="Cards"></nav>
    <div class="jd-face" tabindex="0">
      <h2 data-slot="title"></h2>
      <div data-slot="words" class="jd-words" aria-live="polite"></div>
      <div class="jd-foot"><div data-slot="terms" class="jd-terms"></div><div data-slot="controls"></div></div>
    </div>
  </section>
</div>
<div class="jd-hand"><div data-slot="slider"></div><div data-slot="buttons" class="jd-buttons"></div></div>
<div class="jd-view">
  <div data-slot="stage"></div>
  <div data-slot="summary"></div>
  <div data-slot="status" role="status"></div>
</div>
<div data-slot="aside"></div>`;

const CANNOT_PRINT = "If no print window has opened, this site does not let the lesson print. " +
  "Download the lesson's file, open it from your disk, and print there.";

export class Lesson {
  /** The open card, from 0. One past the last is the summing-up. */
  index = -1;
  /** @type {Changes} */
  changes = {};
  /** @type {StopSlider | undefined} */
  slider;
  // Views may arrive out of order, so requests are numbered.
  asked = 0;
  answered = 0;

  /**
   * @param {HTMLElement} element
   * @param {Outline} outline
   * @param {Host} host
   */
  constructor(element, outline, host) {
    this.root = make("div", { className: "jd-lesson", innerHTML: MARKUP });
    element.append(this.root);
    this.outline = outline;
    this.host = host;
    this.predictions = new Predictions(outline);
    this.last = outline.cards.length - (outline.cards.some((card) => card.question) ? 0 : 1);
    this.closing = new AbortController();
    this.stage = new Stage(this.slot("stage"), host);
    this.worksheet = new Worksheet(outline, host, this.closing.signal);

    this.move = button("", () => this.moveOrReset(), "jd-move");
    this.back = button("Back", () => this.turnPage(-1), "jd-back");
    this.next = button("Next", () => this.turnPage(1), "jd-next");
    this.slot("buttons").append(this.move, this.back, this.next);
    for (const approach of ["pointerenter", "focusin"]) {
      this.slot("slider").addEventListener(approach, () => this.prepareStops());
    }
    listenToClicker((direction) => this.step(direction), this.closing.signal);
    addEventListener("keydown", (event) => this.printOnShortcut(event), { signal: this.closing.signal });
  }

  /**
   * A host may fill "head", "controls" (on the card) and "aside" (beside the pictures).
   * @param {string} name
   */
  slot(name) {
    return /** @type {HTMLElement} */ (this.root.querySelector(`[data-slot="${name}"]`));
  }

  /** @returns {Card | undefined} */
  get card() {
    return this.outline.cards[this.index];
  }

  /** The card after which Next leaves the lesson. The summing-up is the student's own, so a presenter skips it. */
  get end() {
    return this.host.presenting ? this.outline.cards.length - 1 : this.last;
  }

  /** Whether a setting other than the card's own has been changed. Another seed is only another problem. */
  get strayed() {
    return Object.keys(this.changes).some((name) => name !== this.card?.slider?.name && name !== "seed");
  }

  /**
   * @param {number} index
   * @param {Changes} changes
   */
  open(index, changes = {}) {
    const wanted = Math.min(Math.max(index, 0), this.last);
    if (wanted !== this.index) this.layCard(wanted);
    this.changes = {};
    this.change(changes);
    this.settle();
  }

  /** @param {Changes} more */
  change(more) {
    const { card } = this;
    if (card) {
      const differing = Object.entries({ ...this.changes, ...more }).filter(([name, to]) => card.start[name] !== to);
      this.changes = Object.fromEntries(differing);
      if (card.slider) this.slider?.show(this.changes[card.slider.name] ?? card.slider.start);
      this.findView();
    } else {
      this.sumUp();
    }
    this.labelButtons();
  }

  settle() {
    this.host.settled(this.index, this.changes);
  }

  /** @param {number} index */
  layCard(index) {
    this.index = index;
    this.answered = this.asked; // whatever is still on its way is another card's
    this.shownFace = "";
    const { card, outline } = this;
    const place = card ? `${index + 1} of ${outline.cards.length}` : "";
    this.slot("title").replaceChildren(make("span", {}, card?.title ?? "Your predictions"), make("small", {}, place));
    this.slot("terms").replaceChildren(...glossaryOf(card?.terms ?? [], this.host.termAddress));
    for (const name of ["words", "summary", "status"]) this.slot(name).replaceChildren();
    this.root.toggleAttribute("data-summary", !card);
    this.stage.clear();
    this.laySteps();

    const track = card?.slider;
    const onMove = (/** @type {string} */ value) => {
      this.change({ [track?.name ?? ""]: value });
      this.prepareStops();
    };
    this.slider = track ? new StopSlider(track, onMove, () => this.settle()) : undefined;
    this.slot("slider").replaceChildren(this.slider?.element ?? "");
    const { needs } = this.worksheet;
    this.host.views.prepare?.([...needs.slice(2 * index), ...needs]);
  }

  /** The bar of progress, whose pieces lead to the cards. */
  laySteps() {
    const steps = this.slot("steps");
    for (let index = steps.children.length; index <= this.last; index++) {
      const title = this.outline.cards[index]?.title ?? "Your predictions";
      const ariaLabel = `Card ${index + 1}`;
      const step = make("button", { type: "button", tabIndex: -1, title, ariaLabel, onclick: () => this.open(index) });
      step.classList.toggle("jd-summing-up", index === this.outline.cards.length);
      steps.append(step);
    }
    [...steps.children].forEach((step, index) => (step.ariaCurrent = index === this.index ? "step" : null));
  }

  prepareStops() {
    const { slider, index, changes } = this;
    if (!slider) return;
    const { [slider.track.name]: _, ...others } = changes;
    const at = (/** @type {string} */ stop) => (stop === slider.track.start ? {} : { [slider.track.name]: stop });
    this.host.views.prepare?.(slider.nearest.map((stop) => [index, { ...others, ...at(stop) }]));
  }

  async findView() {
    const { views } = this.host;
    const request = ++this.asked;
    try {
      let view = views.known(this.index, this.changes);
      if (!view) {
        this.tell("waiting", "Computing…");
        view = await views.load(this.index, this.changes);
      }
      if (request <= this.answered) return;
      this.answered = request;
      this.show(view);
      if (request === this.asked) this.tell("ready", view.failures.join(" "));
    } catch (error) {
      if (request === this.asked && request > this.answered) this.fail(error);
    }
  }

  /** @param {CardView} view */
  show(view) {
    const { card, index, predictions } = this;
    if (!card) return;
    this.stage.show(view);
    const { face } = view;
    if (JSON.stringify(face) === this.shownFace) return;
    this.shownFace = JSON.stringify(face);
    const turned = face.side === "back" && Boolean(card.slider);
    if (turned && card.question) predictions.noteSeen(index);
    const words = this.slot("words");
    words.replaceChildren(...faceOf(card, face, predictions.of(index), (answer) => predictions.choose(index, answer)));
    if (face.side === "exception" && this.host.newProblem) words.append(button("New problem", this.host.newProblem));
    words.parentElement?.scrollTo(0, 0);
    this.root.dataset.side = face.side;
    this.host.turned?.(turned);
  }

  sumUp() {
    const { words, list } = summaryOf(this.outline, this.predictions, {
      open: (index) => this.open(index),
      print: () => this.print(),
      startAgain: () => {
        this.predictions.forget();
        this.open(0);
      },
    });
    this.slot("words").replaceChildren(...words);
    this.slot("summary").replaceChildren(list);
    this.tell("ready", "");
  }

  /**
   * @param {"waiting" | "ready" | "failed"} state
   * @param {string} message
   */
  tell(state, message) {
    this.root.dataset.state = state;
    this.slot("status").textContent = message;
  }

  /** @param {string} reason */
  explainWait(reason) {
    if (this.root.dataset.state === "waiting") this.tell("waiting", reason);
  }

  /** @param {unknown} error */
  fail(error) {
    this.tell("failed", `⚠ ${error instanceof Error ? error.message : error}`);
  }

  labelButtons() {
    const { card, slider, strayed, index, end } = this;
    const { before, after } = this.host.ways ?? {};
    this.move.hidden = !slider && !strayed;
    if (strayed) this.move.textContent = "Reset this card";
    else if (slider?.reached) this.move.textContent = "Move it back";
    else if (card?.slider) this.move.textContent = `Move it to ${stopName(card.slider, card.slider.mark)}`;
    this.back.disabled = index === 0 && !before;
    this.next.disabled = index >= end && !after;
    this.next.textContent = (index >= end && after?.label) || "Next";
    this.next.classList.toggle("jd-primary", !slider || slider.reached);
  }

  moveOrReset() {
    const { card, slider, strayed, changes } = this;
    const problem = /** @type {Changes} */ (changes.seed ? { seed: changes.seed } : {});
    if (card) this.open(this.index, strayed || slider?.reached ? problem : { ...problem, ...atMark(card) });
  }

  /** @param {1 | -1} direction */
  turnPage(direction) {
    const index = this.index + direction;
    if (index < 0) this.host.ways?.before?.go();
    else if (index > this.end) this.host.ways?.after?.go();
    else this.open(index);
  }

  /**
   * What a press of the clicker does: the host's own step, then the slider, then the card.
   * @param {1 | -1} direction
   */
  step(direction) {
    const forward = direction === 1;
    if (forward && this.host.takeStep?.()) return;
    if (this.slider && this.slider.reached !== forward) this.moveOrReset();
    else this.turnPage(direction);
  }

  async print() {
    this.tell("waiting", "Preparing the worksheet…");
    try {
      const opened = await this.worksheet.print();
      this.change({});
      if (opened) return;
      this.tell("ready", CANNOT_PRINT);
      addEventListener("beforeprint", () => this.change({}), { once: true }); // a phone opens its dialog later
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * The browser's own shortcut would not wait for cards that are still being computed.
   * @param {KeyboardEvent} event
   */
  printOnShortcut(event) {
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.print();
  }

  close() {
    this.answered = this.asked;
    this.closing.abort();
    this.stage.close();
    this.root.remove();
  }
}
