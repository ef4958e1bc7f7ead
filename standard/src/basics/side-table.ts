/**
 * V8's minor collections keep every value of a long-lived `WeakMap`, even under a dead key. Where
 * the values are tables, each is then moved to the old heap and stays until a full collection.
 * A value that hangs on its key is freed with it.
 */

/** A subclass of this gives its private fields to the object that is passed. */
class Passed {
  constructor(object: object) {
    return object;
  }
}

class Carrier extends Passed {
  readonly #entries = new Map<object, unknown>();

  static entriesOn(key: object): Map<object, unknown> | undefined {
    return #entries in key ? key.#entries : undefined;
  }
}

/** Makes room, which no code can see, for the values that are put under a new object. */
export function asCarrier<Key extends object>(key: Key): Key {
  new Carrier(key);
  return key;
}

/** A `WeakMap` that keeps a value on its key, if that has been through `asCarrier`. */
export class SideTable<Value> {
  readonly #others = new WeakMap<object, Value>();

  get(key: object): Value | undefined {
    return (Carrier.entriesOn(key)?.get(this) as Value | undefined) ?? this.#others.get(key);
  }

  has(key: object): boolean {
    return this.get(key) !== undefined;
  }

  set(key: object, value: Value): void {
    if (!Carrier.entriesOn(key)?.set(this, value)) this.#others.set(key, value);
  }
}
