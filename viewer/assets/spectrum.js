// The amplitude spectrum of what is in view.

const SPECTRUM_TRACES = 48; // The mean is taken over at most this many traces.
const SPECTRUM_RANGE = 60; // The plot spans this many decibels.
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

/** The summed power of the columns in view, from 0 to Nyquist, under a sine taper. */
function viewPower(samples, frame, view) {
  const [[left, right], [top, bottom]] = view.map((range, a) =>
    range.map((place) => clamp(Math.round((place - frame.start[a]) / frame.stride[a]), 0, frame.size[a])),
  );
  const count = bottom - top, length = 2 ** Math.ceil(Math.log2(Math.max(count, 64)));
  const taper = Float64Array.from({ length: count }, (_, t) => Math.sin((Math.PI * (t + 0.5)) / count));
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
