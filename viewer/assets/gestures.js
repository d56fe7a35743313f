// The mouse, fingers and keys, as calls on a viewer.

const GRIP = 16; // A drag that starts within this many pixels of the wipe's divider moves it.

function listenToPointers(viewer) {
  const canvas = viewer.picture, pressed = new Map();
  let wiping = false;
  // A place is given as shares of the width and height of the panel under it.
  const shares = ([x, y]) => {
    const box = viewer.boxes.findLast((each) => each.left <= x) ?? viewer.boxes[0];
    return [(x - box.left) / box.width, (y - box.top) / box.height];
  };
  const where = (event) => [event.offsetX, event.offsetY];

  canvas.addEventListener("pointerdown", (event) => {
    if (!viewer.frame) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, where(event));
    const place = shares(where(event)), { layout, wipe } = viewer.controls;
    wiping = layout.value === "wipe" && Math.abs(place[0] - wipe.value) * viewer.boxes[0].width < GRIP;
    viewer.read(place);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!viewer.frame) return;
    const now = where(event), before = pressed.get(event.pointerId);
    if (!before) return viewer.read(shares(now));
    pressed.set(event.pointerId, now);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    const { width, height } = viewer.boxes[0];
    if (other) {
      const apart = ([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      const factor = apart(now) / apart(before);
      viewer.zoom([factor, factor], shares(other));
    } else if (wiping) viewer.set("wipe", shares(now)[0]);
    else viewer.pan([(before[0] - now[0]) / width, (before[1] - now[1]) / height]);
  });
  for (const end of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(end, (event) => pressed.delete(event.pointerId));
  }
  canvas.addEventListener("wheel", (event) => {
    if (!viewer.frame) return;
    event.preventDefault();
    const factor = 2 ** clamp(-(event.deltaY || event.deltaX) / (event.deltaMode ? 10 : 300), -1, 1);
    viewer.zoom([event.altKey ? 1 : factor, event.shiftKey ? 1 : factor], shares(where(event)));
  }, { passive: false });
}

function listenToKeys(viewer, target) {
  const { controls } = viewer;
  const arrange = (layout) => viewer.set("layout", controls.layout.value === layout ? "one" : layout);
  const step = (control, count) => {
    if (!control) return;
    if (control.options) control.selectedIndex = (control.selectedIndex + count + control.length) % control.length;
    else control.stepUp(count);
    control.dispatchEvent(new Event("input"));
  };
  const slice = (count) => step([...viewer.root.querySelectorAll(".places [type=range]")].at(-1), count);
  const actions = {
    ...Object.fromEntries(Object.keys(KINDS).map((kind, k) => [k + 1, () => viewer.show({ kind })])),
    " ": () => viewer.toggle(),
    w: () => arrange("wipe"),
    s: () => arrange("side"),
    m: () => step(controls.result, 1),
    M: () => step(controls.result, -1),
    "+": () => controls["zoom-in"].click(),
    "=": () => controls["zoom-in"].click(),
    "-": () => controls["zoom-out"].click(),
    0: () => controls.whole.click(),
    ArrowLeft: () => viewer.pan([-0.1, 0]),
    ArrowRight: () => viewer.pan([0.1, 0]),
    ArrowUp: () => viewer.pan([0, -0.1]),
    ArrowDown: () => viewer.pan([0, 0.1]),
    ",": () => slice(-1),
    ".": () => slice(1),
    "[": () => step(controls.clip, -1),
    "]": () => step(controls.clip, 1),
    g: () => step(controls.gain, 1),
    G: () => step(controls.gain, -1),
    a: () => controls.agc.click(),
    t: () => controls.wiggles.click(),
    f: () => controls.fk.click(),
    p: () => controls.pin?.click(),
    c: () => step(controls.colours, 1),
  };
  // A control that has the focus keeps the keys that work it.
  const taken = ({ key, target: focus }) =>
    focus.matches("input[type=number], select") ||
    (focus.matches("input[type=range]") && key.startsWith("Arrow")) ||
    (focus.matches("button, summary, input[type=checkbox]") && key === " ");
  target.addEventListener("keydown", (event) => {
    const modified = (event.ctrlKey && !event.altKey) || event.metaKey || (event.altKey && event.key.length > 1);
    if (!viewer.frame || !actions[event.key] || modified || taken(event)) return;
    event.preventDefault();
    actions[event.key]();
  });
  // After a click or a choice with the mouse, the keys go back to the picture.
  let byPointer = false;
  const refocus = () => byPointer && viewer.picture.focus({ preventScroll: true });
  viewer.root.addEventListener("pointerdown", () => (byPointer = true));
  viewer.root.addEventListener("keydown", () => (byPointer = false));
  viewer.root.addEventListener("click", (event) => event.target.matches("button, [type=checkbox]") && refocus());
  viewer.root.addEventListener("change", (event) => event.target.matches("select") && refocus());
}
