// One recording's state, and what the page shows of it. controls.js turns the user's acts into its calls.
import { atomInWords, counted } from "./facts.js";
import { clock, drawOverview, imageOf, LEFT, Picture, WAVE, within } from "./picture.js";
import { Playback } from "./playback.js";
import { GROUPS_IN_VIEW } from "./recording.js";

/**
 * What `spmp report --html` adds to the file. Frames count from the first that the page holds.
 * @typedef {object} Report
 * @property {string} name
 * @property {number} origin The frames of the recording before those.
 * @property {number[]} [view] The frames to show at first.
 * @property {Excerpt} [original]
 */
/**
 * Two channels of the original at most, one after the other, and spectrograms of that span.
 * @typedef {{from: number, to: number, isFloat: boolean, samples: string, hertz: number[],
 *   columns: number, shades: Record<string, string>}} Excerpt
 */

// The slider runs from so many atoms to all, by equal ratios.
const HANDFUL = 5;

/** @type {(id: string) => any} */
export const element = id => document.getElementById(id);

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  return bytes;
}

/** @param {unknown} [problem] */
export function complain(problem = "") {
  element("problem").textContent = problem instanceof Error ? `It cannot be read: ${problem.message}.` : problem;
}

export class Player {
  /** Atoms under this rank are left out. At 0 the sound is whole, with any residual. */
  leastRank = 0;
  source = "decoded";
  withAtoms = true;
  /** @type {{from: number, to: number} | undefined} */
  loop;
  /** @type {import("./recording.js").Comparison | undefined} */
  #waves;
  #share = 1;
  #fetching = false;
  #stale = false;
  #drawing = 0;

  /** @param {import("./recording.js").Recording} recording @param {Report} report */
  constructor(recording, report) {
    const { sampleRate, groupFrames } = recording.header, { original, view } = report;
    this.recording = recording;
    this.report = report;
    this.picture = new Picture(element("picture"), recording, GROUPS_IN_VIEW * groupFrames, report.origin);
    this.playback = new Playback(sampleRate, (from, to) => this.#sound(from, to), error => {
      complain(error);
      this.showPosition();
    });
    const bytes = bytesOf(original?.samples ?? "").buffer;
    this.original = original?.isFloat ? new Float32Array(bytes)
      : Float32Array.from(new Int16Array(bytes), value => value / 32768);
    this.backdrops = new Map(Object.entries(original?.shades ?? {}).map(([name, shades]) =>
      [name, original && { ...original, image: imageOf(bytesOf(shades), original.columns) }]));
    if (view) {
      Object.assign(this.picture.view, { from: view[0], frames: view[1] - view[0] });
      this.playback.seek(view[0]);
    }
    this.setLoop(undefined);
  }

  /** A long file's first sound is made ready before the picture, and the survey waits for both. */
  async start() {
    const { position } = this.playback, { forSound, header } = this.recording;
    if (header.groups > GROUPS_IN_VIEW) await forSound.sound(position, position + 1, 0);
    await this.move();
    await this.recording.survey(() => {
      // A slider that was moved early is set again once the first atoms are known, and all are.
      const { surveyedFrames, header: { frames, groupFrames } } = this.recording;
      if (this.#share < 1 && [frames, groupFrames].includes(surveyedFrames)) this.keep(this.#share);
      else this.#showCounts();
    });
  }

  close() {
    this.playback.close();
    this.recording.close();
    cancelAnimationFrame(this.#drawing);
  }

  /** @param {number} from @param {number} to */
  async #sound(from, to) {
    const rows = await this.recording.forSound.sound(from, to, this.leastRank), { original } = this.report;
    if (this.source === "decoded" || !original) return rows;
    return rows.map((row, c) => {
      const own = this.original.subarray(c * (original.to - original.from) + from - original.from);
      return row.map((sample, n) => (this.source === "error" ? sample - own[n] : own[n]));
    });
  }

  togglePlaying() {
    if (this.playback.playing) this.playback.pause();
    else this.playback.play();
    this.showPosition();
  }

  /** Outside the loop, this ends the loop. @param {number} frame */
  seek(frame) {
    if (this.loop && (frame < this.loop.from || frame >= this.loop.to)) this.setLoop(undefined);
    const { from, to } = this.playback.range;
    this.playback.seek(within(Math.round(frame), from, to));
    this.#follow();
    this.showPosition();
  }

  /** The original and the error can be heard only in the original's excerpt. @param {Player["loop"]} loop */
  setLoop(loop) {
    const whole = { from: 0, to: this.recording.header.frames };
    const limits = (this.source !== "decoded" && this.report.original) || whole;
    const [from, to] = [loop?.from ?? 0, loop?.to ?? whole.to].map(frame => within(frame, limits.from, limits.to));
    this.loop = loop && to - from >= this.recording.header.sampleRate / 100 ? { from, to } : undefined;
    const range = this.loop ?? limits, { position } = this.playback;
    this.playback.range = { from: range.from, to: range.to, loops: Boolean(this.loop) };
    if (position < range.from || position >= range.to) this.playback.seek(range.from);
    else this.playback.refresh();
    element("loop").setAttribute("aria-pressed", Boolean(this.loop));
    this.showPosition();
  }

  /** @param {string} source */
  hear(source) {
    this.source = source;
    for (const button of element("sources").children)
      button.setAttribute("aria-pressed", button.id === `hear-${source}`);
    this.setLoop(this.loop);
    this.#follow();
    this.draw();
  }

  /** @param {number} share The slider's place, from 0 to 1. */
  keep(share) {
    this.#share = share;
    const wanted = HANDFUL * Math.max(this.recording.atomCount / HANDFUL, 1) ** share;
    this.leastRank = share < 1 ? this.recording.rankFor(wanted) : 0;
    this.playback.refresh();
    this.#showCounts();
    this.move();
  }

  async save() {
    const { leastRank, recording } = this, link = document.createElement("a");
    const kept = leastRank ? "-strongest-atoms" : "";
    link.href = URL.createObjectURL(await recording.forWholeFile.wav(leastRank));
    link.download = `${this.report.name.replace(/\.spmp$/i, "")}${kept}.wav`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  /** Tells what lies under a point of the picture. @param {number} x @param {number} y */
  read(x, y) {
    const { picture, report: { origin } } = this, rate = this.recording.header.sampleRate;
    const atom = y > WAVE && this.withAtoms ? picture.atomAt(x, y, this.leastRank) : undefined;
    const time = clock((origin + picture.frameAt(x)) / rate, 3);
    const place = y > WAVE ? `${time}, ${picture.hertzAt(y).toFixed(0)} Hz` : time;
    element("reading").textContent = atom ? atomInWords(atom, rate, origin) : place;
  }

  /** Draws what is at hand, and fetches the rest. Of several calls meanwhile, only the last counts. */
  async move() {
    this.draw();
    this.#stale = true;
    element("snr").setAttribute("aria-busy", true);
    if (this.#fetching) return;
    this.#fetching = true;
    while (this.#stale) {
      this.#stale = false;
      await this.#fetch().catch(complain);
    }
    this.#fetching = false;
    element("snr").setAttribute("aria-busy", false);
  }

  async #fetch() {
    const { recording, picture: { view, width } } = this, { frames, sampleRate } = recording.header;
    const from = Math.floor(view.from), to = Math.min(Math.ceil(view.from + view.frames), frames);
    const first = recording.groupAt(from), last = recording.groupAt(to - 1);
    for (const number of recording.atoms.keys()) if (number < first || number > last) recording.atoms.delete(number);
    for (let number = first; number <= last && !this.#stale; number++) {
      if (recording.atoms.has(number)) continue;
      recording.atoms.set(number, await recording.forPicture.atoms(number));
      this.draw();
    }
    if (this.#stale || !frames) return;
    this.#waves = await recording.forPicture.compare(from, to, this.leastRank, Math.min(width, to - from));
    const [start, stop] = [from, to].map(frame => clock((this.report.origin + frame) / sampleRate));
    const span = to - from < frames ? `, from ${start} to ${stop}` : "";
    const { snrDb } = this.#waves, measured = `SNR ${snrDb.toFixed(1)} dB against the full decode${span}`;
    element("snr").textContent = snrDb === Infinity ? "the full decode" : measured;
    this.draw();
  }

  draw() {
    this.picture.draw(this.leastRank, this.withAtoms, this.#waves, this.backdrops.get(this.source));
    drawOverview(element("overview"), this.recording);
    element("loudest").textContent = `${Math.max(this.picture.loudestDb, -999).toFixed(0)} dBFS`;
    this.#placeMarks();
  }

  #showCounts() {
    const { recording } = this, { atomCount, surveyedFrames, header } = recording;
    const kept = this.leastRank ? recording.countFrom(this.leastRank) : atomCount;
    const read = clock(surveyedFrames / header.sampleRate, 0);
    const part = surveyedFrames < header.frames ? ` in the ${read} read so far` : "";
    const residual = !recording.hasResidual ? "" : this.leastRank ? " and no residual" : " and a residual";
    const ratio = kept ? `, SR ${((surveyedFrames * header.channels) / kept).toFixed(1)}` : "";
    const text = `${counted(kept)} of ${counted(atomCount)} atoms${part}${residual}${ratio}`;
    element("count").textContent = text;
    element("kept").setAttribute("aria-valuetext", text);
    drawOverview(element("overview"), recording);
  }

  /** Turns the page when the position has left the picture. */
  #follow() {
    const { view } = this.picture, { position } = this.playback;
    if (position >= view.from && position <= view.from + view.frames) return;
    view.from = position - view.frames / 20;
    this.picture.zoom();
    this.move();
  }

  showPosition() {
    cancelAnimationFrame(this.#drawing);
    const { playing, position } = this.playback, { view } = this.picture;
    const inView = position >= view.from && position <= view.from + view.frames;
    element("play").textContent = playing ? "Pause" : "Play";
    this.#placeMarks();
    if (!playing) return;
    // The picture follows, unless the user has moved it away or is looking at a short span.
    this.#drawing = requestAnimationFrame(() => {
      if (inView && view.frames > this.recording.header.sampleRate) this.#follow();
      this.showPosition();
    });
  }

  #placeMarks() {
    const { picture, loop, report: { origin } } = this, { position } = this.playback;
    const { frames, sampleRate } = this.recording.header, { from, frames: shown } = picture.view;
    /** @type {(id: string, left: number, right: number, unit: string) => void} */
    const place = (id, left, right, unit) =>
      Object.assign(element(id).style, { left: left + unit, width: right - left + unit });
    const x = picture.xOf(position), share = 100 / Math.max(frames, 1);
    const [left, right] = [loop?.from ?? 0, loop?.to ?? 0].map(frame => Math.max(picture.xOf(frame), LEFT));
    place("cursor", x < LEFT ? -9 : x, x < LEFT ? -9 : x, "px");
    place("selection", left, right, "px");
    place("window", from * share, (from + shown) * share, "%");
    place("progress", position * share, position * share, "%");
    const [now, end] = [position, frames].map(frame => clock((origin + frame) / sampleRate));
    element("time").textContent = `${now} / ${end}`;
    element("overview").setAttribute("aria-valuenow", Math.round(position * share));
    element("overview").setAttribute("aria-valuetext", now);
  }
}
