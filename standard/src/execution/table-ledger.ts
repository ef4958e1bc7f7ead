/** Counts who needs each table of an engine that has `release`, and releases it after the last. */
import type { Engine } from "../contract/contract.ts";
import { engineWith } from "../contract/engine-with.ts";
import type { Held, TableLease, TableLedger } from "./runtime.ts";

declare const console: { error(...parts: unknown[]): void };

interface Entry {
  /** The results that are this table, and the queries that read it. */
  holders: number;
  /** For a query: the tables that it reads. */
  readonly inputs: readonly unknown[];
}

function isObject(table: unknown): table is object {
  return Object(table) === table;
}

/** One serves a backend and its variants, since a table can pass from one to another. */
export class Ledger implements TableLedger {
  readonly #engine: Engine;
  readonly #entries = new Map<unknown, Entry>();
  /** The user's tables. A table may also be a name or a handle, which nothing can hold weakly. */
  readonly #users = { objects: new WeakSet<object>(), others: new Set<unknown>() };
  /** The results that a frame holds. */
  readonly #kept = new WeakSet<Held>();
  readonly #collected = new FinalizationRegistry((table: unknown) => void this.#drop(table));

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** The engine, with each table that comes from the user or goes to them marked as theirs. */
  watch(engine: Engine): Engine {
    return engineWith(engine, {
      fromNative: (...args) => {
        const adopted = engine.fromNative(...args);
        this.#giveAway(adopted.table);
        return adopted;
      },
      toNative: async (table, ...rest) => {
        const native = await engine.toNative(table, ...rest);
        this.#giveAway(table);
        return native;
      },
    });
  }

  #isUsers(table: unknown): boolean {
    return isObject(table) ? this.#users.objects.has(table) : this.#users.others.has(table);
  }

  #giveAway(table: unknown): void {
    const pending = [table];
    for (const each of pending) {
      if (isObject(each)) this.#users.objects.add(each);
      else this.#users.others.add(each);
      pending.push(...(this.#entries.get(each)?.inputs ?? []));
      this.#entries.delete(each);
    }
  }

  #hold(table: unknown, inputs: readonly unknown[]): void {
    if (this.#isUsers(table)) return;
    const known = this.#entries.get(table);
    if (known !== undefined) return void known.holders++;
    const read = this.#engine.lazy ? inputs.filter((input) => this.#entries.has(input)) : [];
    for (const input of read) this.#entries.get(input)!.holders++;
    this.#entries.set(table, { holders: 1, inputs: read });
  }

  /** A query goes before the tables that it reads. */
  async #drop(table: unknown): Promise<void> {
    const pending = [table];
    for (const each of pending) {
      const entry = this.#entries.get(each);
      if (entry === undefined || --entry.holders > 0) continue;
      this.#entries.delete(each);
      pending.push(...entry.inputs);
      try {
        await this.#engine.release!(each);
      } catch (error) {
        // Thrown, it would take the place of a right result, or of the error that matters.
        console.error(`isoframe: ${this.#engine.name} failed to release a table.`, error);
      }
    }
  }

  lease(): TableLease {
    const open = new Map<Held, unknown>();
    const done = async (held: Held): Promise<void> => {
      const table = open.get(held);
      if (open.delete(held)) await this.#drop(table);
    };
    return {
      made: (held, inputs = []) => {
        this.#hold(held.table, inputs);
        if (this.#kept.has(held)) this.#collected.register(held, held.table);
        else open.set(held, held.table);
      },
      keep: (held) => {
        this.#kept.add(held);
        if (open.delete(held)) this.#collected.register(held, held.table);
      },
      done,
      async close() {
        for (const held of [...open.keys()].reverse()) await done(held);
      },
    };
  }
}
