// Plays a run of CJDi. It follows chart.js, whose Chart draws each panel.
const RADIANS = Math.PI / 180;
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const rounded = (value, digits) => {
  const plain = value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e4);
  return plain ? String(Number(value.toPrecision(digits))) : value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
};

// The paper's formula for the step's part of each new entry (i, j).
const entriesAfter = (step, theta, y) => step.columns.map(([mean, halfGap, entry]) =>
  Math.sinh(2 * y) * mean + Math.cosh(2 * y) * (Math.cos(2 * theta) * entry - Math.sin(2 * theta) * halfGap));
const criterion = (step, theta, y) => entriesAfter(step, theta, y)
  .reduce((sum, entry) => sum + (Math.abs(entry) > 1e-13 ? entry ** 2 : 0), 0); // less is rounding error

// A curve turned by θ and then slanted by y.
function carried(curve, theta, y) {
  const [c, s, ch, sh] = [Math.cos(theta), Math.sin(theta), Math.cosh(y), Math.sinh(y)];
  const mix = (a, b) => curve.x.map((x, i) => x === null ? null : a * (c * x + s * curve.y[i]) + b * (c * curve.y[i] - s * x));
  return { x: mix(ch, -sh), y: mix(-sh, ch) };
}

// A chart that asks the stage what to show.
class Panel extends Chart {
  constructor(section, stage) {
    super(section.querySelector(".jd-chart"));
    Object.assign(this, { section, stage, name: section.dataset.panel });
  }

  draw() {
    if (!this.Plotly || this.section.hidden) return;
    this.frames = [this.stage.frame(this.name, this.figure.frames)];
    this.position = 0;
    super.draw();
    if (this.name === "surface") this.stage.placePad();
  }
}

class Stage {
  constructor(root) {
    this.root = root;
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

    this.pad = Object.assign(document.createElement("div"), { className: "jd-pad", innerHTML: "<i></i>" });
    this.panels.surface.section.append(this.pad);
    const drag = (event) => {
      const box = this.pad.getBoundingClientRect();
      const across = (event.clientX - box.left) / box.width, down = (event.clientY - box.top) / box.height;
      this.byHand(Math.round(180 * across - 90) / 2, this.run.reach * (1 - 2 * down));
    };
    this.pad.onpointerdown = (event) => {
      if (event.pointerType === "touch" && event.target === this.pad) return; // a finger may be scrolling
      this.pad.setPointerCapture(event.pointerId);
      drag(event);
    };
    this.pad.onpointermove = (event) => this.pad.hasPointerCapture(event.pointerId) && drag(event);
    this.pad.onclick = drag;
  }

  get step() { return this.run.steps[this.position]; }
  get last() { return this.run.steps.length - 1; }

  update(data) {
    const changed = data.run !== this.data?.run || data.take !== this.data.take;
    if (changed) this.load(data);
    for (const [name, chart] of Object.entries(data.charts)) {
      const panel = this.panels[name];
      if (changed) panel.looks = undefined; // the position may have moved under an unchanged figure
      panel.update(chart);
    }
    this.link();
  }

  load(data) {
    const earlier = this.data;
    this.halt();
    this.data = data;
    this.run = JSON.parse(data.run);
    if (earlier) this.pose = { theta: 0, y: 0 };
    this.position = earlier && earlier.take !== data.take ? 0 : clamp(this.position, 0, this.last);
    this.scrubber.max = this.last;
    Object.assign(this.y, { min: -this.run.reach, max: this.run.reach });
    this.pose = this.within(this.pose.theta / RADIANS, this.pose.y);
    this.root.classList.toggle("jd-plane", "conics" in data.charts);
    for (const [name, { section }] of Object.entries(this.panels)) {
      section.hidden = !data.charts[name];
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
    if (name === "conics") return { data: data.map((curve) => carried(curve, theta, y)) };
    if (name === "entries") data[2] = { ...data[2], [this.step.imaginary ? "y" : "x"]: entriesAfter(this.step, theta, y) };
    if (this.landed && name === "matrices") data[0] = frames[this.position + 1].data[0];
    if (this.landed && name === "progress") return frames[this.position + 1];
    return { ...frame, data };
  }

  draw(...names) {
    for (const name of names) this.panels[name].draw();
  }

  write() {
    for (const place of this.root.querySelectorAll("[data-says]")) {
      place.replaceChildren(Object.assign(document.createElement("span"), { textContent: this.step.says[place.dataset.says] }));
    }
    this.root.querySelectorAll("details").forEach(({ children: [summary, body] }, index) => {
      [, summary.innerHTML, body.innerHTML] = this.step.numbers[index];
    });
    this.scrubber.value = this.root.dataset.step = this.position;
    this.scrubber.setAttribute("aria-valuetext", this.step.says.label);
    this.back.ariaDisabled = this.position === 0;
    this.forward.ariaDisabled = this.position === this.last;
  }

  writePose() {
    const { theta, y } = this.pose, signed = (value, digits) => value.toFixed(digits).replace(/^-(?=.*[1-9])/, "−").replace("-", "");
    this.theta.value = theta / RADIANS;
    this.y.value = y;
    this.thetaText.textContent = `${signed(theta / RADIANS, 1)}°`;
    this.yText.textContent = signed(y, 2);
    Object.assign(this.pad.firstChild.style, { left: `${50 + theta / RADIANS / 0.9}%`, top: `${50 - (50 * y) / this.run.reach}%` });
    const own = criterion(this.step, theta, y), best = criterion(this.step, this.step.theta, this.step.y);
    const idle = criterion(this.step, 0, 0), target = `CJDi's ${rounded(best, 3)}`;
    let verdict = `can you ${best ? "beat" : "reach"} ${target}?`;
    if (this.moving) verdict = "CJDi is moving.";
    else if (!this.run.shear && y && own < best) verdict = `you beat ${target}, by shearing.`;
    else if (rounded(own, 3) === rounded(best, 3)) verdict = "level with CJDi.";
    else if (own - best <= 0.01 * (idle - best)) verdict = `close to ${target}.`;
    this.score.textContent = `Leaves C = ${rounded(own, 3)}: ${verdict}`;
  }

  placePad() {
    const { section, plot } = this.panels.surface, area = plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    if (!area) return;
    const box = section.getBoundingClientRect();
    this.pad.style.cssText = `display: block; left: ${area.left - box.left}px; top: ${area.top - box.top}px; width: ${area.width}px; height: ${area.height}px`;
  }

  within(degrees, y) {
    return { theta: clamp(degrees, -45, 45) * RADIANS, y: clamp(y, -this.run.reach, this.run.reach) };
  }

  strike(pose) {
    this.pose = pose;
    this.writePose();
    this.draw("conics", "entries");
  }

  byHand(degrees, y) {
    const landed = this.landed;
    this.halt();
    if (landed) this.draw("matrices", "progress");
    this.strike(this.within(degrees, Math.round(100 * y) / 100));
    this.link();
  }

  go(position, pose = { theta: 0, y: 0 }) {
    Object.assign(this, { position: clamp(position, 0, this.last), pose, landed: false, heading: undefined });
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
    const arrived = await this.during(this.panels.conics.section.hidden ? 600 : backwards ? 900 : 2400, (share) => {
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
    if (await this.glide({ theta: 0, y: 0 }, true)) this.go(this.position);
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
      history.replaceState(history.state, "", url);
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
  return () => stage.close();
}
