// Has each group parsed once, the most urgent first, and keeps it for sound, picture and saving alike.

/** @typedef {import("./spmp.mjs").Group} Group */
/** @typedef {{parsed: Promise<Group>, need: number, bytes: number, goOn?: () => void}} Entry */

// What a group is needed for, from the least urgent to the most.
export const [SURVEY, PICTURE, SOUND_SOON, SOUND_NOW] = [0, 1, 2, 3];
// Parsed groups are kept up to this size, which holds about seven minutes of a dense song.
const MOST_BYTES = 128 << 20;

export class Groups {
  /** Those that were used last come last. @type {Map<number, Entry>} */
  #entries = new Map();
  /** Those that are still being parsed. @type {Set<Entry>} */
  #unfinished = new Set();
  #bytes = 0;

  /** @param {(number: number) => Promise<{group: Group, bytes: number}>} parse It must call `turnOf` often. */
  constructor(parse) {
    this.parse = parse;
  }

  /** @param {number} number */
  has(number) {
    return Boolean(this.#entries.get(number)?.bytes);
  }

  /** @param {number} number @param {number} need */
  get(number, need) {
    const entry = this.#entries.get(number) ?? this.#begin(number);
    entry.need = Math.max(entry.need, need);
    this.#entries.delete(number);
    this.#entries.set(number, entry);
    this.#giveTurns();
    return entry.parsed;
  }

  /** After a seek, the sound that was wanted before is no longer urgent. */
  forgetSound() {
    for (const entry of this.#unfinished) if (entry.need >= SOUND_SOON) entry.need = SURVEY;
  }

  /** Resolves when no other group should go first. @param {number} number @returns {Promise<void>} */
  turnOf(number) {
    return new Promise(goOn => {
      Object.assign(this.#entries.get(number) ?? {}, { goOn });
      this.#giveTurns();
    });
  }

  /** @param {number} number */
  #begin(number) {
    const parsed = this.parse(number).then(({ group, bytes }) => {
      this.#bytes += entry.bytes = bytes;
      for (const [oldest, own] of this.#entries)
        if (this.#bytes > MOST_BYTES && own.bytes && this.#entries.delete(oldest)) this.#bytes -= own.bytes;
      return group;
    }).finally(() => {
      this.#unfinished.delete(entry);
      this.#giveTurns();
    });
    /** @type {Entry} */
    const entry = { parsed, need: SURVEY, bytes: 0 };
    this.#unfinished.add(entry);
    return entry;
  }

  /** Two groups may be parsed at once for the sound. All other work takes one core, and waits for that. */
  #giveTurns() {
    const waiting = [...this.#unfinished], most = Math.max(...waiting.map(({ need }) => need));
    for (const entry of waiting.filter(({ need }) => need === most).slice(0, most >= SOUND_SOON ? 2 : 1)) {
      entry.goOn?.();
      entry.goOn = undefined;
    }
  }
}
