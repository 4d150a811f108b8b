// One open file, as the page sees it. Three workers serve it, so that sound never waits for a picture.

/** @typedef {typeof import("./worker.js").jobs} Jobs */
/** @typedef {Awaited<ReturnType<Jobs["atoms"]>>} Atoms */
/** @typedef {Awaited<ReturnType<Jobs["compare"]>>} Comparison */

// The picture spans at most so many groups, which bounds the memory for any length of file.
export const GROUPS_IN_VIEW = 10;
const OUTLINE_COLUMNS = 1500, RANKS = 1 << 18;

/** A worker whose jobs are called as functions. @param {string} url */
function startWorker(url) {
  const worker = new Worker(url), waiting = new Map();
  let calls = 0;
  worker.onmessage = ({ data: { id, result, error } }) => {
    const { resolve, reject } = waiting.get(id);
    waiting.delete(id);
    if (error) reject(new Error(error));
    else resolve(result);
  };
  /** @type {(job: string | symbol) => (...given: unknown[]) => Promise<unknown>} */
  const call = job => (...given) => new Promise((resolve, reject) => {
    waiting.set(++calls, { resolve, reject });
    worker.postMessage({ id: calls, job, given });
  });
  return { worker, jobs: /** @type {Jobs} */ (new Proxy({}, { get: (_, job) => call(job) })) };
}

export class Recording {
  /** @param {Blob} blob @param {string} workerUrl */
  static async open(blob, workerUrl) {
    const workers = [4, GROUPS_IN_VIEW + 3, 1].map(kept => ({ kept, ...startWorker(workerUrl) }));
    try {
      const [facts] = await Promise.all(workers.map(({ jobs, kept }) => jobs.open(blob, kept)));
      return new Recording(workers, facts);
    } catch (error) {
      for (const { worker } of workers) worker.terminate();
      throw error;
    }
  }

  /** How many of the surveyed atoms have each rank. */
  #ranks = new Uint32Array(RANKS);
  atomCount = 0;
  surveyedFrames = 0;
  hasResidual = false;
  /** The lowest and highest sample of each column of the whole file, in turn. */
  outline = new Float32Array(2 * OUTLINE_COLUMNS);
  /** The atoms of the groups that the picture needs. @type {Map<number, Atoms>} */
  atoms = new Map();

  /** @param {ReturnType<typeof startWorker>[]} workers @param {Awaited<ReturnType<Jobs["open"]>>} facts */
  constructor(workers, facts) {
    this.workers = workers;
    this.forSound = workers[0].jobs;
    this.forPicture = workers[1].jobs;
    this.forWholeFile = workers[2].jobs;
    this.facts = facts;
    this.header = facts.header;
  }

  close() {
    for (const { worker } of this.workers) worker.terminate();
  }

  /** @param {number} frame */
  groupAt(frame) {
    return Math.min(Math.floor(Math.max(frame, 0) / this.header.groupFrames), this.header.groups - 1);
  }

  /** Reads the whole file once, for its waveform and its atoms' ranks. @param {() => void} onProgress */
  async survey(onProgress) {
    const { groups, groupFrames, frames } = this.header;
    for (let number = 0; number < groups && frames; number++) {
      const stop = number < groups - 1 ? (number + 1) * groupFrames : frames;
      const first = Math.floor((this.surveyedFrames * OUTLINE_COLUMNS) / frames);
      const columns = Math.ceil((stop * OUTLINE_COLUMNS) / frames) - first;
      const { rank, outline, hasResidual } = await this.forWholeFile.survey(number, columns);
      for (const own of rank) this.#ranks[own]++;
      outline.forEach((value, n) => {
        const at = 2 * first + n;
        this.outline[at] = (n % 2 ? Math.max : Math.min)(this.outline[at], value);
      });
      this.atomCount += rank.length;
      this.hasResidual ||= hasResidual;
      this.surveyedFrames = stop;
      onProgress();
    }
  }

  /** The highest rank that keeps at least so many of the surveyed atoms. @param {number} wanted */
  rankFor(wanted) {
    let rank = RANKS;
    for (let count = 0; count < wanted && rank > 1;) count += this.#ranks[--rank];
    return rank;
  }

  /** @param {number} leastRank */
  countFrom(leastRank) {
    return this.#ranks.subarray(leastRank).reduce((sum, count) => sum + count, 0);
  }
}
