/**
 * Seeded columns of every Arrow type. A sample says what a library is given for each value, and
 * what that value is, so nothing expected comes from a reader.
 */
import * as f from "@uwdata/flechette";

export function seeded(seed) {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
}

const DAY = 86_400_000;
const UUID = new Map([["ARROW:extension:name", "arrow.uuid"]]);
const TEXTS = ["a", "é😀", "twelve bytes", "a text that is too long to lie within its view"];
const BYTES = TEXTS.map((text) => new TextEncoder().encode(text));

/** `exact` is the value in a column that has a dtype, and `opaque` that within an unknown one. */
const value = (given, exact = given, opaque = exact) => ({ given, exact, opaque });
const NULL = value(null);
const leaf = (name, type, choices, hasDtype = true, metadata = null) => ({
  name,
  type,
  hasDtype,
  metadata,
  draw: (random) => choices[random(choices.length)],
});
const plain = (name, type, choices, hasDtype) =>
  leaf(
    name,
    type,
    choices.map((one) => value(one)),
    hasDtype,
  );

function integers(bits, signed) {
  const [least, most] = signed
    ? [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n]
    : [0n, 2n ** BigInt(bits) - 1n];
  const choices = [least, most, 7n, signed ? -5n : 5n].map(bits === 64 ? BigInt : Number);
  return plain(`${signed ? "" : "u"}int${bits}`, f.int(bits, signed), choices);
}

function timestamps(unit, zone) {
  const perSecond = 1000n ** BigInt(unit);
  const choices = [0n, -86_401n, 1_700_000_001n].map((seconds) =>
    value(
      new Date(Number(seconds) * 1000),
      seconds * (unit ? perSecond : 1000n),
      new Date(Number(seconds) * 1000),
    ),
  );
  return leaf(`timestamp ${unit}`, f.timestamp(unit, zone), choices);
}

const decimals = (bits) =>
  leaf(
    `decimal${bits}`,
    f.decimal(9, 2, bits),
    [
      [150n, "1.50"],
      [-5n, "-0.05"],
      [0n, "0.00"],
      [999_999_999n, "9999999.99"],
    ].map(([digits, text]) => value(digits, text)),
    false,
  );

const days = [-1, 0, 19_000].map((day) => value(new Date(day * DAY), day, new Date(day * DAY)));

export const LEAVES = [
  ...[8, 16, 32, 64].flatMap((bits) => [integers(bits, true), integers(bits, false)]),
  plain("float16", f.float16(), [1.5, -2, 65504, 2 ** -14, 0]),
  plain("float32", f.float32(), [1.5, -0, NaN, Infinity]),
  plain("float64", f.float64(), [0.1, -0, NaN, -Infinity]),
  plain("bool", f.bool(), [true, false]),
  plain("utf8", f.utf8(), TEXTS),
  plain("largeUtf8", f.largeUtf8(), TEXTS),
  plain("binary", f.binary(), BYTES, false),
  plain("largeBinary", f.largeBinary(), BYTES, false),
  plain(
    "fixedSizeBinary",
    f.fixedSizeBinary(2),
    [Uint8Array.of(1, 2), Uint8Array.of(0, 255)],
    false,
  ),
  leaf(
    "uuid",
    f.fixedSizeBinary(16),
    ["00112233-4455-6677-8899-aabbccddeeff", "f47ac10b-58cc-4372-a567-0e02b2c3d479"].map((text) =>
      value(new Uint8Array(Buffer.from(text.replaceAll("-", ""), "hex")), text),
    ),
    true,
    UUID,
  ),
  leaf("date32", f.dateDay(), days),
  leaf("date64", f.dateMillisecond(), days),
  timestamps(0, null),
  timestamps(1, "UTC"),
  timestamps(2, "Europe/Paris"),
  timestamps(3, null),
  leaf(
    "duration s",
    f.duration(0),
    [-3n, 90n].map((count) => value(count, count * 1000n, count)),
  ),
  plain("duration ns", f.duration(3), [-3n, 2n ** 60n + 1n]),
  plain("time32", f.timeSecond(), [0, 37_800], false),
  plain("time64", f.timeNanosecond(), [1n, 86_399_999_999_999n], false),
  ...[64, 128, 256].map(decimals),
  leaf(
    "decimal32",
    f.decimal(9, 0, 32),
    [value(15n, "15"), value(-999_999_999n, "-999999999")],
    false,
  ),
  leaf(
    "months",
    f.interval(0),
    [value(14, Int32Array.of(1, 2)), value(-3, Int32Array.of(0, -3))],
    false,
  ),
  plain("days and time", f.interval(1), [Int32Array.of(5, 0), Int32Array.of(-1, 250)], false),
  leaf(
    "months, days and nanoseconds",
    f.interval(2),
    [
      [0, 5, 0],
      [-1, 2, 2 ** 40 + 1],
      [3, 0, -7],
    ].map(([months, days, nanoseconds]) =>
      value([months, days, nanoseconds], { months, days, nanoseconds: BigInt(nanoseconds) }),
    ),
    false,
  ),
];

export const drawOrNull = (sample, random) => (random(4) === 0 ? NULL : sample.draw(random));
export const fieldFor = (name, { type, metadata }) => f.field(name, type, true, metadata);

/** A value that is made of others, alike in each of its forms. */
const composed = (make) =>
  Object.fromEntries(["given", "exact", "opaque"].map((form) => [form, make(form)]));

const listOf = (name, makeType, size) => (inner) => ({
  name: `${name} of ${inner.name}`,
  type: makeType(fieldFor("element", inner), size),
  hasDtype: inner.hasDtype,
  draw(random) {
    const items = Array.from({ length: size ?? random(4) }, () => drawOrNull(inner, random));
    return composed((form) => items.map((item) => item[form]));
  },
});

const encoded = (name, makeType) => (inner) => ({
  ...inner,
  name: `${name} of ${inner.name}`,
  type: makeType(inner.type),
  hasDtype: inner.hasDtype && !inner.type.children,
});

const unionOf = (name, mode) => (inner) => ({
  name: `${name} of ${inner.name}`,
  type: f.union(mode, [f.field("word", f.utf8()), fieldFor("other", inner)], [3, 7], (given) =>
    given === "word" ? 3 : 7,
  ),
  hasDtype: false,
  draw: (random) => (random(3) === 0 ? value("word") : inner.draw(random)),
});

export const WRAPPERS = {
  list: listOf("list", (child) => f.list(child)),
  largeList: listOf("largeList", (child) => f.largeList(child)),
  fixedSizeList: listOf("fixedSizeList", f.fixedSizeList, 2),
  struct: (inner) => ({
    name: `struct of ${inner.name}`,
    type: f.struct([f.field("n", f.int8(), false), fieldFor("x", inner)]),
    hasDtype: inner.hasDtype,
    draw(random) {
      const [n, x] = [random(9), drawOrNull(inner, random)];
      return composed((form) => ({ n, x: x[form] }));
    },
  }),
  map: (inner) => ({
    name: `map of ${inner.name}`,
    type: f.map(f.utf8(), fieldFor("value", inner)),
    hasDtype: false,
    draw(random) {
      const items = Array.from({ length: random(3) }, () => drawOrNull(inner, random));
      return composed((form) => new Map(items.map((item, at) => [`key ${at}`, item[form]])));
    },
  }),
  dictionary: encoded("dictionary", (type) => f.dictionary(type, f.int16(), true)),
  runs: encoded("runs", (type) => f.runEndEncoded(f.int32(), type)),
  sparseUnion: unionOf("sparseUnion", f.UnionMode.Sparse),
  denseUnion: unionOf("denseUnion", f.UnionMode.Dense),
};
