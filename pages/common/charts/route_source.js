// "The answer for these parameters", from a route of the server. Answers are kept, and can be fetched ahead.

/** @typedef {Record<string, string | string[]>} Parameters */

const MOST_KEPT = 200;
const RETRY_MS = 250;
const RESTART_MS = 1000; // between tries while the server is out of reach, or has yet to see the page again
const PATIENCE_MS = 400; // after this long, a request gives way to a more urgent one
// The server shares its workers out among tabs, since a whole hall may have one address.
const THIS_TAB = { "X-Jdcore-Tab": Math.random().toString(36).slice(2) };

/** @template Answer */
export class RouteSource {
  /** Whether the last request found the server busy or out of reach. It is tried again while it is wanted. */
  refused = false;
  /** @type {Map<string, {answer?: Answer | null, failure?: string}>} By address, the oldest first. */
  #known = new Map();
  /** @type {string[]} */
  #wanted = [];
  /** @type {Map<string, (() => void)[]>} The calls of `get` that wait for each address. */
  #awaited = new Map();
  /** @type {Set<() => void>} */
  #listeners = new Set();
  #busy = false;
  #closed = false;

  /** @param {string} route Relative to the page, such as "api/preview". */
  constructor(route) {
    this.route = route;
  }

  /**
   * The answer, null if the route declines (status 204), or undefined if it has not come.
   * @param {Parameters} parameters
   */
  peek(parameters) {
    return this.#known.get(this.#address(parameters))?.answer;
  }

  /**
   * What the route said, if it found fault with these parameters.
   * @param {Parameters} parameters
   */
  failure(parameters) {
    return this.#known.get(this.#address(parameters))?.failure;
  }

  /**
   * Replaces the list of what to fetch.
   * @param {Parameters[]} list The most urgent first.
   */
  want(list) {
    this.#wanted = list.map((parameters) => this.#address(parameters));
    this.#fetchAll();
  }

  /**
   * Fetches one answer before all that is wanted. It rejects with the route's `failure`.
   * @param {Parameters} parameters
   */
  async get(parameters) {
    const address = this.#address(parameters);
    if (!this.#known.has(address)) {
      await new Promise((resolve) => {
        this.#awaited.set(address, [...this.#awaited.get(address) ?? [], () => resolve(undefined)]);
        this.#fetchAll();
      });
    }
    const { answer = null, failure } = this.#known.get(address) ?? {};
    if (failure !== undefined) throw new Error(failure);
    return answer;
  }

  /**
   * Calls `listener` after each answer and each refusal. The function returned ends that.
   * @param {() => void} listener
   */
  subscribe(listener) {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  close() {
    this.#closed = true;
    this.#listeners.clear();
  }

  /** @param {Parameters} parameters */
  #address(parameters) {
    const pairs = Object.entries(parameters).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    return `${this.route}?${new URLSearchParams(pairs)}`;
  }

  #next() {
    if (this.#closed) return undefined;
    return [...this.#awaited.keys(), ...this.#wanted.slice(0, MOST_KEPT)].find((address) => !this.#known.has(address));
  }

  /** One request at a time, so that what becomes urgent never waits behind more than one other. */
  async #fetchAll() {
    if (this.#busy) return;
    this.#busy = true;
    try {
      for (let address = this.#next(); address; address = this.#next()) {
        const pause = await this.#fetch(address);
        this.refused = pause > 0;
        for (const listener of this.#listeners) listener();
        if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
      }
    } finally {
      this.#busy = false;
    }
  }

  /**
   * @param {string} address
   * @returns {Promise<number>} The milliseconds to wait after a refusal, or 0.
   */
  async #fetch(address) {
    const overtaken = new AbortController();
    const watch = setInterval(() => this.#next() !== address && overtaken.abort(), PATIENCE_MS);
    try {
      const response = await fetch(address, { signal: overtaken.signal, headers: THIS_TAB });
      const { status, headers } = response;
      if (status === 404) return RESTART_MS;
      if (status > 500 || status === 429) return 1000 * Number(headers.get("Retry-After")) || RETRY_MS;
      if (!response.ok) this.#keep(address, { failure: await response.text() || `The server answered ${status}.` });
      else if (status === 204) this.#keep(address, { answer: null });
      else if (headers.get("Content-Type")?.includes("json")) this.#keep(address, { answer: await response.json() });
      else this.#keep(address, { failure: `The server has no route ${this.route}. Its base path may be wrong.` });
      return 0;
    } catch {
      return overtaken.signal.aborted ? 0 : RESTART_MS;
    } finally {
      clearInterval(watch);
    }
  }

  /**
   * @param {string} address
   * @param {{answer?: Answer | null, failure?: string}} result
   */
  #keep(address, result) {
    this.#known.set(address, result);
    const [oldest] = this.#known.keys();
    if (this.#known.size > MOST_KEPT) this.#known.delete(oldest);
    for (const resolve of this.#awaited.get(address) ?? []) resolve();
    this.#awaited.delete(address);
  }
}
