// The lecturer's line to their class on the server: it sends their steps in order, and keeps asking for the count.

/**
 * @typedef {object} Question
 * @property {string} id the card's address, such as "noise/2"
 * @property {string} [title]
 * @property {string} question
 * @property {string[]} answers
 * @property {number | null} [right] the right answer's index, once the card has shown it
 *
 * @typedef {{card: string, voters: number, counts: number[] | null, right: number | null}} Poll
 * @typedef {{step: "show" | "reveal" | "again", question: Question | null}} Step
 * @typedef {{code: string, key: string}} Pass what makes this browser the lecturer's
 * @typedef {{address: string, qr: string}} Invitation
 * @typedef {{obstacle: string, invitations: Invitation[], limits: string}} Reach
 */

const ASK_EVERY_MS = 1000;
const PATIENCE_MS = 20_000;
const DASHBOARD = new URL(".", location.href);
const PASS_NAME = `jdcore vote ${DASHBOARD.pathname}`;

/** The server's own no, as opposed to a lost connection. */
export class Refusal extends Error {
  /**
   * @param {string} problem
   * @param {number} status
   */
  constructor(problem, status) {
    super(problem);
    this.classIsGone = status === 403 || status === 404;
  }
}

/**
 * @param {string} path
 * @param {{method?: string, key?: string, body?: unknown}} options
 */
async function request(path, { method = "GET", key = "", body } = {}) {
  const response = await fetch(new URL(`api/vote${path}`, DASHBOARD), {
    method,
    headers: { "Content-Type": "application/json", "X-Class-Key": key },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (response.ok) return response;
  const { problem } = await response.json();
  throw problem ? new Refusal(problem, response.status) : new Error(response.statusText);
}

/**
 * Whether phones can reach the server and, for a class's code, by which addresses.
 * @returns {Promise<Reach>}
 */
export async function askReach(code = "") {
  const query = new URLSearchParams({ dashboard: DASHBOARD.origin + DASHBOARD.pathname, code });
  return (await request(`/invitations?${query}`)).json();
}

/** @returns {Promise<Pass>} */
export async function openClass() {
  const pass = await (await request("", { method: "POST", body: {} })).json();
  useStorage((storage) => storage.setItem(PASS_NAME, JSON.stringify(pass)));
  return pass;
}

/** @returns {Pass | null} the pass of the class that this browser opened before a reload */
export function savedPass() {
  const pass = useStorage((storage) => JSON.parse(storage.getItem(PASS_NAME) ?? "null"));
  return pass?.code && pass?.key ? pass : null;
}

/**
 * Where storage is forbidden, a class lasts until the page is reloaded.
 * @template Result
 * @param {(storage: Storage) => Result} action
 */
function useStorage(action) {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}

export class ClassLink {
  /** @type {Poll | null} what the phones show, at the last asking */
  poll = null;
  /** @type {Reach | null} null until the server has first answered */
  reach = null;
  /** @type {Step[]} the steps that the server has not confirmed yet */
  unsent = [];
  /** Why the last step was refused. */
  refusal = "";
  isOffline = false;
  isGone = false;
  #isStopped = false;
  #wake = () => {};

  /**
   * @param {Pass} pass
   * @param {() => void} onNews called after each answer of the server, or the lack of one
   */
  constructor(pass, onNews) {
    this.pass = pass;
    this.#follow(onNews);
  }

  /** @param {Step} step */
  send(step) {
    this.unsent.push(step);
    this.#wake();
  }

  async tallies() {
    return (await request(`/${this.pass.code}/tallies`, { key: this.pass.key })).blob();
  }

  async end() {
    await request(`/${this.pass.code}`, { method: "DELETE", key: this.pass.key });
    this.#forget();
  }

  stop() {
    this.#isStopped = true;
  }

  /** @param {() => void} onNews */
  async #follow(onNews) {
    while (!this.#isStopped && !this.isGone) {
      await this.#exchange();
      if (!this.#isStopped) onNews();
      if (this.unsent.length && !this.isOffline) continue;
      await new Promise((done) => {
        this.#wake = () => done(null);
        setTimeout(done, ASK_EVERY_MS);
      });
    }
  }

  async #exchange() {
    /** @type {Step | undefined} */
    let step;
    try {
      this.reach ??= await askReach(this.pass.code);
      step = this.unsent[0];
      const options = { method: step ? "PUT" : "GET", key: this.pass.key, body: step };
      this.poll = (await (await request(`/${this.pass.code}`, options)).json()).poll;
      if (step) this.refusal = "";
      this.isOffline = false;
    } catch (error) {
      this.isOffline = !(error instanceof Refusal && (step || error.classIsGone));
      if (this.isOffline) return;
      const refusal = /** @type {Refusal} */ (error);
      this.refusal = refusal.message;
      if (refusal.classIsGone) this.#forget();
    }
    if (step) this.unsent.shift();
  }

  #forget() {
    this.isGone = true;
    if (savedPass()?.key === this.pass.key) useStorage((storage) => storage.removeItem(PASS_NAME));
  }
}
