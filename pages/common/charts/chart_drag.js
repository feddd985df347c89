// Redraws live charts while a slider is held. Streamlit says nothing until the release, but the thumb's label
// changes, so that is watched, and the drawings come from the route in pages/playground/preview.py.
const AHEAD_WHEN_POINTED_AT = 1; // stops on either side of the thumb
const AHEAD_WHEN_HELD = 10;
const MOST_KEPT = 200;
const RETRY_MS = 250;

function thumbValue(name) {
  return document.querySelector(`.st-key-${name} [data-testid="stSlider"] input`)?.getAttribute("aria-valuetext");
}

class Drag {
  charts = new Set();
  answers = new Map(); // by address: a drawing for each picture, or null if the settings are too heavy
  notBefore = 0; // when a server that has refused may be asked again
  watcher = new MutationObserver(() => this.follow());

  add(chart) {
    if (!this.listening) this.listen();
    this.charts.add(chart);
    this.live = chart.data.live;
  }

  remove(chart) {
    if (this.charts.delete(chart) && !this.charts.size) this.stop();
  }

  listen() {
    this.listening = true;
    const on = (type, act) => document.addEventListener(type, act, true);
    on("pointerover", (event) => this.pointAt(event.target));
    on("pointerdown", (event) => this.press(event.target));
    on("pointerup", () => this.release());
    on("pointercancel", () => this.release());
    on("keydown", () => this.stop());
  }

  // The name of the setting whose slider holds this element.
  sliderAt(element) {
    if (!this.charts.size || !element.closest?.('[data-testid="stSlider"]')) return undefined;
    return Object.keys(this.live.stops).find((name) => element.closest(`.st-key-${name}`));
  }

  pointAt(element) {
    const name = this.sliderAt(element);
    if (this.held || name === this.slider) return;
    this.slider = name;
    clearTimeout(this.timer);
    if (name) this.timer = setTimeout(() => this.fetchNext(), RETRY_MS); // not for a pointer that passes over
  }

  press(element) {
    this.stop();
    this.slider = this.sliderAt(element);
    if (!this.slider) return;
    for (const chart of this.charts) chart.player.endGreeting();
    this.held = true;
    this.following = true;
    this.watcher.observe(element.closest('[data-testid="stSlider"]'), { subtree: true, attributeFilter: ["aria-valuetext"] });
    this.fetchNext();
  }

  // The preview stays until the page's own answer has come.
  release() {
    if (this.held) this.slider = undefined;
    this.held = false;
  }

  stop() {
    const interrupted = this.held; // by a key or a second finger, so no answer of the page may follow
    this.release();
    this.following = false;
    this.watcher.disconnect();
    delete document.body.dataset.dragging;
    if (interrupted) this.follow();
  }

  // The settings as the thumbs stand now.
  wanted() {
    const settings = { ...this.live.settings };
    for (const name of Object.keys(this.live.stops)) settings[name] = thumbValue(name) ?? settings[name];
    return settings;
  }

  address(settings) {
    const query = new URLSearchParams(settings);
    for (const chart of this.charts) query.append("picture", chart.data.live.picture);
    return `api/preview?${query}`;
  }

  isServed(chart, settings) {
    return Object.entries(chart.data.live.settings).every(([name, value]) => settings[name] === value);
  }

  // Shows a chart what the thumbs ask for, as far as that is known.
  serve(chart) {
    const settings = this.following && this.wanted();
    const previewing = Boolean(settings) && !this.isServed(chart, settings);
    const answer = previewing ? this.answers.get(this.address(settings)) : undefined;
    document.body.toggleAttribute("data-dragging", previewing);
    chart.root.toggleAttribute("data-waiting", previewing && !answer && (answer === null || this.refused));
    if (!previewing || !chart.drawing) chart.show(chart.data);
    else if (answer) chart.show(answer[chart.data.live.picture]);
  }

  follow() {
    for (const chart of this.charts) this.serve(chart);
    this.fetchNext();
  }

  // The thumb's own stop first, then outwards from it.
  nextAddress() {
    const settings = this.wanted();
    const stops = this.live.stops[this.slider];
    const here = settings[this.slider];
    const distance = (stop) => Math.abs(Number(stop) - Number(here));
    let place = stops.indexOf(here);
    if (place < 0) place = stops.indexOf(stops.filter((stop) => stop !== "none").sort((a, b) => distance(a) - distance(b))[0]);
    const values = [here];
    const reach = this.held ? AHEAD_WHEN_HELD : AHEAD_WHEN_POINTED_AT;
    for (let away = 1; away <= reach; away++) values.push(stops[place + away], stops[place - away]);
    return values
      .filter((value) => value !== undefined && value !== this.live.settings[this.slider])
      .map((value) => this.address({ ...settings, [this.slider]: value }))
      .find((address) => !this.answers.has(address));
  }

  // One request at a time, so that the stop under the thumb never waits behind more than one other.
  async fetchNext() {
    const address = this.slider && this.charts.size && !this.fetching && this.nextAddress();
    if (!address) return;
    clearTimeout(this.timer);
    if (performance.now() < this.notBefore) {
      this.timer = setTimeout(() => this.fetchNext(), this.notBefore - performance.now());
      return;
    }
    this.fetching = true;
    let pause = RETRY_MS;
    try {
      const response = await fetch(address);
      const seconds = Number(response.headers.get("Retry-After"));
      if (seconds) pause = 1000 * seconds;
      this.refused = !response.ok;
      if (response.ok) this.keep(address, response.status === 204 ? null : await response.json());
    } catch {
      this.refused = true;
    }
    this.fetching = false;
    if (this.following) for (const chart of this.charts) this.serve(chart);
    if (this.refused) this.notBefore = performance.now() + pause;
    if (this.held || !this.refused) this.fetchNext();
  }

  keep(address, answer) {
    this.answers.set(address, answer);
    if (this.answers.size > MOST_KEPT) this.answers.delete(this.answers.keys().next().value);
  }
}

const sliderDrag = new Drag();
