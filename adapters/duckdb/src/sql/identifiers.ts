import type { Dialect, SqlContext } from "./dialect.ts";

/** Hands out the identifiers of one block, which must differ by more than case. */
export class Identifiers {
  readonly #dialect: Dialect;
  /** Each identifier in use, under its lower-case form. */
  readonly #taken = new Map<string, string>();
  #counter = 0;

  constructor(dialect: Dialect, taken: readonly string[] = []) {
    this.#dialect = dialect;
    for (const id of taken) this.#take(id);
  }

  #take(id: string): string {
    this.#taken.set(id.toLowerCase(), id);
    return id;
  }

  /** An identifier that no user's name has to do with. */
  fresh(purpose: string): string {
    for (;;) {
      const id = this.#dialect.identifier(`#${purpose}${++this.#counter}`);
      if (!this.#taken.has(id.toLowerCase())) return this.#take(id);
    }
  }

  /** The column's own name where that will do, since it makes the query readable. */
  forColumn(name: string, context: SqlContext): string {
    const id = this.#dialect.identifier(name);
    const holder = this.#taken.get(id.toLowerCase());
    if (holder === id) return this.fresh("column");
    const isUsable = holder === undefined && this.#dialect.canName(name);
    return isUsable || !context.corrects("column-aliases") ? this.#take(id) : this.fresh("column");
  }
}
