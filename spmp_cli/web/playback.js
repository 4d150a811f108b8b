// Plays a recording in short pieces, which are queued a little ahead of time.

// A change of the sound is heard from the first piece that begins SOONEST seconds later.
const PIECE_SECONDS = 0.2, AHEAD_SECONDS = 1.5, SOONEST = 0.12;

/** @typedef {{node: AudioBufferSourceNode, when: number, until: number, from: number, to: number}} Piece */

export class Playback {
  playing = false;
  /** The frames to play, and whether to repeat them. */
  range = { from: 0, to: 0, loops: false };
  /** @type {AudioContext | undefined} */
  #context;
  /** @type {Piece[]} */
  #queue = [];
  #next = 0;
  /** Counts the changes, so that a piece that was asked for before one is dropped. */
  #changes = 0;

  /**
   * @param {number} rate
   * @param {(from: number, to: number) => Promise<Float32Array[]>} soundOf
   * @param {(error?: unknown) => void} onStop
   */
  constructor(rate, soundOf, onStop) {
    this.rate = rate;
    this.soundOf = soundOf;
    this.onStop = onStop;
  }

  /** The frame that is being heard, or that will be first. */
  get position() {
    const now = this.#context?.currentTime ?? 0, piece = this.#queue.find(({ until }) => until > now);
    return piece ? piece.from + Math.round(Math.max(now - piece.when, 0) * this.rate) : this.#next;
  }

  play() {
    // Browsers take only the usual rates, so a piece at any other is played slower or faster.
    this.#context ??= new AudioContext({ sampleRate: Math.min(Math.max(this.rate, 8000), 96000) });
    this.#context.resume();
    this.playing = true;
    const { from, to } = this.range;
    this.seek(this.position >= from && this.position < to ? this.position : from);
  }

  pause() {
    this.playing = false;
    this.seek(this.position);
  }

  close() {
    this.pause();
    this.#context?.close();
  }

  /** @param {number} frame */
  seek(frame) {
    for (const { node } of this.#queue.splice(0)) node.stop();
    this.#next = frame;
    this.refresh();
  }

  /** Asks again for the pieces that have not begun, since `soundOf` or `range` has changed. */
  refresh() {
    const soon = (this.#context?.currentTime ?? 0) + SOONEST;
    const kept = this.#queue.filter(({ when }) => when < soon).length;
    this.#next = this.#queue[kept - 1]?.to ?? this.#queue[kept]?.from ?? this.#next;
    for (const { node } of this.#queue.splice(kept)) node.stop();
    const changes = ++this.#changes;
    if (!this.playing || !this.#context) return;
    this.#feed(this.#context, changes).catch(error => {
      this.pause();
      this.onStop(error);
    });
  }

  /** @param {AudioContext} context @param {number} changes */
  async #feed(context, changes) {
    while (changes === this.#changes) {
      this.#queue = this.#queue.filter(({ until }) => until > context.currentTime);
      const { from, to, loops } = this.range, queued = this.#queue.at(-1)?.until ?? 0;
      if (this.#next >= to && loops) this.#next = from;
      if (this.#next >= to && !queued) {
        this.pause();
        return this.onStop();
      }
      if (this.#next >= to || queued > context.currentTime + AHEAD_SECONDS) {
        await new Promise(done => setTimeout(done, 50));
        continue;
      }
      const first = this.#next, stop = Math.min(first + Math.ceil(PIECE_SECONDS * this.rate), to);
      const rows = await this.soundOf(first, stop);
      if (changes === this.#changes) this.#add(context, rows, first, stop, queued);
    }
  }

  /** @param {AudioContext} context @param {Float32Array[]} rows */
  #add(context, rows, from = 0, to = 0, queued = 0) {
    const { sampleRate, currentTime } = context, buffer = context.createBuffer(rows.length, to - from, sampleRate);
    rows.forEach((row, c) => buffer.getChannelData(c).set(row));
    const node = new AudioBufferSourceNode(context, { buffer, playbackRate: this.rate / sampleRate });
    // Pieces join without a tick only if each begins on a whole frame.
    const when = Math.round((queued > currentTime ? queued : currentTime + 0.03) * sampleRate) / sampleRate;
    node.connect(context.destination);
    node.start(when);
    this.#queue.push({ node, when, until: when + (to - from) / this.rate, from, to });
    this.#next = to;
  }
}
