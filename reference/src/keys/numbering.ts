/** V8 refuses to put more entries than this in one `Map`. */
const MAP_CAPACITY = 2 ** 24;

/** Numbers keys from 0 in order of arrival, however many there are. */
export class Numbering {
  readonly keys: unknown[] = [];
  readonly #capacity: number;
  readonly #full: Map<unknown, number>[] = [];
  #open = new Map<unknown, number>();

  constructor(capacity = MAP_CAPACITY) {
    this.#capacity = capacity;
  }

  /** The key's number, or -1. */
  find(key: unknown): number {
    let code = this.#open.get(key);
    for (let at = 0; code === undefined && at < this.#full.length; at++)
      code = this.#full[at]!.get(key);
    return code ?? -1;
  }

  /** The key's number, which is the next one if the key is new. */
  add(key: unknown): number {
    const code = this.find(key);
    if (code >= 0) return code;
    if (this.#open.size === this.#capacity) {
      this.#full.push(this.#open);
      this.#open = new Map();
    }
    this.#open.set(key, this.keys.length);
    return this.keys.push(key) - 1;
  }
}
