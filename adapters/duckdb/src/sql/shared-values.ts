/** Values that are computed once, under a name, so that guards within guards do not multiply. */
import { MAX_REPEATED_LENGTH } from "../choices.ts";
import type { Identifiers } from "./identifiers.ts";

const SHARED_ID = /.#shared\d+./g;

/** The SQL of some values, by their identifiers. */
export type Layer = ReadonlyMap<string, string>;

/** The identifiers of the shared values that the SQL reads. */
export function sharedIn(sql: string): string[] {
  return sql.match(SHARED_ID) ?? [];
}

/** The shared values of one row of a query, or of one call of a lambda. */
export class SharedValues {
  /** The values of one layer read only earlier layers. */
  readonly layers: Map<string, string>[] = [];
  readonly #idOf = new Map<string, string>();
  readonly #layerOf = new Map<string, number>();
  readonly #identifiers: Identifiers;
  readonly #read: (id: string) => string;

  constructor(identifiers: Identifiers, read = (id: string): string => id) {
    this.#identifiers = identifiers;
    this.#read = read;
  }

  share(sql: string): string {
    if (sql.length <= MAX_REPEATED_LENGTH) return sql;
    if (!this.#idOf.has(sql)) {
      const id = this.#identifiers.fresh("shared");
      const at = sharedIn(sql).reduce(
        (next, read) => Math.max(next, (this.#layerOf.get(read) ?? -1) + 1),
        0,
      );
      (this.layers[at] ??= new Map()).set(id, sql);
      this.#idOf.set(sql, id);
      this.#layerOf.set(id, at);
    }
    return this.#read(this.#idOf.get(sql)!);
  }
}
