// The lesson on paper: pictures and questions first, and the answers on a page of their own.
import { make, prose } from "../common/elements.js";
import { paragraph } from "./face.js";
import { Stage } from "./stage.js";
import { stopName } from "./stop_slider.js";

/** @import { Card, Changes, Host, Outline, CardView } from "./types.js" */

const NOT_READY = "This card had not been computed yet. Print again with Ctrl+P (⌘P on a Mac), which waits for it.";

/**
 * @param {Card} card
 * @returns {Changes}
 */
export function atMark({ slider }) {
  return slider ? { [slider.name]: slider.mark } : {};
}

export class Worksheet {
  /**
   * It exists only while the browser prints, whichever way that was asked for.
   * @param {Outline} outline
   * @param {Host} host
   * @param {AbortSignal} signal
   */
  constructor(outline, host, signal) {
    this.outline = outline;
    this.host = host;
    /** @type {Stage[]} */
    this.stages = [];
    this.sheet = make("div", { className: "jd-worksheet" });
    /** @type {[number, Changes][]} */
    this.needs = outline.cards.flatMap((card, index) => [[index, {}], [index, atMark(card)]]);
    // A page that is being printed cannot wait for a promise.
    Promise.resolve(host.plotly).then((plotly) => (this.plotly = plotly), () => {}); // the charts report a failure

    // Chromium may leave the print medium for a moment within a print. Without the sheet, it would count one page.
    const medium = matchMedia("print");
    let printing = false;
    const follow = (/** @type {Event} */ { type }) => {
      if (type !== "change") printing = type === "beforeprint";
      if (printing || medium.matches) this.lay();
      else this.remove();
    };
    addEventListener("beforeprint", follow, { signal });
    addEventListener("afterprint", follow, { signal });
    medium.addEventListener("change", follow, { signal });
    signal.addEventListener("abort", () => this.remove());
  }

  /** Whether the browser began to print. In a sandboxed frame it does not, and gives no other sign. */
  async print() {
    for (const need of this.needs) await this.host.views.load(...need);
    let began = false;
    addEventListener("beforeprint", () => (began = true), { once: true });
    print();
    return began;
  }

  lay() {
    if (this.sheet.isConnected) return;
    const { title, cards } = this.outline;
    this.sheet.replaceChildren(make("h1", {}, title), make("p", {}, `Name: ${"_".repeat(40)}`));
    document.body.append(this.sheet);
    cards.forEach((card, index) => this.ask(card, index));
    const answers = cards.flatMap((card, index) => (card.slider ? [this.answer(card, index)] : []));
    if (!answers.length) return;
    this.sheet.append(make("div", { className: "jd-answers" }, make("h1", {}, `Answers: ${title}`), ...answers));
  }

  remove() {
    for (const stage of this.stages.splice(0)) stage.close();
    this.sheet.remove();
  }

  /**
   * @param {Card} card
   * @param {number} index
   */
  ask(card, index) {
    const view = this.host.views.known(index, {});
    const pictures = make("div");
    const section = make("section", {}, make("h2", {}, `${index + 1}. ${card.title}`), ...wordsOf(view), pictures);
    if (card.slider) section.append(paragraph({ lead: "The change:", text: changeOf(card.slider) }));
    if (card.question) {
      const choices = card.answers.map((answer) => make("li", {}, prose(answer)));
      section.append(paragraph({ lead: "Predict:", text: card.question }), make("ul", {}, ...choices));
    }
    if (card.slider) section.append(make("p", { className: "jd-lines" }, card.question ? "Because:" : "I expect:"));
    this.sheet.append(section);
    if (!view) return;
    const stage = new Stage(pictures, { plotly: this.plotly });
    stage.show(view);
    stage.redraw(); // printing does not wait until the pictures notice their size
    this.stages.push(stage);
  }

  /**
   * @param {Card} card
   * @param {number} index
   */
  answer(card, index) {
    const right = card.question ? [make("p", {}, prose(card.question), " ", make("b", {}, prose(card.right)))] : [];
    const words = wordsOf(this.host.views.known(index, atMark(card)));
    return make("section", {}, make("h2", {}, `${index + 1}. ${card.title}`), ...right, ...words);
  }
}

/** @param {CardView | undefined} view */
function wordsOf(view) {
  return view ? view.face.paragraphs.map(paragraph) : [make("p", {}, NOT_READY)];
}

/** @param {NonNullable<Card["slider"]>} slider */
function changeOf(slider) {
  return `“${slider.label}” goes from “${stopName(slider, slider.start)}” to “${stopName(slider, slider.mark)}”.`;
}
