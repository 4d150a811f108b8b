// Lets the page and a worker call each other's functions.

/**
 * Answers calls of `own`, and returns the other side's functions. They all give promises.
 * @param {Pick<Worker, "postMessage" | "onmessage">} port @param {Record<string, Function>} own @returns {any}
 */
export function link(port, own) {
  const waiting = new Map();
  let calls = 0;
  port.onmessage = async ({ data: { id, job, given, result, error } }) => {
    if (!job) {
      const { resolve, reject } = waiting.get(id);
      waiting.delete(id);
      return error ? reject(new Error(error)) : resolve(result);
    }
    try {
      port.postMessage({ id, result: await own[job](...given) });
    } catch (error) {
      port.postMessage({ id, error: error instanceof Error ? error.message : String(error) });
    }
  };
  /** @type {(job: string | symbol) => (...given: unknown[]) => Promise<unknown>} */
  const call = job => (...given) => new Promise((resolve, reject) => {
    waiting.set(++calls, { resolve, reject });
    port.postMessage({ id: calls, job, given });
  });
  return new Proxy({}, { get: (_, job) => call(job) });
}

/** Keeps the values that were used last. @template T */
export class Recent {
  /** @type {Map<string | number, T>} */
  #values = new Map();

  /** @param {number} most */
  constructor(most) {
    this.most = most;
  }

  /** @param {string | number} key @param {() => T} make */
  get(key, make) {
    const value = this.#values.get(key) ?? make();
    this.#values.delete(key);
    this.#values.set(key, value);
    for (const oldest of this.#values.keys()) if (this.#values.size > this.most) this.#values.delete(oldest);
    return value;
  }
}
