// A source that asks the server for each slice, and the form that chooses a method and its settings.

const SLIDER_DECADES = 2; // A slider for a real number reaches this many powers of ten each way.
const MOST_PINNED = 3;

/** The slider's range about a setting's usual value, and the maps from one to the other. */
function sliderScale({ kind, low, high }, usual) {
  const limited = (value) => clamp(value, low ?? -Infinity, high ?? Infinity), same = (value) => value;
  if (kind === "int") return [{ min: limited(0), max: limited(Math.max(4 * usual, 12)), step: 1 }, same, same];
  if (usual <= 0 || (high === 1 && usual > 0.1)) return [{ min: limited(0), max: high ?? 1, step: "any" }, same, same];
  const [min, max] = [-1, 1].map((side) => Math.log10(limited(usual * 10 ** (side * SLIDER_DECADES))));
  return [{ min, max, step: "any" }, Math.log10, (place) => 10 ** place];
}

class LiveSource {
  constructor({ volumes, methods }, viewer) {
    Object.assign(this, { volumes, methods, viewer, pinned: [] });
    const { method, volume, pin, unpin, paper } = viewer.controls;
    method.addEventListener("input", () => {
      this.buildForm();
      this.showNewResult();
    });
    // Amplitudes that suit one volume do not suit the next. This runs before the viewer loads it.
    volume.addEventListener("input", () => this.chooseVolume(volume.selectedIndex), { capture: true });
    pin.addEventListener("click", () => this.pin());
    unpin.addEventListener("click", () => {
      this.pinned = [];
      this.showNewResult();
    });
    paper.addEventListener("click", () => {
      this.buildForm(this.volume.papers[method.value]);
      viewer.load();
    });
    viewer.part("method").addEventListener("submit", (event) => event.preventDefault());
  }

  /**
   * Open the viewer where this tab left it. Otherwise, an address that ends in #DATA/METHOD starts
   * there, at the paper's settings.
   */
  open(title) {
    const saved = JSON.parse(sessionStorage.getItem(location.href)), [name, method] = location.hash.slice(1).split("/");
    const index = saved?.volume ?? Math.max(this.volumes.findIndex((volume) => volume.name === name), 0);
    this.chooseVolume(index, saved ? saved.run.method : method);
    this.buildForm(saved ? saved.run.settings : this.volume.papers[method]);
    this.pinned = saved?.pinned ?? [];
    this.viewer.open(title, this, {}, index);
    if (saved) this.viewer.restore(saved.viewer);
    const address = location.href;
    addEventListener("pagehide", () => {
      const state = { volume: this.volumes.indexOf(this.volume), run: this.run, pinned: this.pinned, viewer: this.viewer.state };
      sessionStorage.setItem(address, JSON.stringify(state));
    });
  }

  /** The method and the settings that the form shows. */
  get run() {
    return { method: this.viewer.controls.method.value || null, settings: { ...this.given } };
  }

  /** The pinned runs, but for any that is the form's own. */
  get others() {
    const text = ({ method, settings }) => JSON.stringify([method, Object.entries(settings).sort()]);
    return this.pinned.filter((run) => text(run) !== text(this.run));
  }

  /** Offer the methods that fit a volume, and keep the chosen one if it does. */
  chooseVolume(index, chosen = this.viewer.controls.method.value) {
    Object.assign(this, { volume: this.volumes[index], pinned: [] });
    const fitting = Object.keys(this.methods).filter((name) => this.volume.planes.length > 1 || !this.methods[name].needs_cube);
    const options = fitting.map((name) => new Option(name, name, false, name === chosen));
    this.viewer.controls.method.replaceChildren(new Option("none", ""), ...options);
    this.buildForm();
  }

  /** Keep this method and its settings, to toggle between them and whatever comes next. */
  pin() {
    if (!this.viewer.isCurrent || !this.hasResult) return this.viewer.refuse("Only a finished result can be pinned. Wait for it, or correct the settings.");
    this.pinned = [this.run, ...this.others].slice(0, MOST_PINNED);
    this.showNewResult();
  }

  /** Show the form's result. Toggling then leads to the newest other pin, or else to the input. */
  showNewResult() {
    const { viewer } = this, kind = viewer.resultKind;
    viewer.gainIsSet = this.pinned.length > 0;
    viewer.shown = { kind, result: 0 };
    viewer.before = this.pinned.length ? { kind, result: 1 } : { kind: "input", result: 0 };
    viewer.load();
  }

  buildForm(given = {}) {
    const { controls } = this.viewer, method = this.methods[controls.method.value];
    Object.assign(this, { given: {}, sliders: {} });
    controls.pin.hidden = !method;
    controls.paper.hidden = !this.volume.papers[controls.method.value];
    this.viewer.part("summary").textContent = method?.summary ?? "";
    this.viewer.part("settings").replaceChildren(...(method?.settings ?? []).map((setting) =>
      Object.assign(labelled(setting.name.replaceAll("_", "-"), this.control(setting, given[setting.name])), { title: setting.text }),
    ));
    this.given = { ...given };
  }

  change(name, value) {
    if (value === null) delete this.given[name];
    else this.given[name] = value;
    // A changed setting must change the picture, so a pinned result gives way to the form's.
    if (this.viewer.shown.result > 0) [this.viewer.before, this.viewer.shown] = [this.viewer.shown, { ...this.viewer.shown, result: 0 }];
    this.viewer.load();
  }

  control(setting, first) {
    const { name, kind, choices } = setting;
    if (kind === "bool") {
      return newInput({ type: "checkbox", name, checked: first ?? setting.default, oninput: (e) => this.change(name, e.target.checked) });
    }
    if (choices.length) {
      const select = Object.assign(document.createElement("select"), { name, oninput: () => this.change(name, select.value) });
      select.append(...choices.map((choice) => new Option(choice, choice, false, choice === (first ?? setting.default))));
      return select;
    }
    const box = newInput({ type: "number", name, step: kind === "int" ? 1 : "any", ariaLabel: name });
    const slider = newInput({ type: "range", disabled: true });
    let toPlace = () => slider.value, toValue;
    // The slider gets its range from the first value that is known, which may come from the data.
    this.sliders[name] = (value) => {
      if (value === null || name in this.given) return;
      if (slider.disabled) {
        let range;
        [range, toPlace, toValue] = sliderScale(setting, value);
        Object.assign(slider, range, { disabled: false });
      }
      slider.value = toPlace(value);
      box.placeholder = digits(value);
    };
    this.sliders[name](first ?? setting.default);
    box.value = first ?? "";
    slider.oninput = () => this.change(name, Number((box.value = digits(toValue(slider.valueAsNumber), kind === "int" ? 9 : 3))));
    box.onchange = () => {
      if (box.value) slider.value = toPlace(box.valueAsNumber);
      this.change(name, box.value ? box.valueAsNumber : null);
    };
    // To the browser, text that is no number is as an empty box. So typing or deleting it is no change.
    let wasBad = false;
    box.addEventListener("input", () => {
      if (wasBad !== box.validity.badInput) box.onchange();
      wasBad = box.validity.badInput;
    });
    return paired(slider, box);
  }

  /** The answer is the length of a JSON header, that header, and then each layer as float32. */
  async frame(request) {
    const number = this.viewer.requests, boxes = [...this.viewer.root.querySelectorAll(".settings [type=number]")];
    const bad = boxes.find((box) => box.validity.badInput);
    if (bad) throw new Error(`${bad.name.replaceAll("_", "-")} is not a number. Give one, or empty the box for the default.`);
    const body = JSON.stringify({ ...request, ...this.run, pinned: this.others });
    this.viewer.controls.unpin.hidden = !this.pinned.length;
    const answer = await fetch(`frame${location.search}`, { method: "POST", body }).catch(() => {
      throw new Error("The server does not answer; start seisquiet view again.");
    });
    if (!answer.ok) throw new Error(await answer.text());
    const bytes = await answer.arrayBuffer(), length = new DataView(bytes).getUint32(0, true);
    const header = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, length)));
    if (number !== this.viewer.requests) return header;
    this.hasResult = "settings" in header;
    for (const [name, value] of Object.entries(header.settings ?? {})) this.sliders[name]?.(value);
    if (!header.size) return header;
    const count = header.size[0] * header.size[1];
    let layers = 0;
    const next = () => new Float32Array(bytes, 4 + length + 4 * count * layers++, count);
    const input = next(), clean = header.has_clean ? next() : undefined;
    return { ...header, input, clean, results: header.results.map((result) => ({ ...result, output: next() })) };
  }
}
