// Turn samples into pixels. Samples run down one column after another, as traces do.

// Each map runs from the negative clip to the positive one. All can be read with colour blindness.
const COLOUR_MAPS = {
  grey: [[0, 0, 0], [255, 255, 255]],
  "blue-red": [[5, 48, 97], [67, 147, 195], [247, 247, 247], [214, 96, 77], [103, 0, 31]],
  "purple-orange": [[45, 0, 75], [128, 115, 172], [247, 247, 247], [224, 130, 20], [127, 59, 8]],
};
const AGC_REACH = 32; // The AGC's window reaches this many samples each way.
const AGC_CLIP = 2.5; // After the AGC, the clip is this multiple of the rms.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The amplitude that 99% of the samples which are not zero stay below, or 0 if all are zero. */
function usualClip(samples) {
  const sizes = [];
  for (let k = 0; k < samples.length; k += 1 + 2 * Math.floor(samples.length / 100000)) {
    if (samples[k]) sizes.push(Math.abs(samples[k]));
  }
  return Float32Array.from(sizes).sort()[Math.floor(0.99 * sizes.length)] ?? 0;
}

function difference(first, second) {
  const result = new Float32Array(first.length);
  for (let k = 0; k < result.length; k++) result[k] = first[k] - second[k];
  return result;
}

/** For each sample, the inverse of the rms of the live samples above and below it. */
function agcGains(samples, height) {
  const gains = new Float32Array(samples.length);
  const energy = new Float64Array(height + 1), live = new Float64Array(height + 1);
  for (let top = 0; top < samples.length; top += height) {
    for (let t = 0; t < height; t++) {
      energy[t + 1] = energy[t] + samples[top + t] ** 2;
      live[t + 1] = live[t] + (samples[top + t] !== 0);
    }
    for (let t = 0; t < height; t++) {
      const from = Math.max(t - AGC_REACH, 0), to = Math.min(t + AGC_REACH + 1, height);
      const sum = energy[to] - energy[from];
      gains[top + t] = sum > 0 ? Math.sqrt((live[to] - live[from]) / sum) : 0;
    }
  }
  return gains;
}

/** The 256 pixels of a colour map. */
function palette(name) {
  const stops = COLOUR_MAPS[name], bytes = new Uint8ClampedArray(4 * 256).fill(255);
  for (let level = 0; level < 256; level++) {
    const place = (level / 256) * (stops.length - 1), below = Math.floor(place);
    stops[below].forEach((low, part) => {
      bytes[4 * level + part] = low + (place - below) * (stops[below + 1][part] - low);
    });
  }
  return new Uint32Array(bytes.buffer);
}

/** A canvas with one pixel for each sample. `gains` may be null. */
function shade(samples, [width, height], clip, gains, colours) {
  const image = new ImageData(width, height), pixels = new Uint32Array(image.data.buffer);
  const levels = palette(colours), scale = 128 / clip;
  for (let x = 0, k = 0; x < width; x++) {
    for (let y = 0; y < height; y++, k++) {
      const level = 128 + scale * (gains ? gains[k] * samples[k] : samples[k]);
      pixels[y * width + x] = levels[clamp(level, 0, 255) | 0];
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
