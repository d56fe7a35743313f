// The viewer's state, and what its controls do to it.
//
// A source has `volumes`, as packing.py describes them, and `frame(request)`, which gives one slice:
// {start, stride, size}, each across and down; `input`; any `clean`; `results`, a list of
// {name, output}; and a `note`. A layer is {kind, result}, where `result` indexes that list.

const KINDS = { input: "Input", output: "Output", removed: "Removed", clean: "Clean" };
const FEWEST_SHOWN = 8; // Zooming stops at this many samples.

function fillChoices(select, names, chosen = 0) {
  const same = names.length === select.length && names.every((name, k) => select[k].text === name);
  if (!same) select.replaceChildren(...names.map((name, k) => new Option(name, k)));
  select.selectedIndex = chosen;
  (select.closest("label") ?? select).hidden = names.length < 2;
}

function labelled(text, ...controls) {
  const label = document.createElement("label"), name = document.createElement("span");
  name.textContent = text;
  label.append(name, ...controls);
  return label;
}

const newInput = (attributes) => Object.assign(document.createElement("input"), attributes);

class Viewer {
  /** `root` holds the viewer's elements, and keys are heard within `keyTarget`. */
  constructor(root, keyTarget) {
    this.root = root;
    this.picture = this.part("picture");
    this.controls = Object.fromEntries([...root.querySelectorAll("[name]")].map((c) => [c.name, c]));
    this.requests = 0;
    const on = (name, type, action) => this.controls[name].addEventListener(type, action);
    for (const button of root.querySelectorAll("[data-kind]")) {
      button.addEventListener("click", () => this.show({ kind: button.dataset.kind }));
    }
    on("flick", "click", () => this.flick());
    on("zoom-in", "click", () => this.zoom([1.5, 1.5]));
    on("zoom-out", "click", () => this.zoom([1 / 1.5, 1 / 1.5]));
    on("whole", "click", () => this.zoom([1e-9, 1e-9]));
    on("volume", "input", () => this.chooseVolume());
    on("plane", "input", () => this.choosePlane());
    on("result", "input", () => {
      const kind = this.shown.kind === "removed" ? "removed" : "output";
      this.show({ kind, result: this.controls.result.selectedIndex });
    });
    for (const name of ["layout", "wipe", "clip", "gain", "agc", "colours"]) on(name, "input", () => this.draw());
    listenToPointers(this);
    listenToKeys(this, keyTarget);
    new ResizeObserver(() => this.draw()).observe(this.picture);
  }

  part(name) {
    return this.root.querySelector(`.${name}`);
  }

  set(name, value) {
    this.controls[name].value = value;
    this.draw();
  }

  open(source, layer = {}) {
    this.source = source;
    this.shown = { kind: "output", result: 0, ...layer };
    this.before = { ...this.shown, kind: this.shown.kind === "input" ? "output" : "input" };
    fillChoices(this.controls.volume, source.volumes.map((volume) => volume.title));
    this.chooseVolume();
  }

  chooseVolume() {
    this.volume = this.source.volumes[this.controls.volume.selectedIndex];
    const { shape, axes, planes, clip } = this.volume;
    this.place = shape.map((length) => length >> 1);
    this.usualClip = clip;
    this.gainIsSet = false;
    fillChoices(this.controls.plane, planes.map(([a, d]) => `${axes[a].label} × ${axes[d].label}`));
    this.choosePlane();
  }

  choosePlane() {
    const { shape, axes, planes } = this.volume;
    this.plane = planes[this.controls.plane.selectedIndex];
    this.view = this.plane.map((axis) => [0, shape[axis]]);
    const fixed = [...shape.keys()].filter((axis) => !this.plane.includes(axis));
    this.part("places").replaceChildren(...fixed.map((axis) => {
      const slider = newInput({ type: "range", max: shape[axis] - 1, value: this.place[axis] });
      const label = labelled(placeText(axes[axis], this.place[axis]), slider);
      slider.addEventListener("input", () => {
        this.place[axis] = slider.valueAsNumber;
        label.firstChild.textContent = placeText(axes[axis], this.place[axis]);
        this.load();
      });
      return label;
    }));
    this.frame = null;
    cleared(this.picture);
    this.load();
  }

  /** Ask for the slice. Only the answer to the newest request is shown. */
  async load() {
    const number = ++this.requests, { plane, place } = this;
    const view = this.view.map(([from, to]) => [Math.floor(from), Math.ceil(to)]);
    this.showWorking(true);
    let frame;
    try {
      frame = await this.source.frame({ volume: this.controls.volume.selectedIndex, plane, place, view });
    } catch (error) {
      frame = { problem: error.message };
    }
    if (number !== this.requests) return;
    this.showWorking(false);
    this.part("problem").textContent = frame.problem ?? "";
    this.root.classList.toggle("stale", !frame.input);
    if (frame.input) this.receive(frame);
  }

  /** Quick answers come without a flicker. A slow one dims the old picture, and counts seconds. */
  showWorking(working) {
    const badge = this.part("working"), started = Date.now();
    this.root.setAttribute("aria-busy", working);
    if (!working) {
      this.clock = clearInterval(this.clock);
      badge.hidden = true;
    } else this.clock ??= setInterval(() => {
      badge.textContent = `Working… ${Math.round((Date.now() - started) / 1000)} s`;
      badge.hidden = false;
      this.root.classList.add("stale");
    }, 300);
  }

  receive(frame) {
    this.frame = frame;
    this.images = new Map();
    this.usualClip ||= usualClip(frame.input);
    const { results } = frame;
    for (const layer of [this.shown, this.before]) layer.result = clamp(layer.result, 0, Math.max(results.length - 1, 0));
    if (results.length && !this.gainIsSet) {
      const removed = usualClip(this.samples({ ...this.shown, kind: "removed" }));
      this.controls.gain.value = removed ? Math.round(Math.log2(this.usualClip / removed)) : 0;
      this.gainIsSet = true;
    }
    this.part("note").textContent = frame.note;
    this.draw();
  }

  samples({ kind, result }) {
    const found = this.frame.results[result];
    if (kind === "removed") return found && (found.removed ??= difference(this.frame.input, found.output));
    return kind === "output" ? found?.output : this.frame[kind];
  }

  show(change) {
    const layer = { ...this.shown, ...change };
    if (!this.frame || !this.samples(layer)) return;
    if (layer.kind !== this.shown.kind || layer.result !== this.shown.result) this.before = this.shown;
    this.shown = layer;
    if (this.controls.layout.value === "side" && change.kind === "clean") this.controls.layout.value = "one";
    this.draw();
  }

  flick() {
    [this.shown, this.before] = [this.before, this.shown];
    this.draw();
  }

  /** Magnify by a factor across and one down, about a place given as shares of the view. */
  zoom(factors, about = [0.5, 0.5]) {
    this.move(([from, to], a, length) => {
      const span = clamp((to - from) / factors[a], Math.min(FEWEST_SHOWN, length), length);
      return [from + about[a] * (to - from - span), span];
    });
  }

  pan(shares) {
    this.move(([from, to], a) => [from + shares[a] * (to - from), to - from]);
  }

  /** Change each range of the view to the start and span that `change` gives, within the data. */
  move(change) {
    if (!this.frame) return;
    const lengths = this.plane.map((axis) => this.volume.shape[axis]), { start, stride, size } = this.frame;
    this.view = this.view.map((range, a) => {
      const [from, span] = change(range, a, lengths[a]), kept = clamp(from, 0, lengths[a] - span);
      return [kept, Math.min(kept + span, lengths[a])];
    });
    this.draw();
    const held = this.view.every(([from, to], a) => stride[a] === 1 && start[a] <= from && to <= start[a] + size[a]);
    clearTimeout(this.reloading);
    if (!held || (this.clock && size.some((count, a) => count < lengths[a]))) this.reloading = setTimeout(() => this.load(), 150);
  }

  get timeIsDown() {
    return this.volume.timed && this.plane[1] === this.volume.shape.length - 1;
  }

  title({ kind, result }) {
    const name = this.frame.results[result]?.name;
    if (kind === "removed") return `Removed ×${2 ** this.controls.gain.value}: ${name}`;
    return kind === "output" ? `Output: ${name}` : KINDS[kind];
  }

  image(layer, clip, agc) {
    const { frame, controls } = this, samples = this.samples(layer);
    if (layer.kind === "removed") clip /= 2 ** controls.gain.value;
    const look = [clip, agc, controls.colours.value].join();
    if (this.images.get(samples)?.look !== look) {
      const gains = agc ? (frame.gains ??= agcGains(frame.input, frame.size[1])) : null;
      this.images.set(samples, { look, image: shade(samples, frame.size, clip, gains, controls.colours.value) });
    }
    return this.images.get(samples).image;
  }

  draw() {
    if (!this.frame || !this.picture.clientWidth) return;
    const { frame, view, controls } = this, layout = controls.layout.value;
    const [shown, before] = [this.shown, this.before].map((layer) => (this.samples(layer) ? layer : { kind: "input" }));
    const trio = ["input", "output", "removed"].map((kind) => ({ ...this.shown, kind })).filter((layer) => this.samples(layer));
    const agc = controls.agc.checked && this.timeIsDown;
    const clip = (agc ? AGC_CLIP : this.usualClip || 1) * 2 ** controls.clip.value;
    const context = cleared(this.picture), panels = layout === "side" ? trio : [shown];
    const [across, down] = this.plane.map((axis, a) => ruler(this.volume.axes[axis], view[a]));
    this.boxes = panelBoxes(this.picture, panels.length);
    this.boxes.forEach((box, k) => {
      const split = layout === "wipe" ? controls.wipe.valueAsNumber : 0;
      const room = layout === "wipe" ? box.width / 2 - 6 : box.width;
      drawImage(context, box, this.image(panels[k], clip, agc), frame, view, [split, 1]);
      if (layout === "wipe") {
        drawImage(context, box, this.image(before, clip, agc), frame, view, [0, split]);
        drawDivider(context, box, split);
        drawText(context, this.title(shown), box.left + box.width, 12, "right", room);
      }
      drawText(context, this.title(layout === "wipe" ? before : panels[k]), box.left, 12, "left", room);
      drawAxes(context, box, across, k === 0 && down);
    });
    this.updateControls(shown, clip, agc);
    // The spectra wait for a pause, so that they never slow a drag.
    clearTimeout(this.pause);
    const spectra = trio.map((layer) => [layer.kind, this.samples(layer)]), seconds = this.timeIsDown && this.volume.seconds;
    this.pause = setTimeout(() => drawSpectra(this.part("spectrum"), spectra, frame, view, seconds), 60);
  }

  updateControls(shown, clip, agc) {
    const { controls } = this;
    for (const button of this.root.querySelectorAll("[data-kind]")) {
      button.hidden = !this.samples({ ...this.shown, kind: button.dataset.kind });
      button.setAttribute("aria-pressed", button.dataset.kind === shown.kind);
    }
    fillChoices(controls.result, this.frame.results.map((result) => result.name), this.shown.result);
    controls["clip-value"].value = `±${digits(clip, 2)}${agc ? " rms" : ""}`;
    controls["gain-value"].value = `×${2 ** controls.gain.value}`;
    controls.wipe.closest("label").hidden = controls.layout.value !== "wipe";
    controls.agc.disabled = !this.timeIsDown;
  }

  /** Say the coordinates and the values at a place, which is given as shares of the view. */
  read(shares) {
    const { start, stride, size } = this.frame;
    const cell = this.view.map(([from, to], a) => Math.round((from + shares[a] * (to - from) - 0.5 - start[a]) / stride[a]));
    if (cell.some((k, a) => k < 0 || k >= size[a] || shares[a] < 0 || shares[a] > 1)) return;
    const places = this.plane.map((axis, a) => placeText(this.volume.axes[axis], start[a] + cell[a] * stride[a]));
    const values = Object.keys(KINDS).flatMap((kind) => {
      const samples = this.samples({ ...this.shown, kind });
      return samples ? [`${kind} ${digits(samples[cell[0] * size[1] + cell[1]])}`] : [];
    });
    this.part("readout").textContent = `${places.join(", ")}: ${values.join(", ")}`;
  }
}
