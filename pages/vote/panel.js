// The lecturer's side of the vote: "Ask the class" on the card, and the board that the projector shows beside it.

import { button, download } from "../common/elements.js";
import { Board } from "./board.js";
import { askReach, ClassLink, openClass, Refusal, savedPass } from "./class_link.js";
import { Dialogs } from "./dialogs.js";

/** @typedef {import("./class_link.js").Question} Question */

const NO_SERVER = "The server does not answer. Check that it is still running, and try again.";
const CLASS_GONE = "The vote has ended: it was idle too long, another tab ended it, or the server was restarted.";

export class VotePanel {
  /** @type {Question | null} */
  #question = null;
  /** @type {ClassLink | null} */
  #link = null;
  #askButton = button("Ask the class", () => this.#orSayWhy(() => this.#ask()));
  #dialogs = new Dialogs();
  #listening = new AbortController();
  #board;
  #boardPlace;
  #addressIndex = 0;
  #wantsLargeCode = false;
  /** Until then the phones keep their question, so that a reload of this page loses no vote. */
  #knowsCard = false;

  /**
   * @param {object} places
   * @param {HTMLElement} places.card where "Ask the class" goes
   * @param {HTMLElement} places.board where the code, count and bars go; it is hidden while no class votes
   */
  constructor({ card, board }) {
    this.#boardPlace = board;
    this.#board = new Board(board, {
      enlarge: () => this.#showLargeCode(),
      reveal: () => this.reveal(),
      again: () => this.#send("again"),
      resume: () => this.#send("show"),
      download: () => this.#orSayWhy(() => this.#download()),
      end: () => this.#confirmEnd(),
    });
    this.#askButton.title = "Show a QR code, so that the class can answer on their phones.";
    card.append(this.#askButton);
    board.hidden = true;
    document.addEventListener("visibilitychange", () => this.#send("show"), { signal: this.#listening.signal });
    const pass = savedPass();
    if (pass) this.#join(pass);
    this.#draw();
  }

  /** @param {Question | null} question the open card's question, or null if it has none */
  showQuestion(question) {
    if (this.#knowsCard && JSON.stringify(question) === JSON.stringify(this.#question)) return;
    this.#knowsCard = true;
    this.#question = structuredClone(question);
    this.#send("show");
    this.#draw();
  }

  /** Whether the class is voting on the open card, so that a clicker's next press should reveal the bars. */
  get awaitsReveal() {
    const link = this.#link;
    if (!link?.reach || !this.#question || this.#question.right != null) return false;
    const last = link.unsent.findLast(({ question }) => question?.id === this.#question?.id);
    if (last?.step === "reveal" || last?.step === "again") return last.step === "again";
    const poll = this.#poll();
    return poll ? !poll.counts : Boolean(last);
  }

  /** Close the vote and show its bars. */
  reveal() {
    this.#send("reveal");
  }

  /** Leave the page. The class goes on, and the next panel in this browser takes it up. */
  destroy() {
    this.#link?.stop();
    this.#listening.abort();
    this.#dialogs.close();
    this.#askButton.remove();
    this.#boardPlace.replaceChildren();
  }

  /** @param {import("./class_link.js").Step["step"]} step */
  #send(step) {
    // A lesson that is opened in a background tab must not take the phones along.
    if (this.#knowsCard && !document.hidden) this.#link?.send({ step, question: this.#question });
  }

  /** The vote on the open card, if that is what the phones show. */
  #poll() {
    const poll = this.#link?.poll;
    return poll && poll.card === this.#question?.id ? poll : null;
  }

  async #ask() {
    const { obstacle } = await askReach();
    if (!obstacle) return this.#start();
    const anyway = () => this.#orSayWhy(() => this.#start());
    this.#dialogs.say(obstacle, { "Rehearse on this computer": anyway });
  }

  async #start() {
    const pass = savedPass() ?? (await openClass()); // another tab may have asked meanwhile
    this.#wantsLargeCode = true;
    this.#join(pass);
  }

  /** @param {import("./class_link.js").Pass} pass */
  #join(pass) {
    this.#link?.stop();
    this.#link = new ClassLink(pass, () => this.#takeNews());
    this.#send("show");
  }

  #takeNews() {
    if (this.#link?.isGone) {
      // A pass left from last week's class goes without a word.
      if (this.#link.reach || this.#wantsLargeCode) this.#dialogs.say(CLASS_GONE);
      this.#link = null;
    } else if (this.#wantsLargeCode) {
      this.#showLargeCode();
    }
    this.#draw();
  }

  #showLargeCode() {
    const reach = this.#link?.reach;
    if (!reach) return;
    this.#wantsLargeCode = false;
    this.#dialogs.invite(reach, this.#addressIndex, (index) => {
      this.#addressIndex = index;
      this.#draw();
    });
  }

  async #download() {
    const link = this.#link;
    if (link) download(await link.tallies(), `votes-${link.pass.code}.csv`);
  }

  #confirmEnd() {
    const end = async () => {
      await this.#link?.end();
      this.#link?.stop();
      this.#link = null;
    };
    this.#dialogs.say("Ending the vote deletes its tallies, and its code stops working.", {
      "Download the tallies and end": () => this.#orSayWhy(() => this.#download().then(end)),
      "End without them": () => this.#orSayWhy(end),
    });
  }

  /** @param {() => Promise<void>} action */
  async #orSayWhy(action) {
    this.#askButton.disabled = true; // a double click must not open two classes
    try {
      await action();
    } catch (error) {
      this.#dialogs.say(error instanceof Refusal ? error.message : NO_SERVER);
    }
    this.#askButton.disabled = false;
    this.#draw();
  }

  #draw() {
    const link = this.#link;
    const invitations = link?.reach?.invitations;
    const invitation = invitations?.[this.#addressIndex] ?? invitations?.[0];
    this.#askButton.hidden = Boolean(link) || !this.#question;
    if (link && invitation) {
      const poll = this.#poll();
      const isElsewhere = Boolean(this.#question) && !poll && !link.unsent.length && !link.refusal;
      const trouble = link.isOffline ? "No connection to the server. Trying again…" : link.refusal;
      this.#board.draw({ invitation, question: this.#question, poll, isElsewhere, trouble });
      this.#dialogs.showCount(poll?.voters);
    }
    this.#boardPlace.hidden = !invitation;
  }
}
