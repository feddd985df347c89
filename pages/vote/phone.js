// A phone's ballot. It is sent inside its page, so it imports nothing.

/**
 * @typedef {object} Poll
 * @property {number} number
 * @property {string} question
 * @property {string[]} answers
 * @property {number | null} choice this browser's vote, as the server has counted it
 * @property {number[] | null} counts null until the reveal
 * @property {number | null} right null until the card has shown it
 */

const ASK_EVERY_MS = 2000;
const PATIENCE_MS = 8000;
const heading = /** @type {HTMLElement} */ (document.querySelector("h1"));
const answers = /** @type {HTMLElement} */ (document.querySelector("#answers"));
const status = /** @type {HTMLElement} */ (document.querySelector("#status"));

/** @type {Poll | null} */
let poll = null;
/** @type {{poll: number, answer: number} | null} a vote that the server has not confirmed yet */
let unsent = null;
let refusal = "";
let isOffline = false;
let hasEnded = false;
let wake = () => {};

/** One request at a time, so that a changed vote cannot overtake the first. */
async function follow() {
  while (!hasEnded) {
    if (unsent || !document.hidden) await exchange();
    if (unsent && !isOffline) continue;
    await new Promise((done) => {
      wake = () => done(null);
      setTimeout(done, ASK_EVERY_MS * (0.75 + Math.random() / 2)); // the phones of a room must not ask in step
    });
  }
}

async function exchange() {
  const vote = unsent;
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), PATIENCE_MS);
  const sending = vote && { method: "PUT", headers: { "Content-Type": "application/json" }, body: JSON.stringify(vote) };
  try {
    const response = await fetch(`${location.pathname}/ballot`, { signal: giveUp.signal, ...sending });
    const reply = await response.json();
    if (!response.ok && !reply.problem) throw new Error("This reply is a proxy's, not the server's.");
    isOffline = false;
    hasEnded = response.status === 404;
    if (unsent === vote) unsent = null;
    if (response.ok) show(reply.poll);
    else refusal = reply.problem;
  } catch {
    isOffline = true;
  }
  clearTimeout(timer);
  draw();
}

/** @param {Poll | null} latest */
function show(latest) {
  const isNew = latest?.number !== poll?.number;
  poll = latest;
  setText(heading, poll?.question ?? "You have joined. The next question will appear here.");
  if (!isNew) return;
  refusal = "";
  answers.replaceChildren(...(poll?.answers ?? []).map(answerButton));
}

/**
 * @param {string} text
 * @param {number} answer
 */
function answerButton(text, answer) {
  const button = document.createElement("button");
  button.innerHTML = "<b></b><span></span><b></b>";
  button.children[0].textContent = String.fromCharCode(65 + answer);
  button.children[1].textContent = text;
  button.onclick = () => {
    unsent = poll && { poll: poll.number, answer };
    refusal = "";
    draw();
    wake();
  };
  return button;
}

function draw() {
  if (hasEnded) {
    setText(heading, "This vote has ended.");
    answers.replaceChildren();
    status.innerHTML = '<a href="../vote">Type another code</a>';
    return;
  }
  answers.querySelectorAll("button").forEach((button, answer) => {
    const isRight = poll?.right === answer;
    button.disabled = Boolean(poll?.counts);
    button.setAttribute("aria-pressed", String(poll?.choice === answer));
    button.classList.toggle("sending", unsent?.answer === answer);
    button.classList.toggle("right", isRight);
    button.children[2].textContent = poll?.counts ? `${isRight ? "✓ " : ""}${poll.counts[answer]}` : "";
  });
  setText(status, statusText());
}

function statusText() {
  if (isOffline) return unsent ? "No connection. Your vote is not in yet; trying again…" : "No connection. Trying again…";
  if (unsent) return "Sending…";
  if (refusal || !poll) return refusal;
  if (poll.right !== null && poll.choice !== null) {
    return poll.choice === poll.right ? "✓ As you predicted." : "Not as you predicted. The projector says why.";
  }
  if (poll.counts) return "The vote has closed. Beside each answer are its votes.";
  return poll.choice === null ? "Tap your prediction." : "Your vote is in. You can change it until the reveal.";
}

/**
 * Only a change is written, since a screen reader reads out each writing.
 * @param {HTMLElement} element
 * @param {string} text
 */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

document.addEventListener("visibilitychange", () => wake());
follow();
