/** Rows and columns that tell which of their properties are read, and otherwise pass for plain ones. */

type Values = Record<string, unknown>;

const PLAIN = Symbol("plain values");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

interface StandIn {
  readonly [PLAIN]: Values;
}

export function isStandIn(value: object): boolean {
  return Object.hasOwn(value, PLAIN);
}

function asPlain(this: Values): Values {
  return { ...this };
}

/** Accessors rather than a Proxy, which structuredClone and postMessage refuse. */
export function standInMaker(
  names: readonly string[],
  used: Set<string>,
): (values: Values) => Values {
  const accessors = names.map((name): PropertyDescriptor => ({
    enumerable: true,
    configurable: true,
    get(this: StandIn) {
      used.add(name);
      return this[PLAIN][name];
    },
    set(this: StandIn, value: unknown) {
      Object.defineProperty(this, name, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    },
  }));
  return (values) => {
    const standIn = Object.defineProperty({}, PLAIN, { value: values });
    Object.defineProperty(standIn, INSPECT, { value: asPlain });
    names.forEach((name, at) => Object.defineProperty(standIn, name, accessors[at]!));
    return standIn;
  };
}
