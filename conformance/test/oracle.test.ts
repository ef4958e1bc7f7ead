import { datetime, type Dtype, duration } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import {
  call,
  callExport,
  chain,
  col,
  df,
  other,
  type Step,
  type Value,
} from "../src/case/case.ts";
import { calendarDay, dayNumber, isoWeekday } from "../src/oracle/values/calendar.ts";
import { expectationOf } from "../src/oracle/evaluate.ts";
import { judge } from "../src/oracle/judge.ts";

const ORDERED = { hasSourceOrder: true };
const UNORDERED = { hasSourceOrder: false };
const a = col("a");

const column = (name: string, dtype: Dtype, values: Value[]) => ({ name, dtype, values });
const selecting = (dtype: Dtype, values: Value[], ...steps: Step[]) => ({
  tables: [[column("a", dtype, values)]],
  program: call(df, "select", chain(a, ...steps)),
});

function verdict(
  subject: ReturnType<typeof selecting>,
  observed: Parameters<typeof judge>[3],
  assumptions = ORDERED,
) {
  return judge(subject, assumptions, expectationOf(subject, assumptions)!, observed);
}
const giving = (dtype: Dtype, values: Value[]) => ({ table: [column("a", dtype, values)] });
const throwing = (name: string) => ({ error: Object.assign(new Error("refused"), { name }) });

const newYork = datetime("ms", "America/New_York");
const at = (text: string) => BigInt(Date.parse(text));

// Worked out from the specification, not copied from a run.
const WORKED: [string, Dtype, Value[], Step, Dtype, Value[]][] = [
  ["null plus one", "int32", [null, 1], ["add", 1], "int32", [null, 2]],
  ["floorDiv rounds down", "int32", [-7, 7], ["floorDiv", 2], "int32", [-4, 3]],
  ["mod has the divisor's sign", "int32", [-7], ["mod", 2], "int32", [1]],
  ["a zero divisor", "int32", [7], ["mod", 0], "int32", [null]],
  [
    "mod of infinity",
    "float64",
    [1, -1, Infinity],
    ["mod", Infinity],
    "float64",
    [1, Infinity, NaN],
  ],
  ["div by zero", "int32", [1, 0], ["div", 0], "float64", [Infinity, NaN]],
  ["pow as in C", "float64", [1, 2], ["pow", NaN], "float64", [1, NaN]],
  ["a literal that does not fit", "int8", [1], ["add", 300], "int64", [301n]],
  ["a fraction beside integers", "int8", [1], ["add", 0.5], "float64", [1.5]],
  ["float32 rounds", "float32", [16_777_216], ["add", 1], "float32", [16_777_216]],
  ["int64 stays exact", "int64", [2n ** 53n], ["add", 1], "int64", [2n ** 53n + 1n]],
  ["Kleene and", "bool", [null, true], ["and", false], "bool", [false, false]],
  ["Kleene or", "bool", [null, false], ["or", null], "bool", [null, null]],
  ["NaN equals nothing", "float64", [NaN], ["eq", NaN], "bool", [false]],
  ["strings by code point", "string", ["😀"], ["gt", "～"], "bool", [true]],
  ["NaN is not null", "float64", [NaN, null], ["isNull"], "bool", [false, true]],
  ["isNaN of null", "float64", [NaN, null], ["isNaN"], "bool", [true, null]],
  ["isIn has keys", "float64", [NaN, -0, null], ["isIn", [NaN, 0]], "bool", [true, true, false]],
  ["casts truncate", "float64", [-1.9, 1.9], ["cast", "int8"], "int8", [-1, 1]],
  ["NaN is never skipped", "float64", [1, null, NaN, 3], ["max"], "float64", [NaN]],
  ["a sum widens", "int32", [2 ** 31 - 1, 1], ["sum"], "int64", [2n ** 31n]],
  ["the sum of nothing", "float64", [], ["sum"], "float64", [0]],
  ["the mean of nulls", "float64", [null], ["mean"], "float64", [null]],
  [
    "a null that is not skipped",
    "int32",
    [1, null],
    ["min", { skipNulls: false }],
    "int32",
    [null],
  ],
  ["too few for a variance", "float64", [NaN], ["var"], "float64", [null]],
  ["an infinite spread", "float64", [1, Infinity], ["std"], "float64", [NaN]],
  ["all NaNs are one", "float64", [NaN, NaN, 0, -0, null], ["nUnique"], "int64", [2n]],
  [
    "a running sum",
    "float64",
    [1, null, NaN, 3],
    ["cumulativeSum"],
    "float64",
    [1, null, NaN, NaN],
  ],
  ["a slice backward", "int32", [0, 1, 2, 3, 4], ["sliceRows", -1, 0, -2], "int32", [4, 2]],
  ["ties share a rank", "int32", [5, null, 5, 1], ["rank"], "float64", [2.5, null, 2.5, 1]],
  ["a half goes to even", "float64", [0.5, 1.5, -2.5], ["round"], "float64", [0, 2, -2]],
  ["before the epoch", datetime("ms"), [-500n], ["dt.unixTimestamp"], "int64", [-1n]],
  ["a temporal mean is floored", duration("ms"), [-1n, 0n], ["mean"], duration("ms"), [-1n]],
  ["the hour of a zone", newYork, [at("2024-03-10T07:00Z")], ["dt.hour"], "int32", [3]],
  [
    "a repeated hour",
    newYork,
    [at("2024-11-03T06:30Z")],
    ["dt.truncate", "hour"],
    newYork,
    [at("2024-11-03T06:00Z")],
  ],
  [
    "a skipped time",
    "string",
    ["2024-03-10T02:30"],
    ["cast", newYork],
    newYork,
    [at("2024-03-10T07:00Z")],
  ],
];

describe("the oracle", () => {
  it.each(WORKED)("knows %s", (_, dtype, values, step, resultDtype, cells) => {
    const { frame, errors } = expectationOf(selecting(dtype, values, step), ORDERED)!;
    expect(frame!.columns[0]).toMatchObject({ dtype: resultDtype, cells });
    expect(errors).toEqual([]);
  });

  it("has a calendar that agrees with Date from year 1 to year 9999", () => {
    for (let days = -719_162; days <= 2_932_896; days += 997) {
      const date = new Date(days * 86_400_000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect([calendarDay(days), dayNumber(year, month, day), isoWeekday(days)]).toEqual([
        { year, month, day },
        days,
        date.getUTCDay() || 7,
      ]);
    }
  });

  it("matches NaN keys in a join, and never null keys", () => {
    const tables = [[column("a", "float64", [NaN, null])], [column("a", "float64", [null, NaN])]];
    const program = call(df, "join", other, { how: "outer", on: "a" });
    const { frame } = expectationOf({ tables, program }, ORDERED)!;
    expect(frame!.columns[0]!.cells).toEqual([NaN, null, null]);
  });

  it("does not settle a case that turns on an undefined order or on a rounding", () => {
    expect(expectationOf(selecting("int32", [1, 2], ["shift"]), UNORDERED)).toBeUndefined();
    expect(
      expectationOf(selecting("float64", [0.1, 0.2], ["sum"], ["eq", 0.1 + 0.2]), ORDERED),
    ).toBeUndefined();
  });
});

describe("a verdict", () => {
  it("accepts wrapping and OverflowError, and nothing else, for an overflow", () => {
    const subject = selecting("int8", [127], ["add", 1]);
    expect(verdict(subject, giving("int8", [-128]))).toMatchObject({
      choices: { overflow: "wraps" },
    });
    expect(verdict(subject, throwing("OverflowError"))).toMatchObject({
      choices: { overflow: "throws" },
    });
    expect(verdict(subject, giving("int8", [127])).status).toBe("fail");
    expect(verdict(subject, throwing("RangeError")).status).toBe("fail");
  });

  it("requires an error that is due", () => {
    const subject = selecting("float64", [NaN], ["cast", "int32"]);
    expect(verdict(subject, throwing("ValueError")).status).toBe("pass");
    expect(verdict(subject, giving("int32", [null])).status).toBe("fail");
    const mixed = selecting("uint64", [1n], ["add", callExport("lit", 1, "int8")]);
    expect(expectationOf(mixed, ORDERED)!.errors).toEqual(["DTypeError"]);
  });

  it("accepts NaN at either end of the numbers, but not among them or beyond the nulls", () => {
    const subject = selecting("float64", [2, NaN, null, 1], ["sort"]);
    const orders = [
      [1, 2, NaN, null],
      [NaN, 1, 2, null],
      [1, NaN, 2, null],
      [1, 2, null, NaN],
    ];
    const statuses = orders.map((values) => verdict(subject, giving("float64", values)).status);
    expect(statuses).toEqual(["pass", "pass", "fail", "fail"]);
  });

  it("compares rows as a multiset only where their order is not defined", () => {
    const subject = selecting("int32", [1, 1, 2]);
    expect(verdict(subject, giving("int32", [2, 1, 1]), UNORDERED).status).toBe("pass");
    expect(verdict(subject, giving("int32", [2, 2, 1]), UNORDERED).status).toBe("fail");
    expect(verdict(subject, giving("int32", [2, 1, 1]), ORDERED).status).toBe("fail");
  });

  it("minds the sign of a zero that was only moved", () => {
    expect(verdict(selecting("float64", [-0]), giving("float64", [0])).status).toBe("fail");
    expect(verdict(selecting("float64", [0], ["neg"]), giving("float64", [0])).status).toBe("pass");
  });

  it("allows any order of adding, but not float32 or the sum-of-squares variance", () => {
    const values = [1e9 + 0.1, 1e9 + 4.7, 1e9 + 2.3];
    const total = (all: number[]) => all.reduce((sum, value) => sum + value);
    const status = (name: string, result: number) =>
      verdict(selecting("float64", values, [name]), giving("float64", [result])).status;
    const twoPasses = total(values.map((value) => (value - total(values) / 3) ** 2)) / 2;
    const ofSquares = (total(values.map((value) => value ** 2)) - total(values) ** 2 / 3) / 2;
    expect([total(values), total(values.toReversed())].map((sum) => status("sum", sum))).toEqual([
      "pass",
      "pass",
    ]);
    expect(status("sum", Math.fround(total(values)))).toBe("fail");
    expect([status("var", twoPasses), status("var", ofSquares)]).toEqual(["pass", "fail"]);
  });
});

it("gives the values of a nested filler the dtype of what they fill", () => {
  const dtype = { kind: "list", inner: { kind: "duration", unit: "ms" } };
  const subject = {
    tables: [[{ name: "a", dtype, values: [null] }]],
    program: call(df, "select", call(col("a"), "fillNull", [7])),
  };
  const { frame } = expectationOf(subject, { hasSourceOrder: true });
  expect(frame.columns[0].cells).toEqual([{ items: [7n] }]);
});
