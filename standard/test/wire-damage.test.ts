import { describe, expect, it } from "vitest";
import * as errors from "../src/basics/errors.ts";
import { deserialize } from "../src/index.ts";
import { isValidPlan, planOf, plans, tablesOn } from "./wire-fixture.ts";

const { ColumnNotFoundError, DTypeError, DuplicateColumnError, ShapeError, ValueError } = errors;
const frames = tablesOn();

const column = (name) => ({ kind: "column", name });
const literal = (dtype, value) => ({ kind: "literal", dtype, value });
const call = (fn, dtype, args, options) => ({
  kind: "call",
  fn,
  dtype,
  args,
  ...(options && { options }),
});
const lambda = (parameters, body, locals = []) => ({ kind: "lambda", parameters, locals, body });
const variable = (id) => ({ kind: "variable", id });
const step = (kind, members, inputs = [0]) => ({ kind, inputs, ...members });
const data = (...columns) => ({
  kind: "data",
  order: "source",
  columns: columns.map(([name, dtype, values]) => ({ name, dtype, values })),
});

/** A plan that assigns the last of these expressions. */
function computing(...expressions) {
  const columns = [{ name: "y", expression: expressions.length - 1 }];
  return planOf([step("assign", { columns })], expressions);
}

const matching = (pattern) =>
  computing(column("s"), call("contains", "bool", [0], { pattern, regex: true }));
const looping = (next, maxSteps = 1) => [
  column("b"),
  variable(1),
  lambda([1], 1),
  next,
  call("iterate", "bool", [0, 2, 3], { maxSteps }),
];
const reducing = (fn, input, name = "y") =>
  planOf([step("aggregate", { keys: ["b"], columns: [{ name, fn, input }] })]);
const beside = (source, kind, members) => planOf([source, step(kind, members, [0, 1])]);
const joining = (source, how, leftOn, rightOn) => beside(source, "join", { how, leftOn, rightOn });
const oneRow = data(["k", "int32", [1]]);

describe("a document that breaks a promise made to engines", () => {
  it.each([
    ["no plan", { rows: [] }, ValueError, "not a serialized plan"],
    ["a newer version", { ...planOf([]), version: 2, more: 1 }, errors.UnsupportedError, "Upgrade"],
    ["an inherited name for a step", planOf([step("constructor")]), ValueError, "unknown"],
    [
      "an inherited name for a function",
      computing(call("__proto__", "bool", [])),
      ValueError,
      "unknown",
    ],
    ["a __proto__ key", planOf([step("persist", { ["__proto__"]: {} })]), ValueError, "__proto__"],
    ["a function", { ...planOf([]), toJSON: () => planOf([]) }, ValueError, "plain JSON"],
    [
      "a cycle of steps",
      planOf([step("persist", {}, [2]), step("persist", {}, [1])]),
      ValueError,
      "steps[1]",
    ],
    ["a cycle of expressions", computing(call("not", "bool", [0])), ValueError, "expressions[0]"],
    ["a cycle of dtypes", planOf([], [], [{ kind: "list", inner: 0 }]), ValueError, "dtypes[0]"],
    ["a step that leads nowhere", planOf([oneRow]), ValueError, "steps[0]"],
    [
      "SQL for a zone",
      planOf([], [], [{ kind: "datetime", unit: "ms", timeZone: "UTC'--" }]),
      ValueError,
      "time zone",
    ],
    ["a missing column", computing(column("z")), ColumnNotFoundError, '"z"'],
    [
      "mixed operands",
      computing(column("i"), column("x"), call("add", "float64", [0, 1])),
      DTypeError,
      "(int32, float64)",
    ],
    ["a false result dtype", computing(column("i"), call("neg", "string", [0])), DTypeError, "neg"],
    [
      "a cast that no engine has",
      computing(column("s"), call("cast", "bool", [0])),
      DTypeError,
      "cast",
    ],
    ["code for a number", computing(literal("float64", "1; throw 1")), ValueError, "float64"],
    ["an int8 out of range", computing(literal("int8", 128)), ValueError, "int8"],
    ["an int64 out of range", computing(literal("int64", String(2n ** 63n))), ValueError, "int64"],
    ["an int64 that JSON may have rounded", computing(literal("int64", 1)), ValueError, "digits"],
    ["a float32 that is none", computing(literal("float32", 0.1)), ValueError, "float32"],
    [
      "a candidate of another dtype",
      computing(column("i"), call("isIn", "bool", [0], { values: ["1)"] })),
      ValueError,
      "int32",
    ],
    ["a lookahead", matching("(?=a)"), ValueError, "portable"],
    ["too many repeats", matching("(?:a{40}){40}"), ValueError, "count"],
    ["a free variable", computing(...looping(lambda([2], 1))), ValueError, "not in scope"],
    [
      "a variable bound twice",
      computing(...looping(lambda([1], 1, [{ id: 1, value: 0 }]))),
      ValueError,
      "own scope",
    ],
    [
      "a local that reads itself",
      computing(...looping(lambda([2], 0, [{ id: 1, value: 1 }]))),
      ValueError,
      "not in scope",
    ],
    ["a lambda for a value", computing(column("b"), lambda([1], 0)), ValueError, "lambda"],
    ["a value for a lambda", computing(...looping(column("b"))), ValueError, "lambda"],
    [
      "a loop without its bound",
      computing(...looping(lambda([1], 1), 10_001)),
      ValueError,
      "maxSteps",
    ],
    ["a sum of strings", reducing("sum", "s"), DTypeError, "sum"],
    ["a shift in a group", reducing("shift", "i"), ValueError, "shift"],
    ["a result named as a key", reducing("max", "i", "b"), DuplicateColumnError, '"b"'],
    [
      "a name twice",
      planOf([step("select", { columns: ["i", "i"] })]),
      DuplicateColumnError,
      '"i"',
    ],
    ["a join on two dtypes", joining(oneRow, "inner", ["x"], ["k"]), DTypeError, '"x"'],
    ["a join with no keys", joining(oneRow, "left", [], []), ValueError, "keys"],
    ["sides that share a name", planOf([step("zip", {}, [0, 0])]), DuplicateColumnError, '"i"'],
    ["a concat of other columns", beside(oneRow, "concat"), ValueError, "same columns"],
    [
      "a broadcast of two rows",
      beside(data(["k", "int32", [1, 2]]), "broadcast"),
      ShapeError,
      "one row",
    ],
    [
      "positions that are floats",
      beside(data(["k", "float64", [0]]), "take"),
      DTypeError,
      "integers",
    ],
    [
      "ragged data",
      beside(data(["k", "int8", [1]], ["m", "int8", []]), "zip"),
      ShapeError,
      "length",
    ],
    ["an input with no columns", beside(data(), "zip"), ValueError, "no columns"],
  ])("is refused for %s", (_, document, error, clue) => {
    expect(() => deserialize(document, frames)).toThrow(error);
    expect(() => deserialize(document, frames)).toThrow(clue);
  });
});

/** Near misses, which get past the first check, and values of every other kind. */
function replacementsFor(key, value, seen) {
  const alike = seen.get(key).filter((other) => other !== value);
  const picked = alike.filter((_, at) => at % Math.ceil(alike.length / 4) === 0);
  if (typeof value === "number") return [value + 1, value - 1, 0.5, 2 ** 53, `${value}`, null];
  if (typeof value === "string") return [...picked, "__proto__", 0, null];
  if (typeof value === "boolean") return [!value, "true"];
  if (Array.isArray(value)) return [[], [...value, ...value], value.toReversed(), {}];
  return value === null ? [0, "i", []] : [{ ...value, ["__proto__"]: 1 }, [], null];
}

function* placesIn(holder) {
  for (const [key, value] of Object.entries(holder)) {
    yield [holder, key, value];
    if (typeof value === "object" && value !== null) yield* placesIn(value);
  }
}

/** Changes one field at a time, in place, and gives the text of each damaged document. */
function* mutationsOf(document, seen) {
  for (const [holder, key, value] of [...placesIn(document)]) {
    for (const replacement of [undefined, ...replacementsFor(key, value, seen)]) {
      holder[key] = replacement;
      yield [
        JSON.stringify(document),
        `${key}: ${JSON.stringify(value)} as ${JSON.stringify(replacement)}`,
      ];
    }
    holder[key] = value;
  }
}

describe("a document with any one field changed gives a clear error, or a plan that runs", () => {
  const seen = new Map();
  for (const [, key, value] of placesIn(plans)) {
    const known = seen.get(key) ?? [];
    seen.set(key, typeof value === "string" && !known.includes(value) ? [...known, value] : known);
  }

  it.each(Object.entries(plans))("%s", async (_, { plan }) => {
    const faults = [];
    const counts = { ran: 0, refused: 0 };
    for (const [text, change] of mutationsOf(structuredClone(plan), seen)) {
      try {
        const frame = deserialize(text, frames);
        if (!isValidPlan(JSON.parse(text))) faults.push(`${change}: read against the schema`);
        (await frame.collect()).toRows({ exact: true });
        counts.ran++;
      } catch (error) {
        if (!Object.hasOwn(errors, error.name)) faults.push(`${change}: ${error.stack}`);
        counts.refused++;
      }
    }
    expect(faults).toEqual([]);
    expect(counts.ran).toBeGreaterThan(0);
    expect(counts.refused).toBeGreaterThan(counts.ran);
  });
});
