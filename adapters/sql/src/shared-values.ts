/** Values that are computed once, under a name, so that guards within guards do not multiply. */
import type { Identifiers } from "./identifiers.ts";
import type { Sql } from "./tree/nodes.ts";
import { lengthOf, namesIn } from "./tree/walk.ts";

/** The shared values of one row of a query, or of one call of a lambda. */
export class SharedValues {
  /** The values of one layer read only earlier layers. */
  readonly layers: Map<string, Sql>[] = [];
  /** By the JSON of a value's tree, so that equal values are one. */
  readonly #idOf = new Map<string, string>();
  readonly #layerOf = new Map<string, number>();
  readonly #identifiers: Identifiers;
  readonly #maxRepeatedLength: number;
  readonly #read: (id: string) => Sql;

  constructor(identifiers: Identifiers, maxRepeatedLength: number, read: (id: string) => Sql) {
    this.#identifiers = identifiers;
    this.#maxRepeatedLength = maxRepeatedLength;
    this.#read = read;
  }

  share(value: Sql): Sql {
    if (lengthOf(value) <= this.#maxRepeatedLength) return value;
    const key = JSON.stringify(value);
    if (!this.#idOf.has(key)) {
      const id = this.#identifiers.fresh("shared");
      const at = namesIn(value).reduce(
        (next, read) => Math.max(next, (this.#layerOf.get(read) ?? -1) + 1),
        0,
      );
      (this.layers[at] ??= new Map()).set(id, value);
      this.#idOf.set(key, id);
      this.#layerOf.set(id, at);
    }
    return this.#read(this.#idOf.get(key)!);
  }
}
