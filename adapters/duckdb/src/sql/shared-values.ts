/** Values that are computed once, under a name, so that guards within guards do not multiply. */

/** Shorter SQL is simply repeated. */
const MAX_REPEATED_LENGTH = 64;
/** The part of a reference that tells in which layer its value is. */
const SHARED_NAME = /#shared\d+/g;

/** The shared values of one row of a query, or of one call of a lambda. */
export class SharedValues {
  /** Each has the references to its values, by their SQL, which reads only earlier layers. */
  readonly layers: Map<string, string>[] = [];
  readonly #layerOf = new Map<string, number>();
  readonly #refer: (layer: number, position: number) => string;

  /** `refer` gives the way to read a new value, through an identifier for the purpose "shared". */
  constructor(refer: (layer: number, position: number) => string) {
    this.#refer = refer;
  }

  share(sql: string): string {
    if (sql.length <= MAX_REPEATED_LENGTH) return sql;
    const read: readonly string[] = sql.match(SHARED_NAME) ?? [];
    const at = read.reduce((next, name) => Math.max(next, (this.#layerOf.get(name) ?? -1) + 1), 0);
    const layer = (this.layers[at] ??= new Map<string, string>());
    if (!layer.has(sql)) {
      const reference = this.#refer(at, layer.size);
      layer.set(sql, reference);
      this.#layerOf.set(reference.match(SHARED_NAME)![0], at);
    }
    return layer.get(sql)!;
  }
}
