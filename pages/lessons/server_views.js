// A lesson's views, from the route in route.py.
import { RouteSource } from "../common/charts/route_source.js";

/** @import { Changes, CardView } from "./types.js" */

/** @typedef {Record<string, string>} Query */

const MOST_AHEAD = 100;
const MOST_AWAITED = 10;

export class ServerViews {
  /** @type {RouteSource<CardView>} */
  source = new RouteSource("api/lessons/view");
  /** @type {{query: Query, resolve: (view: CardView) => void, reject: (error: Error) => void}[]} the newest first */
  awaited = [];
  /** @type {Query[]} */
  ahead = [];

  /**
   * @param {string} edition the server's name for this text of the lesson
   * @param {() => void} onRefusal when the server is busy or out of reach, and will be asked again
   */
  constructor(edition, onRefusal) {
    this.edition = edition;
    this.source.subscribe(() => {
      if (this.source.refused) onRefusal();
      this.deliver();
    });
  }

  /**
   * @param {number} card
   * @param {Changes} changes
   * @returns {Query}
   */
  query(card, changes) {
    return { edition: this.edition, card: String(card + 1), ...Object.fromEntries(Object.entries(changes).sort()) };
  }

  /**
   * @param {number} card
   * @param {Changes} changes
   */
  known(card, changes) {
    return this.source.peek(this.query(card, changes)) ?? undefined;
  }

  /**
   * Only the newest call is sure of an answer, so that a drag leaves no queue behind it.
   * @param {number} card
   * @param {Changes} changes
   * @returns {Promise<CardView>}
   */
  load(card, changes) {
    return new Promise((resolve, reject) => {
      this.awaited = [{ query: this.query(card, changes), resolve, reject }, ...this.awaited.slice(0, MOST_AWAITED)];
      this.deliver();
      this.ask();
    });
  }

  /** @param {[number, Changes][]} wanted they go before those that were wanted earlier */
  prepare(wanted) {
    const queries = [...wanted.map((each) => this.query(...each)), ...this.ahead];
    this.ahead = [...new Map(queries.map((query) => [JSON.stringify(query), query])).values()].slice(0, MOST_AHEAD);
    queueMicrotask(() => this.ask()); // after the view that is wanted now has been asked for
  }

  ask() {
    this.source.want([...this.awaited.slice(0, 1).map(({ query }) => query), ...this.ahead]);
  }

  deliver() {
    const answered = this.awaited.findIndex(({ query }) => this.source.peek(query) || this.source.failure(query));
    if (answered < 0) return;
    const [{ query, resolve, reject }] = this.awaited.splice(answered); // older calls are overtaken
    const view = this.source.peek(query);
    if (view) resolve(view);
    else reject(new Error(this.source.failure(query)));
  }

  close() {
    this.source.close();
  }
}
