// Plays a run of CJDi: one position and one pose (θ, y), which every panel follows.
import { clamp, criterion, entriesAfter, Pad, Panel, RADIANS, REST, rounded } from "./stage_parts.js";

class Stage {
  constructor(root) {
    this.root = root;
    this.page = location.pathname;
    for (const control of root.querySelectorAll("[data-control]")) this[control.dataset.control] = control;
    this.panels = Object.fromEntries([...root.querySelectorAll("[data-panel]")].map((s) => [s.dataset.panel, new Panel(s, this)]));
    const linked = new URLSearchParams(location.search), number = (name) => Number(linked.get(name)) || 0;
    this.position = Math.trunc(number("step"));
    this.pose = { theta: number("theta") * RADIANS, y: number("y") };
    this.turn = 0; // counts interruptions, so that an animation knows when it is out of date

    this.play.onclick = () => (this.playing ? this.pause() : this.start());
    this.forward.onclick = () => { this.finish(); this.advance(); };
    this.back.onclick = () => this.retreat();
    this.scrubber.oninput = () => { const wanted = this.scrubber.valueAsNumber; this.halt(); this.go(wanted); };
    this.theta.oninput = this.y.oninput = () => this.byHand(this.theta.valueAsNumber, this.y.valueAsNumber);
    this.clear.onclick = () => this.byHand(0, 0);
    this.answer.onclick = () => this.reveal();

    this.pad = new Pad(this.panels.surface, (theta, height) => this.byHand(theta, height * this.run.reach));
  }

  get step() { return this.run.steps[this.position]; }
  get last() { return this.run.steps.length - 1; }

  update(data) {
    const changed = data.run !== this.data?.run || data.take !== this.data.take;
    if (changed) this.load(data);
    for (const [name, chart] of Object.entries(data.charts)) this.panels[name].update(chart);
    this.link();
  }

  load(data) {
    const restart = this.data && this.data.take !== data.take;
    if (restart || this.heading !== undefined) this.pose = REST;
    this.halt();
    this.revealed = false;
    this.data = data;
    this.run = JSON.parse(data.run);
    this.position = restart ? 0 : clamp(this.position, 0, this.last);
    this.scrubber.max = this.last;
    Object.assign(this.y, { min: -this.run.reach, max: this.run.reach });
    this.pose = this.within(this.pose.theta / RADIANS, this.pose.y);
    for (const [name, { section }] of Object.entries(this.panels)) {
      section.querySelector(".jd-read").textContent = data.captions[name];
    }
    // Each sentence keeps room for its longest version, so that nothing below it moves.
    for (const place of this.root.querySelectorAll("[data-says]")) {
      const versions = this.run.steps.map((step) => step.says[place.dataset.says]);
      place.dataset.longest = versions.reduce((a, b) => (b.length > a.length ? b : a));
    }
    this.root.querySelectorAll("[data-group]").forEach((group, index) => {
      const count = this.step.numbers.filter(([owner]) => owner === index).length;
      while (group.children.length > count + 1) group.lastChild.remove();
      while (group.children.length < count + 1) {
        group.insertAdjacentHTML("beforeend", '<details><summary></summary><div class="jd-formula" tabindex="0"></div></details>');
      }
    });
    this.write();
    this.writePose();
  }

  frame(name, frames) {
    const frame = frames[Math.min(this.position, frames.length - 1)], { theta, y } = this.pose, data = [...frame.data];
    const nothing = { x: [], y: [] };
    if (!this.revealed && name === "surface") data[1] = data[2] = nothing;
    if (!this.revealed && name === "entries") data[1] = nothing;
    if (name === "entries") {
      const along = this.step.imaginary ? "y" : "x", entries = entriesAfter(this.step, theta, y), axis = frame.layout[`${along}axis`];
      data[2] = { ...data[2], [along]: entries };
      const reach = Math.max(axis.range[1], ...entries.map((entry) => 1.2 * Math.abs(entry))); // a bad move must stay in sight
      return { ...frame, data, layout: { ...frame.layout, [`${along}axis`]: { ...axis, range: [-reach, reach] } } };
    }
    if (this.landed && name === "matrices") data[0] = frames[this.position + 1].data[0];
    if (this.landed && name === "progress") return frames[this.position + 1];
    return { ...frame, data };
  }

  draw(...names) {
    for (const name of names) this.panels[name].draw();
  }

  write() {
    for (const place of this.root.querySelectorAll("[data-says]")) {
      const said = place === this.next && !this.revealed ? "ask" : place.dataset.says;
      place.replaceChildren(Object.assign(document.createElement("span"), { textContent: this.step.says[said] }));
    }
    this.root.querySelectorAll("details").forEach(({ children: [summary, body] }, index) => {
      [, summary.innerHTML, body.innerHTML] = this.step.numbers[index];
    });
    this.scrubber.value = this.root.dataset.step = this.position;
    this.scrubber.setAttribute("aria-valuetext", this.step.says.label);
    this.answer.ariaDisabled = this.revealed;
    this.back.ariaDisabled = this.position === 0;
    this.forward.ariaDisabled = this.position === this.last;
  }

  // CJDi's own move stays hidden until it is asked for, found or played.
  reveal() {
    if (this.revealed) return;
    this.revealed = true;
    this.write();
    this.draw("surface", "entries");
  }

  writePose() {
    const { theta, y } = this.pose, signed = (value, digits) => value.toFixed(digits).replace(/^-(?=.*[1-9])/, "−").replace("-", "");
    this.theta.value = theta / RADIANS;
    this.y.value = y;
    this.thetaText.textContent = `${signed(theta / RADIANS, 1)}°`;
    this.yText.textContent = signed(y, 2);
    this.pad.mark(theta / RADIANS, y / this.run.reach);
    const own = criterion(this.step, theta, y), best = criterion(this.step, this.step.theta, this.step.y);
    const idle = criterion(this.step, 0, 0), target = `CJDi's ${rounded(best, 3)}`;
    let verdict = `can you ${best ? "beat" : "reach"} ${target}?`;
    if (this.moving) verdict = "CJDi is moving.";
    else if (!this.run.shear && y && own < best) verdict = `you beat ${target}, by shearing.`;
    else if (rounded(own, 3) === rounded(best, 3)) verdict = "level with CJDi.";
    else if (own - best <= 0.01 * (idle - best)) verdict = `close to ${target}.`;
    this.found = /^(level|close)/.test(verdict);
    this.score.textContent = `Error left, C = ${rounded(own, 3)}: ${verdict}`;
  }

  within(degrees, y) {
    return { theta: clamp(degrees, -45, 45) * RADIANS, y: clamp(y, -this.run.reach, this.run.reach) };
  }

  strike(pose) {
    this.pose = pose;
    this.writePose();
    this.draw("entries");
  }

  byHand(degrees, y) {
    const landed = this.landed;
    this.halt();
    if (landed) this.draw("matrices", "progress");
    this.strike(this.within(degrees, Math.round(100 * y) / 100));
    if (this.found) this.reveal();
    this.link();
  }

  go(position, pose = REST) {
    Object.assign(this, { position: clamp(position, 0, this.last), pose, landed: false, heading: undefined, revealed: this.playing });
    this.write();
    this.writePose();
    this.draw(...Object.keys(this.panels));
    this.link();
  }

  // Stops whatever is under way.
  halt() {
    this.turn++;
    Object.assign(this, { playing: false, moving: false, landed: false, heading: undefined });
    this.play.textContent = "Play";
    this.next.ariaLive = "polite";
  }

  // Completes at once whatever is under way.
  finish() {
    const heading = this.heading;
    this.halt();
    if (heading !== undefined) this.go(heading);
  }

  pause() {
    if (this.landed) return this.finish();
    this.halt(); // in mid-rotation the picture stays where it is, and the sliders take over
    this.writePose();
    this.link();
  }

  // Calls `each` with the share of the time gone. Resolves to false if it was interrupted.
  async during(milliseconds, each = () => {}) {
    const turn = this.turn, start = performance.now();
    for (let share = 0; share < 1; each(share)) {
      await new Promise(requestAnimationFrame);
      if (turn !== this.turn) return false;
      share = Math.min((performance.now() - start) / milliseconds, 1);
    }
    return true;
  }

  // CJDi's own rotation, from where the hand left off: first the turn, then the shear.
  async glide(to, backwards = false) {
    const from = this.pose, turn = Math.abs(to.theta - from.theta), slant = Math.abs(to.y - from.y);
    if (turn + slant < 0.01 || matchMedia("(prefers-reduced-motion: reduce)").matches) return true;
    const split = clamp((backwards ? slant : turn) / (turn + slant), 0.001, 0.999);
    const eased = (share) => (1 - Math.cos(Math.PI * clamp(share, 0, 1))) / 2;
    this.moving = true;
    this.score.ariaLive = "off";
    const arrived = await this.during(900, (share) => {
      const phases = [eased(share / split), eased((share - split) / (1 - split))], [a, b] = backwards ? phases.reverse() : phases;
      this.strike({ theta: from.theta + a * (to.theta - from.theta), y: from.y + b * (to.y - from.y) });
    });
    this.score.ariaLive = "polite";
    if (arrived) this.moving = false;
    return arrived;
  }

  async advance() {
    if (this.position === this.last) return false;
    this.heading = this.position + 1;
    this.reveal();
    if (!(await this.glide(this.step))) return false;
    // The marked cell darkens before the mark moves on.
    this.landed = true;
    this.draw("matrices", "progress");
    if (!(await this.during(300))) return false;
    this.go(this.heading);
    return true;
  }

  async retreat() {
    this.finish();
    if (this.position === 0) return this.go(0);
    const { theta, y } = this.run.steps[this.position - 1];
    this.go(this.position - 1, { theta, y });
    this.heading = this.position;
    if (await this.glide(REST, true)) this.go(this.position);
  }

  async start() {
    this.finish();
    if (this.position === this.last) this.go(0);
    this.playing = true;
    this.play.textContent = "Pause";
    this.next.ariaLive = "off";
    const turn = this.turn;
    while ((await this.advance()) && this.position < this.last && (await this.during(200)));
    if (turn === this.turn) this.halt();
  }

  link() {
    clearTimeout(this.linking);
    this.linking = setTimeout(() => { // browsers limit how often the address may change
      const url = new URL(location.href), own = this.heading === undefined;
      const values = { step: this.position, theta: own && this.theta.valueAsNumber, y: own && this.y.valueAsNumber };
      for (const [name, value] of Object.entries(values)) {
        if (value) url.searchParams.set(name, value);
        else url.searchParams.delete(name);
      }
      if (url.pathname === this.page) history.replaceState(history.state, "", url);
    }, 150);
  }

  close() {
    this.halt();
    clearTimeout(this.linking);
    for (const panel of Object.values(this.panels)) panel.close();
    delete this.root.stage;
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".jd-inside");
  const stage = (root.stage ??= new Stage(root));
  stage.update(data);
  return () => {
    if (!root.isConnected) stage.close(); // newer data overtake these while it is still shown
  };
}
