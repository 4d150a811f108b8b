// Runs off the main thread: decodes groups when they are asked for, and keeps the last few.
import { groups, roundTo, SpmpFile } from "./spmp.mjs";
import { tagsOf } from "./tags.js";
import { wavBytes, wavHeader } from "./wav.js";

/** @type {SpmpFile} */
let file;
let groupsKept = 0;
const scratch = new Float32Array(1), scratchBits = new Uint32Array(scratch.buffer);

/** An atom's rank rises with its coefficient's size, in 1024 steps an octave. @param {number} coefficient */
function rankOf(coefficient) {
  scratch[0] = Math.abs(coefficient);
  return scratchBits[0] >>> 13;
}

/** Rank 0 stands for the whole sound, with any residual. @param {number} leastRank */
const keeping = leastRank =>
  leastRank ? (/** @type {number} */ coefficient) => rankOf(coefficient) >= leastRank : undefined;

/** @type {Map<string, Promise<any>>} */
const cache = new Map();

/** @template T @param {string} key @param {() => Promise<T>} make @returns {Promise<T>} */
function cached(key, make) {
  const value = cache.get(key) ?? make();
  cache.delete(key);
  cache.set(key, value);
  // A group takes up to three places: parsed, whole, and with some atoms kept.
  for (const oldest of cache.keys()) if (cache.size > 3 * groupsKept) cache.delete(oldest);
  return value;
}

/** @param {number} number */
const groupOf = number => cached(`${number}`, () => file.group(number));
/** @param {number} number @param {number} leastRank */
const shareOf = (number, leastRank) =>
  cached(`${number} ${leastRank}`, async () => (await groupOf(number)).sound(keeping(leastRank)));

/** @param {number} from @param {number} to @param {number} leastRank */
async function samplesOf(from, to, leastRank) {
  const rows = Array.from({ length: file.header.channels }, () => new Float64Array(to - from));
  // A fade between groups reaches up to 64 frames.
  for (let number = file.groupAt(from - 64); number <= file.groupAt(to + 63); number++) {
    const { first, channels } = await shareOf(number, leastRank);
    channels.forEach((share, c) => {
      const stop = Math.min(to, first + share.length);
      for (let at = Math.max(from, first); at < stop; at++) rows[c][at - from] += share[at - first];
    });
  }
  for (const row of rows) roundTo(row, file.header.sampleFormat);
  return rows;
}

/** The lowest and the highest sample in each of so many columns, in turn. */
function outline(/** @type {Float64Array[]} */ rows, columns = 1) {
  const ends = new Float32Array(2 * columns);
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) {
      const at = 2 * Math.floor((i * columns) / row.length);
      if (row[i] < ends[at]) ends[at] = row[i];
      if (row[i] > ends[at + 1]) ends[at + 1] = row[i];
    }
  }
  return ends;
}

export const jobs = {
  /** @param {Blob} blob @param {number} kept How many groups to keep. */
  async open(blob, kept) {
    file = await SpmpFile.open(blob);
    groupsKept = kept;
    const numbers = new Map(file.records.filter(({ body }) => body.length === 8).map(({ kind, body }) =>
      [kind, new DataView(body.slice().buffer).getFloat64(0, true)]));
    const promises = { floor: numbers.get(4), band: numbers.get(8), bound: numbers.get(10), moment: numbers.get(12) };
    return { header: file.header, size: file.size, tags: tagsOf(file.records), promises };
  },

  /** @param {number} number */
  async atoms(number) {
    const table = (await groupOf(number)).atoms();
    return { ...table, rank: Uint32Array.from(table.coefficient, rankOf) };
  },

  /** What the page keeps of every group. @param {number} number @param {number} columns */
  async survey(number, columns) {
    const { rank } = await jobs.atoms(number), { channels } = await shareOf(number, 0);
    return { rank, outline: outline(channels, columns), hasResidual: Boolean((await groupOf(number)).residual) };
  },

  /** The first two channels, to be played. @param {number} from @param {number} to @param {number} leastRank */
  async sound(from, to, leastRank) {
    return (await samplesOf(from, to, leastRank)).slice(0, 2).map(row => Float32Array.from(row));
  },

  /** @param {number} from @param {number} to @param {number} leastRank @param {number} columns */
  async compare(from, to, leastRank, columns) {
    const whole = await samplesOf(from, to, 0);
    const kept = leastRank ? await samplesOf(from, to, leastRank) : whole;
    let signal = 0, error = 0;
    whole.forEach((row, c) => {
      for (let i = 0; i < row.length; i++) {
        signal += row[i] ** 2;
        error += (row[i] - kept[c][i]) ** 2;
      }
    });
    const snrDb = error ? 10 * Math.log10(signal / error) : Infinity;
    return { from, to, snrDb, whole: outline(whole, columns), kept: outline(kept, columns) };
  },

  /** @param {number} leastRank */
  async wav(leastRank) {
    const { opening, closing } = wavHeader(file.header), parts = [new Blob([opening])];
    // A browser may move Blobs to its disk, which it cannot do with arrays.
    for await (const { channels } of groups(file, keeping(leastRank)))
      parts.push(new Blob([wavBytes(channels, file.header.sampleFormat)]));
    return new Blob([...parts, closing], { type: "audio/wav" });
  },
};

onmessage = async ({ data: { id, job, given } }) => {
  try {
    postMessage({ id, result: await /** @type {any} */ (jobs)[job](...given) });
  } catch (error) {
    postMessage({ id, error: error instanceof Error ? error.message : String(error) });
  }
};
