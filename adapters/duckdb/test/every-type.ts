/** Seeded values of every DuckDB type, each as SQL and as what reading it must give. */

/** A generator of integers below a bound. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const two = (number) => String(number).padStart(2, "0");
const digits = (next, count) => Array.from({ length: count }, () => 1 + next(9)).join("");
const sign = (next) => (next(2) ? "-" : "");

/**
 * `draw` gives a value's `text`, which SQL casts to the type, and its `value`. Where an Arrow table
 * holds something else than the database, `inArrow` is that.
 */
function leaf(type, hasDtype, draw) {
  return {
    type,
    hasDtype,
    draw(next) {
      const { text, value = text, inArrow = value } = draw(next);
      return { sql: `CAST(${quoted(text)} AS ${type})`, value, inArrow };
    },
  };
}

const integer = (type, count, signed) =>
  leaf(type, true, (next) => {
    const text = `${signed ? sign(next) : ""}${digits(next, count)}`;
    return { text, value: count > 9 ? BigInt(text) : Number(text) };
  });

const float = (type) =>
  leaf(type, true, (next) => {
    const value = (next(4001) - 2000) / 8;
    return { text: String(value), value };
  });

const decimal = (precision, scale) =>
  leaf(`DECIMAL(${precision},${scale})`, false, (next) => ({
    text: `${sign(next)}${digits(next, precision - scale) || 0}.${digits(next, scale)}`,
  }));

/** `perSecond` is the ticks of the dtype, of which the type holds multiples of `step`. */
const timestamp = (type, perSecond, step = 1) =>
  leaf(type, true, (next) => {
    const seconds = next(2e9) - 1e9;
    const ticks = next(perSecond / step) * step;
    const fraction = String(perSecond + ticks).slice(1);
    return {
      text: `${new Date(seconds * 1000).toISOString().slice(0, 19)}.${fraction}`,
      value: new Instant(BigInt(seconds) * BigInt(perSecond) + BigInt(ticks), perSecond),
    };
  });

/** A date or a timestamp, whose form depends on whether its column has a dtype. */
export class Instant {
  constructor(ticks, perSecond) {
    Object.assign(this, { ticks, perSecond });
  }
}

/** Stands for a value that Arrow holds as bytes in a layout of DuckDB's own. */
export const SOME_BYTES = Symbol("bytes");

function time(next) {
  const [hours, minutes, seconds] = [next(24), next(60), next(60)];
  const micros = BigInt((hours * 60 + minutes) * 60 + seconds) * 1_000_000n + 250_000n;
  return { text: `${two(hours)}:${two(minutes)}:${two(seconds)}.25`, inArrow: micros };
}

export const ENUM_VALUES = ["small", "it's", "a, b)", "large"];

export const LEAVES = [
  leaf("BOOLEAN", true, (next) =>
    next(2) ? { text: "t", value: true } : { text: "f", value: false },
  ),
  integer("TINYINT", 2, true),
  integer("SMALLINT", 4, true),
  integer("INTEGER", 9, true),
  integer("BIGINT", 18, true),
  integer("UTINYINT", 2),
  integer("USMALLINT", 4),
  integer("UINTEGER", 9),
  integer("UBIGINT", 19),
  float("FLOAT"),
  float("DOUBLE"),
  leaf("VARCHAR", true, (next) => ({ text: `é'${digits(next, next(20))}` })),
  leaf("UUID", true, (next) => ({
    text: [8, 4, 4, 4, 12].map((count) => `f${digits(next, count - 1)}`).join("-"),
  })),
  leaf(`ENUM(${ENUM_VALUES.map(quoted).join(", ")})`, true, (next) => ({
    text: ENUM_VALUES[next(3)],
  })),
  leaf("DATE", true, (next) => {
    const days = next(40_000) - 20_000;
    const text = new Date(days * 86_400_000).toISOString().slice(0, 10);
    return { text, value: new Instant(days, 1 / 86_400) };
  }),
  timestamp("TIMESTAMP_S", 1e3, 1e3),
  timestamp("TIMESTAMP_MS", 1e3),
  timestamp("TIMESTAMP", 1e6),
  timestamp("TIMESTAMP_NS", 1e9),
  timestamp("TIMESTAMPTZ", 1e6),
  decimal(4, 2),
  decimal(3, 3),
  decimal(18, 6),
  decimal(38, 10),
  leaf("HUGEINT", false, (next) => ({ text: `${sign(next)}10${digits(next, 37)}` })),
  leaf("UHUGEINT", false, (next) => ({ text: `2${digits(next, 38)}`, inArrow: SOME_BYTES })),
  leaf("BIGNUM", false, (next) => ({ text: sign(next) + digits(next, 50), inArrow: SOME_BYTES })),
  leaf("BIT", false, (next) => ({ text: `0${next(2000).toString(2)}`, inArrow: SOME_BYTES })),
  leaf("BLOB", false, (next) => {
    const bytes = Array.from({ length: next(4) }, () => 16 + next(240));
    const text = bytes.map((byte) => `\\x${byte.toString(16)}`).join("");
    return { text, value: Uint8Array.from(bytes) };
  }),
  leaf("TIME", false, time),
  leaf("TIMETZ", false, (next) => {
    const { text, inArrow } = time(next);
    return { text: `${text}+0${1 + next(9)}`, inArrow };
  }),
  leaf("INTERVAL", false, (next) => {
    const [months, days, clock] = [2 + next(10), 2 + next(400), time(next)];
    const inArrow = { months, days, nanoseconds: clock.inArrow * 1000n };
    return { text: `${months} months ${days} days ${clock.text}`, inArrow };
  }),
];

/** A fifth of the values are null. */
export function drawOrNull({ type, draw }, next) {
  return next(5) === 0 ? { sql: `CAST(NULL AS ${type})`, value: null, inArrow: null } : draw(next);
}

function composite(type, hasDtype, drawParts, write, build) {
  return {
    type,
    hasDtype,
    draw(next) {
      const parts = drawParts(next);
      const of = (key) => parts.map((part) => part[key]);
      const sql = `CAST(${write(of("sql"))} AS ${type})`;
      return { sql, value: build(of("value")), inArrow: build(of("inArrow")) };
    },
  };
}

const several = (inner, count) => (next) =>
  Array.from({ length: count ?? next(3) }, () => drawOrNull(inner, next));
const bracketed = (parts) => `[${parts.join(", ")}]`;
const same = (parts) => parts;

export const WRAPPERS = {
  bare: (inner) => inner,
  list: (inner) => composite(`${inner.type}[]`, inner.hasDtype, several(inner), bracketed, same),
  array: (inner) =>
    composite(`${inner.type}[2]`, inner.hasDtype, several(inner, 2), bracketed, same),
  struct: (inner) =>
    composite(
      `STRUCT("a b" ${inner.type}, n INTEGER)`,
      inner.hasDtype,
      several(inner, 1),
      ([sql]) => `{'a b': ${sql}, n: 7}`,
      ([value]) => ({ "a b": value, n: 7 }),
    ),
  map: (inner) =>
    composite(
      `MAP(VARCHAR, ${inner.type})`,
      false,
      several(inner),
      (parts) => `MAP {${parts.map((sql, at) => `'k${at}': ${sql}`).join(", ")}}`,
      (values) => new Map(values.map((value, at) => [`k${at}`, value])),
    ),
  union: (inner) =>
    composite(
      `UNION(other BOOLEAN[], chosen ${inner.type})`,
      false,
      (next) => [inner.draw(next)],
      ([sql]) => `union_value(chosen := ${sql})`,
      ([value]) => value,
    ),
  deep: (inner) => WRAPPERS.list(WRAPPERS.struct(WRAPPERS.map(WRAPPERS.list(inner)))),
};
