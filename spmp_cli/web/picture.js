// Draws the waveform and the atoms of the span in view, and finds what lies under a point.

/** @typedef {import("./recording.js").Recording} Recording */
/** @typedef {import("./recording.js").Comparison} Comparison */
/** @typedef {import("./recording.js").Atoms} Atoms */
/** @typedef {{from: number, to: number, hertz: number[], image: HTMLCanvasElement}} Backdrop */

// The axes' margins and the waveform's height, in pixels; and how near a point an atom must be.
export const LEFT = 44, WAVE = 70;
const BOTTOM = 22, REACH = 12;
// The colours span so many dB under the strongest atom in view.
const RANGE_DB = 70, INK = "#3b0f70", PALE = "#c9c3d6";
const COLOURS = [[252, 232, 170], [252, 160, 110], [222, 73, 104], [140, 41, 129], [59, 15, 112], [0, 0, 4]];
export const PALETTE = Array.from({ length: 256 }, (_, shade) => {
  const place = (shade / 255.01) * (COLOURS.length - 1), [low, high] = COLOURS.slice(Math.floor(place));
  return low.map((value, n) => Math.round(value + (place % 1) * (high[n] - value)));
});

/** @type {(value: number, low: number, high: number) => number} */
export const within = (value, low, high) => Math.max(Math.min(value, high), low);

/** @param {number} seconds */
export function clock(seconds, digits = 1) {
  const rounded = Number(seconds.toFixed(digits));
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, "0")}`;
}

/** Shade 0 is left clear. @param {Uint8Array} shades @param {number} width */
export function imageOf(shades, width) {
  const canvas = document.createElement("canvas"), pixels = new ImageData(width, shades.length / width);
  const opaque = new Uint32Array(Uint8Array.from(PALETTE.flatMap(colour => [...colour, 255])).buffer);
  const words = new Uint32Array(pixels.data.buffer);
  for (let at = 0; at < shades.length; at++) if (shades[at]) words[at] = opaque[shades[at]];
  [canvas.width, canvas.height] = [pixels.width, pixels.height];
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

/** Clears a canvas, and gives a pen that counts in the page's pixels. @param {HTMLCanvasElement} canvas */
function freshPen(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

/** @param {CanvasRenderingContext2D} pen @param {Float32Array} outline @param {string} colour */
function drawOutline(pen, outline, colour, left = 0, right = 0, height = 0, peak = 1) {
  const step = (2 * (right - left)) / outline.length, scale = (height / 2 - 2) / peak;
  pen.fillStyle = colour;
  for (let n = 0; n < outline.length; n += 2) {
    const top = height / 2 - outline[n + 1] * scale, size = (outline[n + 1] - outline[n]) * scale;
    pen.fillRect(left + (n / 2) * step, top, Math.max(step, 1), Math.max(size, 0.5));
  }
}

/** @type {(outline: Float32Array) => number} */
const peakOf = outline => outline.reduce((peak, value) => Math.max(peak, Math.abs(value)), 1e-30);

/** The whole file's waveform, as far as it is known. @param {HTMLCanvasElement} canvas @param {Recording} recording */
export function drawOverview(canvas, { outline }) {
  drawOutline(freshPen(canvas), outline, "#7a6f95", 0, canvas.clientWidth, canvas.clientHeight, peakOf(outline));
}

/** About so many round numbers between two. @param {number} low @param {number} high @param {number} count */
function roundValues(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count)), values = [];
  const step = [1, 2, 5, 10].map(n => n * power).find(n => n * count >= high - low) ?? power;
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(Number((n * step).toPrecision(12)));
  return { values, digits: Math.max(Math.ceil(-Math.log10(step) - 1e-9), 0) };
}

export class Picture {
  /** The frames in view, and the octaves above 1 Hz. */
  view = { from: 0, frames: 1, bottom: 0, octaves: 1 };
  /** The amplitude of the strongest atom in view, in dBFS. */
  loudestDb = 0;

  /**
   * @param {HTMLCanvasElement} canvas @param {Recording} recording
   * @param {number} widest The most frames in view. @param {number} origin Frames before the file's first.
   */
  constructor(canvas, recording, widest, origin) {
    this.canvas = canvas;
    this.recording = recording;
    this.origin = origin;
    const { sampleRate, frames } = recording.header, bottom = Math.log2(Math.min(20, sampleRate / 200));
    this.limits = { frames: within(frames, 1, widest), bottom, octaves: Math.log2(sampleRate / 2) - bottom };
    this.view = { from: 0, ...this.limits };
  }

  get width() {
    return Math.max(this.canvas.clientWidth - LEFT, 1);
  }

  get height() {
    return Math.max(this.canvas.clientHeight - WAVE - BOTTOM, 1);
  }

  /** @param {number} frame */
  xOf(frame) {
    return LEFT + ((frame - this.view.from) / this.view.frames) * this.width;
  }

  /** @param {number} x */
  frameAt(x) {
    const frame = this.view.from + ((x - LEFT) / this.width) * this.view.frames;
    return within(Math.round(frame), 0, this.recording.header.frames);
  }

  /** Atoms under the lowest frequency are drawn at it. @param {number} hertz */
  yOf(hertz) {
    const octave = Math.max(Math.log2(hertz), this.limits.bottom + 0.03);
    return WAVE + this.height * (1 - (octave - this.view.bottom) / this.view.octaves);
  }

  /** @param {number} y */
  hertzAt(y) {
    return 2 ** (this.view.bottom + (1 - (y - WAVE) / this.height) * this.view.octaves);
  }

  /** Zooms about the point (x, y), and then moves the picture by so many pixels. */
  zoom(inTime = 1, inPitch = 1, x = LEFT, y = WAVE + this.height / 2, dx = 0, dy = 0) {
    const { view, limits } = this, across = (x - LEFT) / this.width, up = 1 - (y - WAVE) / this.height;
    const frames = within(view.frames / inTime, Math.min(64, limits.frames), limits.frames);
    const octaves = within(view.octaves / inPitch, 1e-4, limits.octaves);
    const from = view.from + across * (view.frames - frames) - (dx / this.width) * frames;
    const bottom = view.bottom + up * (view.octaves - octaves) + (dy / this.height) * octaves;
    this.view = {
      frames,
      octaves,
      from: within(from, 0, this.recording.header.frames - frames),
      bottom: within(bottom, limits.bottom, limits.bottom + limits.octaves - octaves),
    };
  }

  /** Visits each atom whose block is in view. @param {(atoms: Atoms, n: number) => void} visit */
  #eachAtom(visit) {
    const { from, frames } = this.view;
    for (const atoms of this.recording.atoms.values())
      for (let n = 0; n < atoms.count; n++)
        if (atoms.start[n] < from + frames && atoms.start[n] + atoms.length[n] > from) visit(atoms, n);
  }

  /** Each pixel shows the strongest atom on it. @param {number} leastRank */
  #atomImage(leastRank) {
    const width = Math.ceil(this.width), height = Math.ceil(this.height), shades = new Uint8Array(width * height);
    let loudest = 1e-300, kept = 0;
    this.#eachAtom((atoms, n) => {
      loudest = Math.max(loudest, Math.abs(atoms.coefficient[n] / atoms.norm[n]));
      if (atoms.rank[n] >= leastRank) kept++;
    });
    const thickness = kept < 300 ? 3 : kept < 5000 ? 2 : 1;
    this.loudestDb = 20 * Math.log10(loudest);
    this.#eachAtom(({ rank, start, length, frequencyHz, coefficient, norm }, n) => {
      if (rank[n] < leastRank) return;
      const top = Math.round(this.yOf(frequencyHz[n]) - WAVE - thickness / 2);
      const left = Math.max(Math.floor(this.xOf(start[n]) - LEFT), 0);
      const right = within(Math.floor(this.xOf(start[n] + length[n]) - LEFT), left + 1, width);
      const under = -20 * Math.log10(Math.abs(coefficient[n] / norm[n]) / loudest);
      const shade = within(Math.round(255 * (1 - under / RANGE_DB)), 1, 255);
      for (let y = Math.max(top, 0); y < Math.min(top + thickness, height); y++)
        for (let at = y * width + left; at < y * width + right; at++) if (shades[at] < shade) shades[at] = shade;
    });
    return imageOf(shades, width);
  }

  /** @param {number} leastRank @param {boolean} withAtoms @param {Comparison} [waves] @param {Backdrop} [backdrop] */
  draw(leastRank, withAtoms, waves, backdrop) {
    const pen = freshPen(this.canvas);
    if (backdrop) {
      const left = this.xOf(backdrop.from), [bottom, top] = backdrop.hertz.map(hertz => this.yOf(hertz));
      pen.globalAlpha = withAtoms ? 0.25 : 1;
      pen.drawImage(backdrop.image, left, top, this.xOf(backdrop.to) - left, bottom - top);
      pen.globalAlpha = 1;
    }
    pen.imageSmoothingEnabled = false;
    if (withAtoms) pen.drawImage(this.#atomImage(leastRank), LEFT, WAVE);
    pen.clearRect(0, 0, LEFT + this.width, WAVE);
    if (waves) {
      const place = [this.xOf(waves.from), this.xOf(waves.to), WAVE, peakOf(waves.whole)];
      drawOutline(pen, waves.whole, PALE, ...place);
      drawOutline(pen, waves.kept, INK, ...place);
    }
    this.#drawAxes(pen);
  }

  /** @param {CanvasRenderingContext2D} pen */
  #drawAxes(pen) {
    const { view, width, height, origin } = this, rate = this.recording.header.sampleRate;
    pen.clearRect(0, 0, LEFT, WAVE + height);
    pen.clearRect(0, WAVE + height, LEFT + width, BOTTOM);
    Object.assign(pen, { fillStyle: "#222", strokeStyle: "#999", font: "12px sans-serif", textAlign: "center" });
    pen.strokeRect(LEFT - 0.5, 0.5, width, WAVE);
    pen.strokeRect(LEFT - 0.5, WAVE + 0.5, width, height);
    const first = (origin + view.from) / rate;
    const { values, digits } = roundValues(first, first + view.frames / rate, Math.max(width / 90, 2));
    for (const second of values) {
      const x = Math.min(this.xOf(second * rate - origin), LEFT + width - 24);
      pen.fillText(clock(second, digits), x, WAVE + height + 16);
    }
    const low = 2 ** view.bottom, high = 2 ** (view.bottom + view.octaves);
    const wide = [0, 1, 2, 3, 4, 5, 6, 7].flatMap(n => [1, 2, 5].map(m => m * 10 ** n));
    pen.textAlign = "right";
    for (const hertz of high > 6 * low ? wide : roundValues(low, high, 6).values) {
      const label = hertz >= 1000 && hertz % 100 === 0 ? `${hertz / 1000}k` : `${hertz}`;
      if (hertz > low && hertz < high) pen.fillText(label, LEFT - 4, this.yOf(hertz) + 4, LEFT - 4);
    }
    pen.fillText("Hz", LEFT - 4, WAVE - 4);
  }

  /** The kept atom nearest a point, or the stronger of two that are about as near. */
  atomAt(x = 0, y = 0, leastRank = 0) {
    /** @type {{atoms: Atoms, n: number} | undefined} */
    let found;
    let least = REACH, strongest = 0;
    this.#eachAtom((atoms, n) => {
      const beside = Math.max(this.xOf(atoms.start[n]) - x, x - this.xOf(atoms.start[n] + atoms.length[n]), 0);
      if (beside > least || atoms.rank[n] < leastRank) return;
      const away = Math.max(Math.hypot(beside, this.yOf(atoms.frequencyHz[n]) - y), 2);
      if (away < least || (away === least && atoms.rank[n] > strongest))
        [least, strongest, found] = [away, atoms.rank[n], { atoms, n }];
    });
    return found;
  }
}
