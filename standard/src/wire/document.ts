/**
 * Version 1 of the wire format, as standard/schema/plan-v1.json publishes it. An entry refers to
 * another by its index, and within a table only to an earlier one.
 */
export const FORMAT = "isoframe-plan";
export const VERSION = 1;

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [member: string]: Json;
}

/** The name of a dtype that has no parameters, or an index into `dtypes`. */
export type DtypeReference = string | number;

export interface PlanDocument {
  readonly format: typeof FORMAT;
  readonly version: typeof VERSION;
  readonly dtypes: readonly JsonObject[];
  readonly expressions: readonly JsonObject[];
  /** The last is the result. */
  readonly steps: readonly JsonObject[];
}

/** A table of the document that holds equal entries once. */
export class EntryTable {
  readonly entries: JsonObject[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #onGrowth: (characters: number) => void;

  constructor(onGrowth: (characters: number) => void) {
    this.#onGrowth = onGrowth;
  }

  indexOf(entry: JsonObject): number {
    const text = JSON.stringify(entry);
    let index = this.#indexes.get(text);
    if (index === undefined) {
      this.#onGrowth(text.length);
      index = this.entries.push(entry) - 1;
      this.#indexes.set(text, index);
    }
    return index;
  }
}
