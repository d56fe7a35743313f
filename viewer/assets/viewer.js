// The viewer's state, and what its controls do to it.
//
// A source has `volumes`, as packing.py describes them, and `frame(request)`, which gives one slice:
// {start, stride, size}, each across and down; `input`; any `clean`; `results`, a list of
// {name, output} and any `command`; any `across`, an axis with the file's own values; a `note`; and
// any `score`.
// A layer is {kind, result}, where `result` indexes that list.

const KINDS = { input: "Input", output: "Output", removed: "Removed", clean: "Clean", error: "Error" };
const AMPLIFIED = ["removed", "error"]; // These kinds are faint, and so have a gain.
const DISPLAY = ["layout", "wipe", "clip", "gain", "agc", "colours", "wiggles", "fk"];
const FLATTEST_MAP = 8; // A map is stretched only if it would be more slender than this.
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

function paired(slider, box) {
  const pair = Object.assign(document.createElement("span"), { className: "setting" });
  pair.append(slider, box);
  return pair;
}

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
    on("toggle", "click", () => this.toggle());
    on("zoom-in", "click", () => this.zoom([1.5, 1.5]));
    on("zoom-out", "click", () => this.zoom([1 / 1.5, 1 / 1.5]));
    on("whole", "click", () => this.zoom([1e-9, 1e-9]));
    on("save", "click", () => this.save());
    on("volume", "input", () => this.chooseVolume());
    on("plane", "input", () => this.choosePlane());
    on("result", "input", () => {
      this.show({ kind: this.resultKind, result: this.controls.result.selectedIndex });
    });
    for (const name of DISPLAY) on(name, "input", () => this.draw());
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

  /** The kind to show of another result. */
  get resultKind() {
    return AMPLIFIED.includes(this.shown.kind) ? this.shown.kind : "output";
  }

  /** Show a source. The `name` of its file or figure heads a saved picture. */
  open(name, source, layer = {}, volume = 0) {
    Object.assign(this, { name, source });
    this.shown = { kind: "output", result: 0, ...layer };
    this.before = { ...this.shown, kind: this.shown.kind === "input" ? "output" : "input" };
    fillChoices(this.controls.volume, source.volumes.map((each) => each.title), volume);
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

  choosePlane(view) {
    const { shape, planes } = this.volume;
    this.plane = planes[this.controls.plane.selectedIndex];
    this.view = view ?? this.plane.map((axis) => [0, shape[axis]]);
    const fixed = [...shape.keys()].filter((axis) => !this.plane.includes(axis));
    this.part("places").replaceChildren(...fixed.map((axis) => this.placeControl(axis)));
    this.frame = this.pointed = null;
    this.part("readout").textContent = "Point at the picture, or tap it, to read its values.";
    cleared(this.picture);
    this.load();
  }

  /** What is shown, and how, as plain values. */
  get state() {
    const { place, view, shown, before, usualClip, controls } = this;
    const display = DISPLAY.map((name) => (controls[name].type === "checkbox" ? controls[name].checked : controls[name].value));
    return { plane: controls.plane.selectedIndex, place, view, shown, before, usualClip, display };
  }

  /** Return to an earlier state of the same volume. */
  restore({ plane, place, view, shown, before, usualClip, display }) {
    DISPLAY.forEach((name, k) => (this.controls[name][this.controls[name].type === "checkbox" ? "checked" : "value"] = display[k]));
    Object.assign(this, { place, shown, before, usualClip, gainIsSet: true });
    this.controls.plane.selectedIndex = plane;
    this.choosePlane(view);
  }

  /** A slider for the place on an axis that is not shown, and a box to type its number in. */
  placeControl(a) {
    const axis = this.volume.axes[a], last = this.volume.shape[a] - 1;
    const slider = newInput({ type: "range", max: last, value: this.place[a] });
    const box = newInput({ type: "number", step: "any", value: valueAt(axis, this.place[a]), ariaLabel: axis.label });
    const go = (index) => {
      slider.value = this.place[a] = clamp(Math.round(index), 0, last);
      box.value = valueAt(axis, this.place[a]);
      this.load();
    };
    slider.addEventListener("input", () => go(slider.valueAsNumber));
    box.addEventListener("change", () => go(box.value ? (box.valueAsNumber - axis.origin) / axis.step : this.place[a]));
    return labelled(axisTitle(axis), paired(slider, box));
  }

  /** The file or figure, the part of it, and the place of the slice. */
  get heading() {
    const places = this.volume.axes.flatMap((axis, a) => (this.plane.includes(a) ? [] : [placeText(axis, this.place[a])]));
    return [...new Set([this.name, this.volume.title, ...places])].filter(Boolean).join(", ");
  }

  save() {
    if (!this.isCurrent) return this.refuse("This picture is out of date. Wait for the new one, or correct the settings.");
    const href = withHeading(this.picture, this.heading).toDataURL();
    Object.assign(document.createElement("a"), { download: `${this.heading}.png`, href }).click();
  }

  /** Whether the picture is that of the settings and the slice that the controls show. */
  get isCurrent() {
    return !this.clock && !this.root.classList.contains("stale");
  }

  refuse(reason) {
    this.part("problem").textContent = reason;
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
    this.axes = this.plane.map((axis) => this.volume.axes[axis]);
    // Messages name a trace by its number, so that stays beside the file's own value.
    if (frame.across) this.axes[0] = { ...frame.across, counted: this.axes[0] };
    this.images = new Map();
    this.usualClip ||= usualClip(frame.input);
    const { results } = frame;
    if (this.shown.result >= results.length) this.shown = { ...this.shown, result: 0 };
    if (results.length && !this.gainIsSet) {
      const faint = usualClip(this.samples({ ...this.shown, kind: this.shown.kind === "error" ? "error" : "removed" }));
      this.controls.gain.value = faint ? Math.round(Math.log2(this.usualClip / faint)) : 0;
      this.gainIsSet = true;
    }
    this.part("note").textContent = frame.note;
    this.part("score").textContent = frame.score ?? "";
    this.draw();
  }

  samples({ kind, result }) {
    const found = this.frame.results[result];
    if (kind === "removed") return found && (found.removed ??= difference(this.frame.input, found.output));
    if (kind === "error") return found && this.frame.clean && (found.error ??= difference(this.frame.clean, found.output));
    return kind === "output" ? found?.output : this.frame[kind];
  }

  show(change) {
    const layer = { ...this.shown, ...change };
    if (!this.frame) return;
    if (!this.frame.results[layer.result]) layer.result = 0;
    if (!this.samples(layer)) return;
    if (layer.kind !== this.shown.kind || layer.result !== this.shown.result) this.before = this.shown;
    this.shown = layer;
    if (this.controls.layout.value === "side" && ["clean", "error"].includes(change.kind)) this.controls.layout.value = "one";
    this.draw();
  }

  /** Go back to what was shown before. */
  toggle() {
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
    if (AMPLIFIED.includes(kind)) return `${KINDS[kind]} ×${2 ** this.controls.gain.value}: ${name}`;
    return kind === "output" ? `Output: ${name}` : KINDS[kind];
  }

  /** Draw a layer between two shares of a box's width. The amplified kinds have a clip of their own. */
  paint(context, box, layer, clip, agc, shares) {
    const { frame, view, controls } = this, samples = this.samples(layer), own = this.clipOf(layer, clip);
    const gains = agc ? (frame.gains ??= agcGains(frame.input, frame.size[1])) : null;
    if (this.showsWiggles) return drawWiggles(context, box, samples, own, gains, frame, view, shares);
    const look = [own, agc, controls.colours.value].join();
    if (this.images.get(samples)?.look !== look) {
      this.images.set(samples, { look, image: shade(samples, frame.size, own, gains, controls.colours.value) });
    }
    drawImage(context, box, this.images.get(samples).image, frame, view, shares);
  }

  clipOf({ kind }, clip) {
    return AMPLIFIED.includes(kind) ? clip / 2 ** this.controls.gain.value : clip;
  }

  get showsWiggles() {
    return this.controls.wiggles.checked && this.timeIsDown;
  }

  /** A time slice is a map. It has true proportions if both axes have one unit, and else square bins. */
  get aspect() {
    if (this.timeIsDown) return 0;
    const inOneUnit = this.axes[0].unit && this.axes[0].unit === this.axes[1].unit;
    const [width, height] = this.view.map(([from, to], a) => (to - from) * (inOneUnit ? Math.abs(this.axes[a].step) : 1));
    return clamp(width / height, 1 / FLATTEST_MAP, FLATTEST_MAP);
  }

  draw() {
    if (!this.frame || !this.picture.clientWidth) return;
    const { frame, view, controls } = this, layout = controls.layout.value;
    const [shown, before] = [this.shown, this.before].map((layer) => (this.samples(layer) ? layer : { kind: "input" }));
    const trio = ["input", "output", "removed"].map((kind) => ({ ...this.shown, kind })).filter((layer) => this.samples(layer));
    const agc = controls.agc.checked && this.timeIsDown;
    const clip = (agc ? AGC_CLIP : this.usualClip || 1) * 2 ** controls.clip.value;
    const fk = this.part("fk");
    fk.hidden = !(controls.fk.checked && this.timeIsDown); // This changes the picture's width, so it comes first.
    const context = cleared(this.picture), panels = layout === "side" ? trio : [shown];
    const [across, down] = this.axes.map((axis, a) => ruler(axis, view[a]));
    this.boxes = panelBoxes(this.picture, panels.length, this.aspect);
    this.boxes.forEach((box, k) => {
      const split = layout === "wipe" ? controls.wipe.valueAsNumber : 0;
      const room = layout === "wipe" ? box.width / 2 - 6 : box.width;
      this.paint(context, box, panels[k], clip, agc, [split, 1]);
      if (layout === "wipe") {
        this.paint(context, box, before, clip, agc, [0, split]);
        drawDivider(context, box, split);
        drawText(context, this.title(shown), box.left + box.width, 12, "right", room);
      }
      drawText(context, this.title(layout === "wipe" ? before : panels[k]), box.left, 12, "left", room);
      drawAxes(context, box, across, k === 0 && down);
    });
    const barClip = layout === "one" ? this.clipOf(shown, clip) : clip;
    if (!this.showsWiggles) drawColourBar(context, this.boxes.at(-1), controls.colours.value, barClip);
    this.updateControls(shown, clip, agc);
    if (this.pointed) this.read(this.pointed);
    // The spectra wait for a pause, so that they never slow a drag.
    clearTimeout(this.pause);
    const spectra = trio.map((layer) => [layer.kind, this.samples(layer)]), seconds = this.timeIsDown && this.volume.seconds;
    const title = this.title(shown), samples = this.samples(shown);
    this.pause = setTimeout(() => {
      drawSpectra(this.part("spectrum"), spectra, frame, view, seconds);
      if (!fk.hidden) drawFk(fk, title.replace(/ ×\d+/, ""), samples, frame, view, seconds);
    }, 60);
  }

  updateControls(shown, clip, agc) {
    const { controls } = this;
    for (const button of this.root.querySelectorAll("[data-kind]")) {
      button.hidden = !this.samples({ kind: button.dataset.kind, result: 0 });
      button.setAttribute("aria-pressed", button.dataset.kind === shown.kind);
    }
    fillChoices(controls.result, this.frame.results.map((result) => result.name), this.frame.results[this.shown.result] ? this.shown.result : 0);
    const command = this.part("command"), result = this.frame.results[this.shown.result] ?? this.frame.results[0];
    if (command && command.textContent !== (result?.command ?? "")) command.textContent = result?.command ?? "";
    controls["clip-value"].value = `±${digits(clip, 2)}${agc ? " rms" : ""}`;
    controls["gain-value"].value = `×${2 ** controls.gain.value}`;
    controls.wipe.closest("label").hidden = controls.layout.value !== "wipe";
    for (const name of ["agc", "wiggles", "fk"]) controls[name].disabled = !this.timeIsDown;
  }

  /** Say the coordinates and the values at a place, which is given as shares of the view. */
  read(shares) {
    this.pointed = shares;
    const { start, stride, size } = this.frame;
    const cell = this.view.map(([from, to], a) => Math.round((from + shares[a] * (to - from) - 0.5 - start[a]) / stride[a]));
    if (cell.some((k, a) => k < 0 || k >= size[a] || shares[a] < 0 || shares[a] > 1)) return;
    const places = this.axes.flatMap((axis, a) =>
      [axis, axis.counted].filter(Boolean).map((each) => placeText(each, start[a] + cell[a] * stride[a])),
    );
    const values = Object.keys(KINDS).flatMap((kind) => {
      const samples = this.samples({ ...this.shown, kind });
      return samples ? [`${kind} ${digits(samples[cell[0] * size[1] + cell[1]])}`] : [];
    });
    this.part("readout").textContent = `${places.join(", ")}: ${values.join(", ")}`;
  }
}
