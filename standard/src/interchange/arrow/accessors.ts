/**
 * Plain values that can also be read as Arrow JS's `Vector`, `StructRow` and `MapRow` are, which
 * programs rely on. The accessors are not enumerable, and hide no field or key of the value.
 */
type Accessors = Readonly<Record<PropertyKey, unknown>>;
type Entries = Map<unknown, unknown>;

function withAccessors<Value extends object>(value: Value, accessors: Accessors): Value {
  for (const key of Reflect.ownKeys(accessors)) {
    if (!(key in value))
      Object.defineProperty(value, key, {
        value: accessors[key],
        writable: true,
        configurable: true,
      });
  }
  return value;
}

const LIST: Accessors = {
  get(this: unknown[], index: number): unknown {
    return this[index] ?? null;
  },
  toArray(this: unknown[]): unknown[] {
    return [...this];
  },
  toJSON(this: unknown[]): unknown[] {
    return [...this];
  },
};

const STRUCT: Accessors = {
  toArray(this: object): unknown[] {
    return Object.values(this);
  },
  toJSON(this: object): object {
    return { ...this };
  },
  [Symbol.iterator](this: object): Iterator<[string, unknown]> {
    return Object.entries(this).values();
  },
};

const MAP: Accessors = {
  toArray(this: Entries): unknown[] {
    return [...this.values()];
  },
  toJSON(this: Entries): object {
    return Object.fromEntries(this as Map<string, unknown>);
  },
};

export function listValue(elements: unknown[]): unknown[] {
  return withAccessors(elements, LIST);
}

export function structValue(fields: readonly (readonly [string, unknown])[]): object {
  return withAccessors(Object.fromEntries(fields), STRUCT);
}

/** A `Map` would keep one entry of a key that is repeated, so then they stay a list of pairs. */
export function mapValue(pairs: [unknown, unknown][]): unknown {
  const map = new Map(pairs);
  if (map.size < pairs.length || pairs.some(([key]) => Object.is(key, -0))) return pairs;
  const named = pairs.filter(([key]) => typeof key !== "object") as [string, unknown][];
  return withAccessors(withAccessors(map, MAP), Object.fromEntries(named));
}
