import type { Context } from "@isoframe/standard/contract/contract";
import { type Dialect, takes } from "./dialect.ts";

/** Hands out the identifiers of one block, which must differ by more than case. */
export class Identifiers {
  /** Each identifier in use, under its lower-case form. */
  readonly #taken = new Map<string, string>();
  #counter = 0;

  constructor(taken: readonly string[] = []) {
    for (const id of taken) this.#take(id);
  }

  #take(id: string): string {
    this.#taken.set(id.toLowerCase(), id);
    return id;
  }

  /** An identifier that no user's name has to do with. */
  fresh(purpose: string): string {
    for (;;) {
      const id = `#${purpose}${++this.#counter}`;
      if (!this.#taken.has(id.toLowerCase())) return this.#take(id);
    }
  }

  /** The column's own name where that will do, since it makes the query readable. */
  forColumn(name: string, dialect: Dialect, context: Context): string {
    const holder = this.#taken.get(name.toLowerCase());
    if (holder === name) return this.fresh("column");
    const isUsable = holder === undefined && dialect.canName(name);
    return isUsable || !takes("renameColumns", dialect, context)
      ? this.#take(name)
      : this.fresh("column");
  }
}
