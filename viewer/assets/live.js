// A source that asks the server for each slice, and the form that chooses a method and its settings.

const SLIDER_DECADES = 2; // A slider for a real number reaches this many powers of ten each way.

/** The slider's range about a setting's usual value, and the maps from one to the other. */
function sliderScale({ kind, low, high }, usual) {
  const within = (value) => clamp(value, low ?? -Infinity, high ?? Infinity), same = (value) => value;
  if (kind === "int") return [{ min: within(0), max: within(Math.max(4 * usual, 12)), step: 1 }, same, same];
  if (usual <= 0 || (high === 1 && usual > 0.1)) return [{ min: within(0), max: high ?? 1, step: "any" }, same, same];
  const [min, max] = [-1, 1].map((side) => Math.log10(within(usual * 10 ** (side * SLIDER_DECADES))));
  return [{ min, max, step: "any" }, Math.log10, (place) => 10 ** place];
}

class LiveSource {
  constructor({ volumes, methods }, viewer) {
    Object.assign(this, { volumes, methods, viewer });
    const { method, volume } = viewer.controls;
    method.replaceChildren(new Option("none", ""), ...Object.keys(methods).map((name) => new Option(name, name)));
    this.buildForm();
    method.addEventListener("input", () => {
      this.buildForm();
      viewer.gainIsSet = false;
      Object.assign(viewer.shown, { kind: viewer.shown.kind === "removed" ? "removed" : "output", result: 0 });
      viewer.before = { kind: "input", result: 0 };
      viewer.load();
    });
    // Amplitudes that suit one volume do not suit the next. This runs before the viewer loads it.
    volume.addEventListener("input", () => this.buildForm(), { capture: true });
    viewer.part("method").addEventListener("submit", (event) => event.preventDefault());
  }

  buildForm() {
    const method = this.methods[this.viewer.controls.method.value];
    this.given = {};
    this.sliders = {};
    this.viewer.part("summary").textContent = method?.summary ?? "";
    this.viewer.part("settings").replaceChildren(...(method?.settings ?? []).map((setting) =>
      Object.assign(labelled(setting.name.replaceAll("_", "-"), this.control(setting)), { title: setting.text }),
    ));
  }

  change(name, value) {
    if (value === null) delete this.given[name];
    else this.given[name] = value;
    this.viewer.load();
  }

  control(setting) {
    const { name, kind, choices } = setting;
    if (kind === "bool") {
      return newInput({ type: "checkbox", name, checked: setting.default, oninput: (e) => this.change(name, e.target.checked) });
    }
    if (choices.length) {
      const select = Object.assign(document.createElement("select"), { name, oninput: () => this.change(name, select.value) });
      select.append(...choices.map((choice) => new Option(choice, choice, false, choice === setting.default)));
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
    this.sliders[name](setting.default);
    slider.oninput = () => this.change(name, Number((box.value = digits(toValue(slider.valueAsNumber), kind === "int" ? 9 : 3))));
    box.onchange = () => {
      if (box.value) slider.value = toPlace(box.valueAsNumber);
      this.change(name, box.value ? box.valueAsNumber : null);
    };
    const pair = Object.assign(document.createElement("span"), { className: "setting" });
    pair.append(slider, box);
    return pair;
  }

  /** The answer is the length of a JSON header, that header, and then each layer as float32. */
  async frame(request) {
    const number = this.viewer.requests, method = this.viewer.controls.method.value || null;
    const body = JSON.stringify({ ...request, method, settings: this.given });
    const answer = await fetch(`frame${location.search}`, { method: "POST", body }).catch(() => {
      throw new Error("The server does not answer; start seisquiet view again.");
    });
    if (!answer.ok) throw new Error(await answer.text());
    const bytes = await answer.arrayBuffer(), length = new DataView(bytes).getUint32(0, true);
    const header = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, length)));
    if (number !== this.viewer.requests) return header;
    this.viewer.part("command").textContent = header.command ?? "";
    for (const [name, value] of Object.entries(header.settings ?? {})) this.sliders[name]?.(value);
    if (!header.size) return header;
    const count = header.size[0] * header.size[1];
    let layers = 0;
    const next = () => new Float32Array(bytes, 4 + length + 4 * count * layers++, count);
    const input = next(), clean = header.has_clean ? next() : undefined;
    return { ...header, input, clean, results: header.results.map((name) => ({ name, output: next() })) };
  }
}
