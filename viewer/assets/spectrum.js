// The amplitude spectrum and the f-k spectrum of what is in view.

const SPECTRUM_TRACES = 48; // The mean is taken over at most this many traces.
const SPECTRUM_RANGE = 60; // The plot spans this many decibels.
const FK_SIZE = [128, 256]; // The f-k spectrum is summed over tiles of at most so many traces and samples.
const EDGE = 12; // A taper takes at most this many samples at each end, so that no event in view is hidden.
const SPECTRUM_PENS = { input: ["#777", []], output: ["#0072b2", []], removed: ["#d55e00", [4, 2]] };

/** The Fourier transform, in place, of complex values whose number is a power of two. */
function fourier(real, imaginary) {
  const n = real.length;
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) for (const part of [real, imaginary]) [part[i], part[j]] = [part[j], part[i]];
  }
  for (let half = 1; half < n; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half), sin = -Math.sin((Math.PI * k) / half);
      for (let a = k, b = k + half; a < n; a += 2 * half, b += 2 * half) {
        const re = cos * real[b] - sin * imaginary[b], im = cos * imaginary[b] + sin * real[b];
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

function edgeTaper(count) {
  const edge = Math.min(EDGE, count / 4), rise = (t) => Math.sin((Math.PI / 2) * Math.min((t + 0.5) / edge, 1));
  return Float64Array.from({ length: count }, (_, t) => rise(t) * rise(count - 1 - t));
}

/** The summed power of the columns in view, from 0 to Nyquist. */
function viewPower(samples, frame, view) {
  const [[left, right], [top, bottom]] = cellsInView(frame, view);
  const count = bottom - top, length = 2 ** Math.ceil(Math.log2(Math.max(count, 64)));
  const taper = edgeTaper(count);
  const power = new Float64Array(length / 2 + 1);
  for (let x = left; x < right; x += Math.ceil((right - left) / SPECTRUM_TRACES)) {
    const real = new Float64Array(length), imaginary = new Float64Array(length);
    for (let t = 0; t < count; t++) real[t] = taper[t] * samples[x * frame.size[1] + top + t];
    fourier(real, imaginary);
    for (let f = 0; f < power.length; f++) power[f] += real[f] ** 2 + imaginary[f] ** 2;
  }
  return power;
}

/** Plot the spectra of `layers`, by kind. `seconds` lie between their samples, if that is known. */
function drawSpectra(canvas, layers, frame, view, seconds) {
  const context = cleared(canvas);
  const box = { left: 44, top: 22, width: canvas.clientWidth - 50, height: canvas.clientHeight - 60 };
  const powers = layers.map(([kind, samples]) => [kind, viewPower(samples, frame, view)]);
  const peak = powers[0][1].reduce((a, b) => Math.max(a, b)) || 1;
  powers.forEach(([kind, power], k) => {
    const [colour, dashes] = SPECTRUM_PENS[kind], key = box.left - 30 + 84 * k;
    context.beginPath();
    power.forEach((value, f) => {
      const below = clamp((-10 * Math.log10(value / peak)) / SPECTRUM_RANGE, 0, 1);
      context.lineTo(box.left + (box.width * f) / (power.length - 1), box.top + below * box.height);
    });
    context.moveTo(key, 9);
    context.lineTo(key + 16, 9);
    Object.assign(context, { strokeStyle: colour, lineWidth: 1.4 }).setLineDash(dashes);
    context.stroke();
    drawText(context, KINDS[kind], key + 20, 9, "left");
  });
  context.setLineDash([]);
  const title = `Spectrum of the view (${seconds ? "Hz" : "cycles per sample"})`;
  const nyquist = 0.5 / (seconds || 1) / frame.stride[1];
  drawAxes(context, box, { title, ends: [0, nyquist] }, { title: "dB", ends: [0, -SPECTRUM_RANGE] });
}

/** Tiles of at most `size` cells that cover a range. They overlap by at least their tapers. */
function tilesOver([first, end], size) {
  const count = Math.min(end - first, size), spare = end - first - count, steps = Math.ceil(spare / (size - EDGE));
  return Array.from({ length: steps + 1 }, (_, k) => ({ first: first + Math.round((spare * k) / (steps || 1)), taper: edgeTaper(count) }));
}

/** The view's power by wavenumber from -0.5 to 0.5, and within that by frequency from 0 to Nyquist. */
function fkPower(samples, frame, view) {
  const [columns, rows] = cellsInView(frame, view).map((range, a) => tilesOver(range, FK_SIZE[a]));
  const power = new Float64Array((FK_SIZE[0] * FK_SIZE[1]) / 2);
  for (const across of columns) for (const down of rows) addFkPower(power, samples, frame, across, down);
  return power;
}

function addFkPower(power, samples, frame, across, down) {
  const [nk, nf] = FK_SIZE;
  const traces = Array.from(across.taper, (weight, x) => {
    const real = new Float64Array(nf), imaginary = new Float64Array(nf), top = (across.first + x) * frame.size[1] + down.first;
    down.taper.forEach((share, t) => (real[t] = weight * share * samples[top + t]));
    fourier(real, imaginary);
    return [real, imaginary];
  });
  for (let f = 0; f < nf / 2; f++) {
    const [real, imaginary] = [0, 1].map((part) => Float64Array.from({ length: nk }, (_, x) => traces[x]?.[part][f] ?? 0));
    fourier(real, imaginary);
    // An event that dips down to the right has a positive wavenumber.
    for (let k = 0; k < nk; k++) power[((1.5 * nk - k) % nk) * (nf / 2) + f] += real[k] ** 2 + imaginary[k] ** 2;
  }
}

/** Show the f-k spectrum of `samples`, in decibels below the peak of the input's. */
function drawFk(canvas, title, samples, frame, view, seconds) {
  const context = cleared(canvas), box = { left: 44, top: 22, width: canvas.clientWidth - 50, height: canvas.clientHeight - 60 };
  const peak = fkPower(frame.input, frame, view).reduce((a, b) => Math.max(a, b)) || 1;
  const levels = fkPower(samples, frame, view).map((power) => (-20 * Math.log10(power / peak + 1e-30)) / SPECTRUM_RANGE - 1);
  context.drawImage(shade(levels, [FK_SIZE[0], FK_SIZE[1] / 2], 1, null, "grey"), box.left, box.top, box.width, box.height);
  drawText(context, `${title}; white is −${SPECTRUM_RANGE} dB`, box.left, 9, "left", box.width);
  const [kMost, fMost] = [0.5 / frame.stride[0], 0.5 / (seconds || 1) / frame.stride[1]];
  const frequency = { title: seconds ? "Hz" : "Cycles per sample", ends: [0, fMost] };
  drawAxes(context, box, { title: "Wavenumber (cycles per trace)", ends: [-kMost, kMost] }, frequency);
}
