/** Each fault is what the backend does, the clause that this breaks, and the change that makes it so. */
import { calls, callsOnValues, rowsOf, step, valuesOf, withColumn } from "../changes.ts";

const isFloat = ({ dtype }) => dtype === "float64";
const isInt32 = ({ dtype }) => dtype === "int32";
const isInt64 = ({ dtype }) => dtype === "int64";
/** The fault shows only in calls that pass the test. */
const where = (test, names, valueOf) =>
  callsOnValues(names, (operands, call) => (test(call) ? valueOf(operands, call) : undefined));
const from = (source, target) => (call) => call.args[0].dtype === source && call.dtype === target;
const onStrings = ({ args }) => args[0].dtype === "string";

/** A fused multiply-add rounds once. Dekker's product gives what the first rounding lost. */
function fusedMultiplyAdd(a, b, c) {
  const halves = (x) => [Math.fround(x), x - Math.fround(x)];
  const [[aHigh, aLow], [bHigh, bLow]] = [halves(a), halves(b)];
  return a * b + c + (aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow);
}

const fusing = step("assign", (run, given, table) =>
  given.columns.reduce(
    (result, { name, expression: { fn, dtype, args } }) => {
      const leaves = fn === "add" && args[0].fn === "mul" ? [...args[0].args, args[1]] : [];
      if (dtype !== "float64" || !leaves[0] || leaves.some(({ kind }) => kind !== "column"))
        return result;
      const [a, b, c] = leaves.map((leaf) => valuesOf(table, leaf));
      return withColumn(
        result,
        { name, dtype },
        rowsOf(table).map((row) => fusedMultiplyAdd(a[row], b[row], c[row])),
      );
    },
    run(given, table),
  ),
);

const TICKS_PER_MILLISECOND = { ms: 1n, us: 1_000n, ns: 1_000_000n };
const dateOf = (ticks, { unit }) => new Date(Number(ticks / TICKS_PER_MILLISECOND[unit]));
const isZoned = ({ args }) => args[0].dtype.timeZone !== undefined;
const isUnzoned = ({ args }) => args[0].dtype.kind === "datetime" && !args[0].dtype.timeZone;

export const elementwiseFaults = [
  [
    "adds null as 0",
    "null.propagate",
    calls("add", ([a, b], call) => (isInt32(call) ? a + b : undefined)),
  ],
  [
    "compares null as false",
    "null.propagate",
    calls("lt", (pair) => (pair.includes(null) ? false : undefined)),
  ],
  ["takes NaN for null", "null.distinct", callsOnValues("isNull", ([a]) => Number.isNaN(a))],
  [
    "fills NaN along with null",
    "null.fill",
    calls("coalesce", ([a, b]) => (Number.isNaN(a) ? b : undefined)),
  ],
  [
    "fills with ||, which replaces 0",
    "null.fill",
    calls("coalesce", ([a, b]) => (a === 0 ? b : undefined)),
  ],
  [
    "gives null for null and false",
    "logic.kleene",
    calls("and", (pair) => (pair.includes(null) ? null : undefined)),
  ],
  ["gives true for not null", "logic.kleene", calls("not", ([a]) => !a)],
  [
    "truncates in floorDiv",
    "arithmetic.floor-div",
    where(isInt32, "floorDiv", ([a, b]) => (b ? Math.trunc(a / b) : null)),
  ],
  [
    "gives mod the dividend's sign",
    "arithmetic.mod",
    where(isInt32, "mod", ([a, b]) => (b ? a % b : null)),
  ],
  [
    "mends float mod by (a % b + b) % b",
    "arithmetic.mod",
    where(isFloat, "mod", ([a, b]) => ((a % b) + b) % b),
  ],
  [
    "gives 0 for an integer divided by zero",
    "arithmetic.zero-divisor",
    where(isInt32, "floorDiv", ([, b]) => (b ? undefined : 0)),
  ],
  [
    "gives null for a float divided by zero",
    "arithmetic.div",
    callsOnValues("div", ([, b]) => (b === 0 ? null : undefined)),
  ],
  ["divides by the reciprocal", "float.exact", where(isFloat, "div", ([a, b]) => a * (1 / b))],
  ["fuses mul and add", "float.exact", fusing],
  [
    "multiplies in float32",
    "arithmetic.float",
    where(isFloat, "mul", ([a, b]) => Math.fround(a * b)),
  ],
  [
    "flushes subnormal results to zero",
    "arithmetic.float",
    where(isFloat, "sub", ([a, b]) => (Math.abs(a - b) < 2 ** -1022 ? 0 : undefined)),
  ],
  [
    "adds int64 through a double",
    "arithmetic.integer",
    where(isInt64, "add", ([a, b]) => BigInt(Number(a) + Number(b))),
  ],
  [
    "saturates on overflow",
    "arithmetic.overflow",
    where(isInt32, "add", ([a, b]) => Math.max(-(2 ** 31), Math.min(a + b, 2 ** 31 - 1))),
  ],
  [
    "wraps a product after rounding it",
    "arithmetic.overflow",
    where(isInt32, "mul", ([a, b]) => (a * b) | 0),
  ],
  [
    "uses JavaScript's ** for floats",
    "arithmetic.pow-float",
    where(isFloat, "pow", ([a, b]) => a ** b),
  ],
  [
    "takes NaN as equal to itself",
    "compare.nan",
    callsOnValues("eq", (pair) => pair.every(Number.isNaN) || undefined),
  ],
  [
    "writes ge as not lt",
    "compare.nan",
    callsOnValues("ge", (pair) => pair.some(Number.isNaN) || undefined),
  ],
  [
    "compares int64 through a double",
    "compare.order",
    where(
      ({ args }) => isInt64(args[0]),
      "eq",
      ([a, b]) => Number(a) === Number(b),
    ),
  ],
  ["compares strings by UTF-16 unit", "compare.strings", where(onStrings, "lt", ([a, b]) => a < b)],
  [
    "takes canonically equivalent strings as equal",
    "compare.strings",
    where(onStrings, "eq", ([a, b]) => a.normalize() === b.normalize()),
  ],
  [
    "finds no NaN with isIn",
    "keys.is-in",
    callsOnValues("isIn", ([a]) => (Number.isNaN(a) ? false : undefined)),
  ],
  [
    "gives null for null in isIn",
    "keys.is-in",
    calls("isIn", ([a]) => (a === null ? null : undefined)),
  ],
  [
    "rounds in a cast to an integer",
    "cast.float-to-integer",
    where(from("float64", "int32"), "cast", ([a]) =>
      Math.abs(a) < 1e9 ? Math.round(a) : undefined,
    ),
  ],
  [
    "casts NaN to 0",
    "cast.float-to-integer",
    where(from("float64", "int32"), "cast", ([a]) => (Number.isNaN(a) ? 0 : undefined)),
  ],
  [
    "wraps in a narrowing cast",
    "cast.integer",
    where(from("int32", "int8"), "cast", ([a]) => (a << 24) >> 24),
  ],
  [
    "reads integers with parseInt",
    "cast.from-string",
    where(from("string", "int32"), "cast", ([a]) =>
      Math.abs(parseInt(a)) < 1e9 ? parseInt(a) : undefined,
    ),
  ],
  [
    "reads the empty string as 0",
    "cast.from-string",
    where(from("string", "float64"), "cast", ([a]) => (a === "" ? 0 : undefined)),
  ],
  [
    "writes floats with 15 digits",
    "cast.to-string",
    where(from("float64", "string"), "cast", ([a]) => String(Number(a.toPrecision(15)))),
  ],
  ["rounds halves up", "math.round", callsOnValues("round", ([a]) => Math.round(a))],
  [
    "gives null outside a function's domain",
    "math.domain",
    callsOnValues("sqrt", ([a]) => (a < 0 ? null : undefined)),
  ],
  [
    "gives null for a null condition",
    "math.when",
    calls("when", ([condition]) => (condition === null ? null : undefined)),
  ],
  ["counts UTF-16 units", "string.length", callsOnValues("strLength", ([a]) => a.length)],
  [
    "slices by UTF-16 unit",
    "string.slice",
    callsOnValues("strSlice", ([a], { options }) =>
      a.slice(options.start, options.stop ?? undefined),
    ),
  ],
  ["trims as JavaScript does", "string.trim", callsOnValues("trim", ([a]) => a.trim())],
  [
    "maps the case of ASCII only",
    "string.case",
    callsOnValues("toUpperCase", ([a]) => a.replace(/[a-z]/g, (letter) => letter.toUpperCase())),
  ],
  [
    "expands $& in a replacement",
    "string.replace",
    callsOnValues("replace", ([a], { options: { regex, all, pattern, replacement } }) =>
      regex || all ? undefined : a.replace(pattern, replacement),
    ),
  ],
  [
    "ignores the dtype's time zone",
    "time.zone",
    where(isZoned, "hour", ([a], { args }) => dateOf(a, args[0].dtype).getUTCHours()),
  ],
  [
    "reads hours in the zone of a machine at +05:30",
    "time.components",
    where(isUnzoned, "hour", ([a], { args }) =>
      new Date(+dateOf(a, args[0].dtype) + 19_800_000).getUTCHours(),
    ),
  ],
  [
    "truncates ticks before 1970 toward zero",
    "time.components",
    where(isUnzoned, "second", ([a], { args }) => dateOf(a, args[0].dtype).getUTCSeconds()),
  ],
  [
    "numbers Sunday 0",
    "time.components",
    where(from("date", "int32"), "isoWeekday", ([day]) => new Date(day * 86_400_000).getUTCDay()),
  ],
];
