// Draw panels and their axes. A view is a range across and a range down, in which sample k of an
// axis covers k to k + 1. A box is a rectangle of the canvas, in CSS pixels.

const INK = "#1c2127";
const MARGIN = { left: 62, top: 24, right: 38, bottom: 38, between: 10 };

const digits = (value, count = 3) => String(Number(value.toPrecision(count)));
const axisValue = (axis, place) => axis.origin + (place - 0.5) * axis.step;
const axisTitle = (axis) => (axis.unit ? `${axis.label} (${axis.unit})` : axis.label);
// An axis may list its `values`, as the CDPs or offsets of a file, which need not be even.
const valueAt = (axis, index) => digits(axis.values?.[index] ?? axis.origin + index * axis.step, 9);
const placeText = (axis, index) => `${axis.label} ${valueAt(axis, index)} ${axis.unit}`.trim();

/** Clear a canvas, give it a pixel for each of the screen's, and return its context. */
function cleared(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d");
  Object.assign(context, { fillStyle: "#fff" }).fillRect(0, 0, canvas.width, canvas.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(context, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
}

/** A copy of a canvas, with a line of text above it. */
function withHeading(canvas, text) {
  const above = Math.round(24 * devicePixelRatio);
  const copy = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height + above });
  const context = Object.assign(copy.getContext("2d"), { fillStyle: "#fff" });
  context.fillRect(0, 0, copy.width, above);
  context.drawImage(canvas, 0, above);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "bold 13px system-ui, sans-serif";
  drawText(context, text, MARGIN.left, 18, "left", canvas.clientWidth - MARGIN.left);
  return copy;
}

/** The boxes of this many panels in a row. A map keeps its `aspect`, its width over its height. */
function panelBoxes(canvas, count, aspect) {
  const pitch = (canvas.clientWidth - MARGIN.left - MARGIN.right + MARGIN.between) / count;
  const widest = pitch - MARGIN.between, tallest = canvas.clientHeight - MARGIN.top - MARGIN.bottom;
  const width = aspect ? Math.min(widest, tallest * aspect) : widest, height = aspect ? width / aspect : tallest;
  return Array.from({ length: count }, (_, k) => ({ left: MARGIN.left + k * (width + MARGIN.between), top: MARGIN.top, width, height }));
}

/** About `count` round values from `first` to `last`, each with its share of the way. */
function ticks(first, last, count, whole = false) {
  const rough = Math.max(Math.abs(last - first) / Math.max(count, 1), whole ? 1 : 0);
  if (!(rough > 0)) return [];
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  const lowest = Math.ceil(Math.min(first, last) / step);
  const length = Math.floor(Math.max(first, last) / step) - lowest + 1;
  const values = Array.from({ length }, (_, k) => (lowest + k) * step);
  return values.map((value) => [digits(value, 9), (value - first) / (last - first)]);
}

function drawText(context, text, x, y, align, widest) {
  Object.assign(context, { textAlign: align, fillStyle: INK }).fillText(text, x, y, widest);
}

/** Frame a box, with an axis below it and perhaps one to its left. Each is {title, ends, whole}, and may rename its ticks. */
function drawAxes(context, box, below, left) {
  const bottom = box.top + box.height;
  Object.assign(context, { strokeStyle: INK, lineWidth: 1 });
  context.strokeRect(box.left, box.top, box.width, box.height);
  for (const [tick, share] of ticks(...below.ends, box.width / (below.rename ? 100 : 60), below.whole)) {
    const text = below.rename?.(tick) ?? tick;
    const x = box.left + share * box.width, half = context.measureText(text).width / 2;
    drawText(context, text, clamp(x, box.left + half - 3, box.left + box.width - half + 3), bottom + 12, "center");
    context.fillRect(x, bottom, 1, 4);
  }
  drawText(context, below.title, box.left + box.width / 2, bottom + 28, "center", box.width);
  if (!left) return;
  for (const [text, share] of ticks(...left.ends, box.height / 35, left.whole)) {
    drawText(context, text, box.left - 6, box.top + share * box.height, "right", box.left - 20);
    context.fillRect(box.left - 4, box.top + share * box.height, 4, 1);
  }
  context.save();
  context.rotate(-Math.PI / 2);
  drawText(context, left.title, -box.top - box.height / 2, 8, "center", box.height);
  context.restore();
}

/** An axis of the data over a range of the view, as `drawAxes` takes it. */
function ruler(axis, range) {
  if (axis.values) {
    const rename = (index) => (index in axis.values ? `${valueAt(axis, index)} (${valueAt(axis.counted, index)})` : "");
    return { title: `${axisTitle(axis)} (${axis.counted.label})`, ends: range.map((place) => place - 0.5), whole: true, rename };
  }
  const whole = Number.isInteger(axis.origin) && Number.isInteger(axis.step);
  return { title: axisTitle(axis), ends: range.map((place) => axisValue(axis, place)), whole };
}

/** The first and the end of the frame's cells that are in view, across and down. */
function cellsInView(frame, view) {
  return view.map((range, a) =>
    range.map((place) => clamp(Math.round((place - frame.start[a]) / frame.stride[a]), 0, frame.size[a])),
  );
}

/** Let `paint` draw only between two shares of the box's width. */
function within(context, box, [from, to], paint) {
  context.save();
  context.beginPath();
  context.rect(box.left + from * box.width, box.top, (to - from) * box.width, box.height);
  context.clip();
  paint();
  context.restore();
}

/** A colour bar to the right of a box, from the positive clip down to the negative one. */
function drawColourBar(context, box, colours, clip) {
  const ramp = Float32Array.from({ length: 256 }, (_, k) => 1 - k / 127.5), left = box.left + box.width + 6;
  context.drawImage(shade(ramp, [1, 256], 1, null, colours), left, box.top, 10, box.height);
  context.strokeRect(left, box.top, 10, box.height);
  context.save();
  context.rotate(-Math.PI / 2);
  drawText(context, `+${digits(clip, 2)}`, -box.top, left + 20, "right");
  drawText(context, `−${digits(clip, 2)}`, -box.top - box.height, left + 20, "left");
  context.restore();
}

/** Draw the view of a frame's image, between two shares of the box's width. */
function drawImage(context, box, image, frame, view, shares) {
  const [[left, width], [top, height]] = [box.width, box.height].map((pixels, a) => {
    const scale = pixels / (view[a][1] - view[a][0]);
    const edge = frame.start[a] + (1 - frame.stride[a]) / 2;
    return [(edge - view[a][0]) * scale, frame.size[a] * frame.stride[a] * scale];
  });
  within(context, box, shares, () => {
    // Averaging samples into a pixel would hide the very noise that is to be judged.
    context.imageSmoothingEnabled = Math.min(width / image.width, height / image.height) * devicePixelRatio >= 1;
    context.drawImage(image, box.left + left, box.top + top, width, height);
  });
}

/** The line between the two sides of a wipe, with a handle to drag. */
function drawDivider(context, box, share) {
  const x = box.left + share * box.width;
  context.fillStyle = "#e69f00";
  context.fillRect(x - 1, box.top, 2, box.height);
  context.fillRect(x - 6, box.top + box.height / 2 - 18, 12, 36);
}
