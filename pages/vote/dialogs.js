// What the vote shows over the whole page: the large QR code, and messages with a choice.

import { button, make } from "../common/elements.js";
import { addressLink, countText } from "./board.js";

const CLICKER_KEYS = ["PageDown", "PageUp", "ArrowRight", "ArrowLeft"];

export class Dialogs {
  /** @type {HTMLDialogElement | null} */
  #open = null;

  /**
   * @param {string} text
   * @param {Record<string, () => void>} choices a button for each, by its label
   */
  say(text, choices = {}) {
    const buttons = Object.entries(choices).map(([label, action]) =>
      button(label, () => {
        this.close();
        action();
      })
    );
    this.#show("jd-vote-message", [make("p", {}, text), this.#buttonRow(buttons)]);
  }

  /**
   * The code as large as the screen, for the back of the room.
   * @param {import("./class_link.js").Reach} reach
   * @param {number} index which of the server's addresses to show
   * @param {(index: number) => void} onChoice called when the lecturer picks another
   */
  invite(reach, index, onChoice) {
    const { invitations, obstacle, limits } = reach;
    const { address, qr } = invitations[index] ?? invitations[0];
    const next = (index + 1) % invitations.length;
    const other = button("Try this computer's other address", () => {
      onChoice(next);
      this.invite(reach, next, onChoice);
    });
    const advice = obstacle
      ? "This is a rehearsal: the address works on this computer only."
      : "If phones cannot open it, the network may keep devices apart. A hotspot avoids that.";
    const words = make("div", {}, make("h2", {}, "Scan it, or type"), addressLink(address), make("output"));
    words.append(make("small", {}, `${advice} ${limits}`), this.#buttonRow(invitations.length > 1 ? [other] : []));
    const code = make("img", { src: qr, alt: `QR code of ${address}` });
    this.#show("jd-vote-invitation", [code, words]);
  }

  /** @param {number | undefined} voters */
  showCount(voters) {
    const count = this.#open?.querySelector("output");
    const text = voters === undefined ? "" : countText(voters);
    if (count && count.textContent !== text) count.textContent = text;
  }

  close() {
    this.#open?.close();
  }

  /** @param {HTMLElement[]} buttons */
  #buttonRow(buttons) {
    const close = Object.assign(button("Close", () => this.close()), { autofocus: true });
    return make("div", { className: "jd-vote-buttons" }, ...buttons, close);
  }

  /**
   * @param {string} kind
   * @param {HTMLElement[]} content
   */
  #show(kind, content) {
    this.close();
    const dialog = make("dialog", { className: `jd-vote-dialog ${kind}`, ariaLabel: "The class's vote" }, ...content);
    // While it is open no key reaches the lesson, and a clicker's key closes it.
    /** @param {KeyboardEvent} event */
    const takeKey = (event) => {
      if (!dialog.open) return;
      event.stopImmediatePropagation();
      if (!CLICKER_KEYS.includes(event.key)) return;
      event.preventDefault();
      dialog.close();
    };
    addEventListener("keydown", takeKey, { capture: true });
    dialog.onclose = () => {
      removeEventListener("keydown", takeKey, { capture: true });
      dialog.remove();
    };
    document.body.append(dialog);
    dialog.showModal();
    this.#open = dialog;
  }
}
