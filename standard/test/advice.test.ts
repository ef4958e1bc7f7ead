/** Each piece of advice in an error of `standard` or the reference, followed to the letter. */
import { reference, strict } from "@isoframe/reference";
import {
  col,
  collectAll,
  concat,
  DataFrame,
  datetime,
  deserialize,
  type Dtype,
  duration,
  type Expr,
  INTERCHANGE,
  isDtype,
  iterate,
  list,
  lit,
  type Scalar,
  scan,
  serialize,
  struct,
  when,
} from "@isoframe/standard";
import { hasCast } from "@isoframe/standard/terms/cast-advice";
import { describe, expect, it } from "vitest";
import { type Advice, follow, titled } from "./advice.ts";

/** The failing programs are those that the compiler would refuse. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
const js = (value: unknown): any => value;

const { fromColumns, fromRows, fromMatrix, columnFrom } = js(reference);
const df = fromColumns({ a: [1, 2], s: ["x", "Y/z"] }, { schema: { a: "int32" } });
const other = fromColumns({ a: [1, 2], b: [5, 6] }, { schema: { a: "int32" } });
const lists = fromColumns({ l: [[1, 2], []], m: [[10], [20]], r: [{ x: 1 }, { x: 2 }] });
const times = fromColumns(
  { day: [0], naive: [0n], zoned: [0n] },
  { schema: { day: "date", naive: datetime("ms"), zoned: datetime("ms", "UTC") } },
);
const texts = fromColumns({ n: ["1", "x"] });
const gaps = fromColumns({ a: [1, null] });
const [a, s, l, m, n, day] = ["a", "s", "l", "m", "n", "day"].map((name) => js(col(name)));
const level0 = js(strict(reference));
const unordered = level0.fromColumns({ k: ["x", "x"], a: [2, 1] });
const scanned = scan("t", { a: "int32" });
const epoch = new Date(0);

function repeated<Value>(times: number, start: Value, step: (value: Value) => Value): Value {
  return Array.from({ length: times }).reduce<Value>((value) => step(value), start);
}

const argumentAdvice: Advice[] = [
  [
    () => s.str.contains(col("p")),
    "Pass the text itself, which for a Scalar is await scalar.value()",
    [() => df.select(s.str.contains("x")), { s: [true, false] }],
    [async () => df.select(s.str.contains(await df.col("s").max().value())), { s: [true, false] }],
  ],
  [() => df.drop(a), "Pass the text itself", [() => df.drop("a").columnNames, ["s"]]],
  [
    () => df.groupBy(a.gt(0)),
    'assign({ key: expression }), and pass "key"',
    [
      () =>
        df
          .assign({ key: a.gt(0) })
          .groupBy("key")
          .size(),
      { key: [true], size: [2] },
    ],
  ],
  [
    () => df.unique({ subset: () => a.gt(0) }),
    'assign({ key: expression }), and pass "key"',
    [
      () =>
        df
          .assign({ key: () => a.gt(0) })
          .unique({ subset: "key" })
          .col("a")
          .len(),
      1,
    ],
  ],
  [
    () => s.str.contains(/Y\/z$/),
    'Write contains("Y\\\\/z$", { regex: true })',
    [() => df.select(s.str.contains("Y\\/z$", { regex: true })), { s: [false, true] }],
  ],
  [
    () => s.str.replace(/\w/g, "-"),
    'Write replaceAll("\\\\w", replacement, { regex: true })',
    [() => df.select(s.str.replaceAll("\\w", "-", { regex: true })), { s: ["-", "-/-"] }],
  ],
  [
    () => s.str.contains(/y/i),
    "write each letter as a class",
    [() => df.select(s.str.contains("[Yy]", { regex: true })), { s: [false, true] }],
  ],
  [
    () => s.str.replace("x?", "-", { regex: true }),
    "+ in place of * or ?",
    [() => df.select(s.str.replace("x+", "-", { regex: true })), { s: ["-", "Y/z"] }],
    [() => df.select(s.str.concat("!")), { s: ["x!", "Y/z!"] }],
  ],
  [
    () => ["a"].map(df.col),
    "names.map((name) => frame.col(name))",
    [() => df.select(["a"].map((name) => df.col(name))), { a: [1, 2] }],
  ],
  [
    () => [2].map(a.clip, a),
    "wrap it",
    [() => df.select([2].map((x) => a.clip(x))), { a: [2, 2] }],
  ],
  [() => a.eq(undefined), "Write null", [() => df.select(a.eq(null)), { a: [null, null] }]],
  [
    () => a.isBetween(undefined, 1),
    "Write null",
    [() => df.select(a.isBetween(null, 1)), { a: [null, false] }],
  ],
  [
    () => js(concat)(df),
    "Write concat([a, b])",
    [() => concat([gaps, gaps]), { a: [1, null, 1, null] }],
  ],
  [
    () => js(collectAll)(df, df),
    "Write collectAll([a, b])",
    [async () => (await collectAll([df, df])).length, 2],
  ],
  [
    () => concat([df.collect()]),
    "Await it first",
    [async () => concat([await gaps.collect()]), { a: [1, null] }],
  ],
  [
    () => df.join([{ a: 1 }], { on: "a" }),
    "from plain data with fromRows()",
    [() => df.join(fromRows([{ a: 1 }]), { on: "a" }).select("s"), { s: ["x"] }],
  ],
  [
    () => df.sort(["a", false]),
    "pass { ascending: false }",
    [() => df.sort(["a"], { ascending: false }).col("a"), [2, 1]],
  ],
  [
    () => a.cumulativeSum().over([], { ascending: false }),
    "{ orderBy: name, ascending: false }",
    [
      () => df.select(a.cumulativeSum().over([], { orderBy: "a", ascending: false })),
      { a: [3, 2] },
    ],
  ],
  [
    () => df.select(1),
    "For a constant, use lit()",
    [() => df.select("a", lit(1)), { a: [1, 2], literal: [1, 1] }],
  ],
  [
    () => df.select(when(true, 1)),
    "otherwise(null)",
    [() => df.select(when(a.gt(1), 1).otherwise(null)), { a: [null, 1] }],
  ],
  [
    () => df.filter(() => true),
    "c => c.mass.gt(4000)",
    [() => df.filter((c: { a: Expr }) => c.a.gt(1)).col("a"), [2]],
  ],
  [
    () => a.add(df),
    "Take a column with col(name)",
    [() => df.select(a.add(df.col("a"))), { a: [2, 4] }],
  ],
  [
    () => a.eq(new Float64Array([1, 3])),
    "backend.columnFrom(); for a constant list, lit([...values]); to look among its values, isIn()",
    [
      async () => (await df.collect()).select(a.eq(columnFrom(new Float64Array([1, 3])))),
      { a: [true, false] },
    ],
    [() => df.select({ c: lit([...new Float64Array([1, 3])]) }), { c: [[1, 3]] }],
    [() => df.select(a.isIn(new Float64Array([1, 3]))), { a: [true, false] }],
  ],
  [
    () => df.col("a").getValue(df.col("a").sub(1)),
    "Use take()",
    [() => df.col("a").take(df.col("a").sub(1)), [1, 2]],
  ],
  [
    () => df.pivot({ on: "s", values: "a", aggregate: "sum" }),
    "Collect the distinct values first",
    [
      async () => {
        const onValues = (await df.unique("s").col("s").collect()).toValues();
        return df.pivot({ on: "s", onValues, values: "a", aggregate: "sum" });
      },
      { x: [1], "Y/z": [2] },
    ],
  ],
  [
    () => new (js(DataFrame))({ a: [1] }),
    "backend.fromColumns()",
    [() => fromColumns({ a: [1] }), { a: [1] }],
  ],
  [
    () => isDtype(df.col("a"), "numeric"),
    "Pass column.dtype, or frame.schema[name]",
    [() => [isDtype(df.col("a").dtype, "numeric"), isDtype(df.schema.s, "numeric")], [true, false]],
  ],
  [
    () => datetime("ms", "Paris"),
    '"Europe/Paris", or an offset such as "+05:30"',
    [
      () => ["Europe/Paris", "+05:30"].map((zone) => datetime("ms", zone).timeZone),
      ["Europe/Paris", "+05:30"],
    ],
  ],
];

const lazinessAdvice: Advice[] = [
  [
    () => [...df],
    "Use iterColumns(), or (await frame.collect()).toRows()",
    [() => [...df.iterColumns()].length, 2],
    [async () => (await gaps.collect()).toRows(), [{ a: 1 }, { a: null }]],
  ],
  [
    () => [...df.col("a")],
    "(await column.collect()).toValues()",
    [async () => (await df.col("a").collect()).toValues(), [1, 2]],
  ],
  [
    () => [...a],
    "(await frame.select(expression).collect()).toRows()",
    [async () => (await df.select(a).collect()).toRows(), [{ a: 1 }, { a: 2 }]],
  ],
  [
    () => df.col("a").max() > 1,
    "gt() and add(), and then await value() or bool()",
    [() => df.col("a").max().gt(1).bool(), true],
  ],
  [
    () => df.col("a").max().bool(),
    "as in gt(0), or use value()",
    [() => df.col("a").max().gt(0).bool(), true],
  ],
  [
    () => gaps.col("a").last().gt(0).bool(),
    "fillNull(false)",
    [() => gaps.col("a").last().gt(0).fillNull(false).bool(), false],
  ],
  [
    () => [...df.groupBy("a")],
    "collect() the frame first",
    [async () => [...(await df.collect()).groupBy("a")].length, 2],
  ],
  [
    () => df.filter(other.col("a").gt(1)),
    'Write the mask with col("a"), join the two frames, or collect() both',
    [() => df.filter(a.gt(1)).col("a"), [2]],
  ],
  [
    () => df.filter(other.col("b").gt(5)),
    "Join the two frames, or collect() both first",
    [() => df.join(other, { on: "a" }).filter(col("b").gt(5)).col("a"), [2]],
    [async () => (await df.collect()).filter((await other.collect()).col("b").gt(5)).col("a"), [2]],
  ],
  [
    () => df.col("a").add(other.col("b")),
    "collect() both first",
    [async () => (await df.collect()).col("a").add((await other.collect()).col("b")), [6, 8]],
  ],
  [
    () => concat([unordered, df]),
    "await backend.from(frame)",
    [
      async () => concat([await reference.from(unordered.select("a").sort("a")), gaps]),
      { a: [1, 2, 1, null] },
    ],
  ],
  [
    () => unordered.head(1),
    "Sort the rows first",
    [() => unordered.sort("a").head(1).col("a"), [1]],
  ],
  [
    () => unordered.select(a.cumulativeSum().over("k")),
    "Sort the rows first",
    [() => unordered.sort("a").select(a.cumulativeSum().over("k")), { a: [1, 3] }],
  ],
  [
    () => level0.columnFrom([1]),
    "Put the values in a frame, and join it",
    [() => unordered.join(level0.fromColumns({ a: [1] }), { on: "a" }).col("a"), [1]],
  ],
  [
    async () => (await unordered.sort("a").col("a").collect()).toArray(),
    "Use toValues()",
    [() => unordered.sort("a").col("a"), [1, 2]],
  ],
  [
    async () => (await unordered.collect()).iterRows(),
    "toRows()",
    [async () => (await unordered.collect()).toRows().length, 2],
  ],
];

const shapeAdvice: Advice[] = [
  [
    () => df.select("a", a.add(1)),
    "another name with rename()",
    [() => df.select("a", a.add(1).rename("b")).columnNames, ["a", "b"]],
  ],
  [() => df.select("A"), 'Did you mean "a"?', [() => df.select("a"), { a: [1, 2] }]],
  [
    () => df.add(df.col("a")),
    "Use assign()",
    [() => df.assign(a.add(df.col("a"))).col("a"), [2, 4]],
  ],
  [
    () => df.groupBy("s").aggregate(a),
    "such as sum() or first()",
    [() => df.groupBy("s").aggregate(a.first()).sort("a").col("a"), [1, 2]],
  ],
  [
    () => df.groupBy("s").aggregate(a.sum().max()),
    "Reduce each column once",
    [() => df.groupBy("s").aggregate(a.sum()).col("a").max(), 2],
  ],
  [
    () => df.select("s", a.filter(a.gt(1))),
    "Reduce it, or apply filter to the frame instead",
    [() => df.select("s", a.filter(a.gt(1)).sum()).col("a"), [2, 2]],
    [() => df.filter(a.gt(1)).col("a"), [2]],
  ],
  [
    () => df.select("s", a.uniqueIndices()),
    "Reduce it, or select() it by itself",
    [() => df.select(a.uniqueIndices()).sort("a"), { a: [0, 1] }],
  ],
  [
    () => df.select(a.filter(a.gt(1)).over("s")),
    "Reduce the expression before over()",
    [() => df.select(a.filter(a.gt(1)).sum().over("s")), { a: [0, 2] }],
  ],
  [
    () => df.groupBy("s").aggregate(a.getValue(0)),
    "Use filter, sort, sliceRows, first or last there",
    [
      () =>
        df
          .groupBy("s")
          .aggregate(a.filter(a.gt(0)).sort().sliceRows(0, 1).last())
          .sort("a")
          .col("a"),
      [1, 2],
    ],
  ],
  [
    () => other.join(other, { on: "a" }),
    "Rename or drop it on one side, or join on it",
    [() => other.join(other.rename({ b: "c" }), { on: "a" }).columnNames, ["a", "b", "c"]],
    [() => other.join(other, { on: ["a", "b"] }).columnNames, ["a", "b"]],
  ],
  [
    () => concat([df, other]),
    "Use select()",
    [() => concat([df.select("a"), other.select("a")]), { a: [1, 2, 1, 2] }],
  ],
  [
    () => other.unpivot({ index: "a", valueName: "a" }),
    "Choose another variableName or valueName",
    [() => other.unpivot({ index: "a", valueName: "v" }).columnNames, ["a", "variable", "v"]],
  ],
  [
    () => repeated(10_001, a, (sum) => sum.add(1)),
    "assign() it to a column, and go on from col(name)",
    [
      () => df.assign(repeated(10_000, a, (sum) => sum.add(1))).select(a.add(1)),
      { a: [10_002, 10_003] },
    ],
  ],
  [
    () => repeated(10_001, gaps, (frame) => frame.head()),
    "Call collect() part of the way",
    [
      async () => (await repeated(10_000, gaps, (frame) => frame.head()).collect()).head(),
      { a: [1, null] },
    ],
  ],
  [
    () => df.select(repeated(101, a, (inner) => inner.over("s"))),
    "Assign the inner result to a column first",
    [
      () => df.assign(repeated(100, a, (inner) => inner.over("s"))).select(a.over("s")),
      { a: [1, 2] },
    ],
  ],
  [
    () => repeated<Scalar | number>(102, 0, nextScalar),
    "await scalar.value(), and go on from that",
    [
      async () =>
        repeated(51, await js(repeated<Scalar | number>(51, 0, nextScalar)).value(), nextScalar),
      102,
    ],
  ],
];

function nextScalar(last: Scalar | number): Scalar {
  return fromColumns({ a: [1] })
    .col("a")
    .add(last)
    .max();
}

const dtypeAdvice: Advice[] = [
  [
    () => times.select(js(col("naive")).add(col("naive"))),
    "Add a duration instead, such as the sub() of two",
    [() => times.select(js(col("naive")).add(day.sub(day))), { naive: [epoch] }],
  ],
  [
    () => times.select(day.sub(day).sub(day)),
    "Subtract the duration from the point in time",
    [() => times.select(day.sub(day.sub(day))), { day: [epoch] }],
  ],
  [
    () => times.select(day.add("1s")),
    'lit(1000, duration("ms"))',
    [() => times.select(day.add(lit(1000, duration("ms")))), { day: [new Date(1000)] }],
  ],
  [
    () => concat([df.select("a"), gaps]),
    "Cast one of them first",
    [() => concat([df.select(a.cast("float64")), gaps]), { a: [1, 2, 1, null] }],
  ],
  [
    () => df.select(a.eq("1")),
    "Cast one of them first",
    [() => df.select(a.cast("string").eq("1")), { a: [true, false] }],
  ],
  [
    () => times.select(day.eq(true)),
    "use another column or value",
    [() => times.select(day.eq(epoch)), { day: [true] }],
  ],
  [
    () => df.select(a.cast("uint64").add(a)),
    'cast one to "int64", "uint64" or "float64"',
    ...(["uint64", "float64"] as const).map(
      (to) => [() => df.select(a.cast("uint64").add(a.cast(to))), { a: [2, 4] }] as const,
    ),
    [() => df.select(a.cast("uint64").cast("int64").add(a)), { a: [2, 4] }],
  ],
  [
    () => times.select(day.add(1000)),
    'lit(1000, duration("ms")); for a point in time, a Date',
    [() => times.select(day.add(lit(1000, duration("ms")))), { day: [new Date(1000)] }],
    [() => times.select(day.ge(epoch)), { day: [true] }],
  ],
  [
    () => times.select(col("naive").eq(col("zoned"))),
    "cast the other to a datetime with one",
    [
      () => times.select(col("naive").cast(datetime("ms", "UTC")).eq(col("zoned"))),
      { naive: [true] },
    ],
  ],
  [
    () => df.select(a.pow(-1)),
    'Cast it to "float64" first',
    [() => df.select(a.cast("float64").pow(-1)), { a: [1, 0.5] }],
  ],
  [
    () => df.select(a.fillNull(0.5)),
    "Cast the column to a dtype that holds it",
    [() => df.select(a.cast("float64").fillNull(0.5)), { a: [1, 2] }],
  ],
  [
    () => gaps.select(a.fillNull("none")),
    'Fill with a float64 value, or cast("string") the column first',
    [() => gaps.select(a.cast("string").fillNull("none")), { a: ["1", "none"] }],
  ],
  [
    () => times.select(day.fillNull("none")),
    "Fill with a date value.",
    [() => times.select(day.fillNull(epoch)), { day: [epoch] }],
  ],
  [
    () => df.filter(s),
    "with a comparison, such as eq(value)",
    [() => df.filter(s.eq("x")).col("a"), [1]],
  ],
  [
    () => texts.select(n.cast("int8")),
    "Replace such values with null, or filter them out, first",
    [() => texts.select(when(n.ne("x"), n).otherwise(null).cast("int8")), { n: [1, null] }],
    [() => texts.filter(n.ne("x")).select(n.cast("int8")), { n: [1] }],
  ],
  [
    () => df.select(a.mul(100).cast("int8")),
    "Cast to a dtype that holds it, or filter out such rows first",
    [() => df.select(a.mul(100).cast("int16")), { a: [100, 200] }],
    [() => df.filter(a.lt(2)).select(a.mul(100).cast("int8")), { a: [100] }],
  ],
];

const nestedAdvice: Advice[] = [
  [
    () => lists.select(l.sum()),
    "field() for a struct, and the operations under .list or explode()",
    [() => lists.select(col("r").field("x").sum()), { r: [3] }],
    [() => lists.select(l.list.sum()), { l: [3, 0] }],
    [() => lists.select(l.explode().sum()), { l: [3] }],
  ],
  [
    () => lists.select(l.add(m)),
    "a.list.map((x) => b.list.map((y) => x.add(y)))",
    [
      () => lists.select(l.list.map((x: Expr) => m.list.map((y: Expr) => x.add(y)))),
      { l: [[[11], [12]], []] },
    ],
  ],
  [
    () => lists.select(l.list.filter(m.gt(0))),
    "a.list.filter((x) => b.list.map((y) => …).list.any())",
    [
      () =>
        lists.select(
          l.list.filter((x: Expr) => m.list.map((y: Expr) => x.mul(10).eq(y)).list.any()),
        ),
      { l: [[1], []] },
    ],
  ],
  [
    () => lists.select(l.list.map((x: Expr) => x.sum())),
    "such as list.sum()",
    [() => lists.select(l.list.sum()), { l: [3, 0] }],
  ],
  [
    () => l.list.map((x: Expr) => x.over("k")),
    "Use explode() first",
    [() => lists.explode("l").select(l.sum().over([])), { l: [3, 3] }],
  ],
  [
    () => m.list.map((x: Expr) => ({ x })),
    "return struct({ … }); for a list, list([ … ])",
    [() => lists.select(m.list.map((x: Expr) => struct({ x }))), { m: [[{ x: 10 }], [{ x: 20 }]] }],
    [() => lists.select(m.list.map((x: Expr) => list([x]))), { m: [[[10]], [[20]]] }],
  ],
  [
    () => df.select(list([])),
    'Write lit([], list("float64"))',
    [() => df.select({ e: lit([], list("float64")) }), { e: [[]] }],
  ],
  [
    () => df.select(a.cast(list("int32"))),
    "Build the new value with struct() or list()",
    [() => df.select(list([a])), { a: [[1], [2]] }],
  ],
  [
    () => df.select({ i: iterate(0, () => s, { maxSteps: 1 }) }),
    "Start from a value of the dtype that the step gives",
    [() => df.select({ i: iterate("", () => s, { maxSteps: 1 }) }), { i: ["x", "Y/z"] }],
  ],
];

const dataAdvice: Advice[] = [
  [() => fromRows({ a: [1] }), "use fromColumns()", [() => fromColumns({ a: [1] }), { a: [1] }]],
  [() => fromRows([[1]]), "use fromMatrix()", [() => fromMatrix([[1]]), { column_0: [1] }]],
  [
    () => fromRows([{}]),
    "Name a column in the schema",
    [() => fromRows([{}], { schema: { a: "bool" } }), { a: [null] }],
  ],
  [
    () => fromColumns({ a: [1, "x"] }),
    "String() or Number()",
    [() => fromColumns({ a: [1, "x"].map(String) }), { a: ["1", "x"] }],
  ],
  [
    () => fromColumns({ a: [300] }, { schema: { a: "int8" } }),
    "Declare a dtype that holds it",
    [() => fromColumns({ a: [300] }, { schema: { a: "int16" } }), { a: [300] }],
  ],
  [
    () => fromColumns({ r: [{}] }),
    "Declare its dtype",
    [
      () => fromColumns({ r: [{}] }, { schema: { r: struct({ x: "bool" }) } }),
      { r: [{ x: null }] },
    ],
  ],
  [
    () => fromColumns({ a: df.col("a") }, { schema: { a: "string" } }),
    'Leave it out of the schema, and cast("string") it',
    [() => fromColumns({ a: df.col("a") }).select(a.cast("string")), { a: ["1", "2"] }],
  ],
  [
    () => fromColumns({ a: times.col("day") }, { schema: { a: "string" } }),
    "Leave it out of the schema.",
    [() => fromColumns({ a: times.col("day") }), { a: [epoch] }],
  ],
  [
    async () => (await gaps.collect()).toArray(),
    "Use fillNull() or dropNulls() first",
    [async () => [...(await gaps.fillNull(0).collect()).toArray()], [1, 0]],
    [async () => [...(await gaps.dropNulls().collect()).toArray()], [1]],
  ],
  [
    async () => (await df.collect()).toArray(),
    "Leave it out, or read it with toValues()",
    [async () => [...(await df.drop("s").collect()).toArray()], [1, 2]],
    [() => df.col("s"), ["x", "Y/z"]],
  ],
  [
    () => fromColumns({ a: [2n ** 60n] }),
    "Read it with { exact: true }",
    [
      async () => (await fromColumns({ a: [2n ** 60n] }).collect()).toColumns({ exact: true }),
      { a: [2n ** 60n] },
    ],
  ],
  [
    async () => (await df.collect())[INTERCHANGE]({ allowCopy: false }).getColumn(1),
    "Leave out allowCopy: false",
    [async () => (await df.collect())[INTERCHANGE]().getColumn(1).size(), 2],
  ],
  [
    () => scanned,
    "deserialize(serialize(plan), { name: frame })",
    [() => deserialize(serialize(scanned), { t: df }), { a: [1, 2] }],
  ],
  [
    () => deserialize(serialize(scanned), { u: df }),
    'Write deserialize(json, { "t": frame })',
    [() => deserialize(serialize(scanned), { t: df }), { a: [1, 2] }],
  ],
  [
    () => deserialize(serialize(gaps)),
    "deserialize(json, {}, { backend })",
    [() => deserialize(serialize(gaps), {}, { backend: reference }), { a: [1, null] }],
  ],
  [
    () => deserialize(serialize(scanned), { t: gaps }),
    "cast() the frame before binding it",
    [() => deserialize(serialize(scanned), { t: gaps.cast({ a: "int32" }) }), { a: [1, null] }],
  ],
  [
    () => serialize(df.col("a").max()),
    "select() it first",
    [
      () => deserialize(serialize(df.select(df.col("a").max())), {}, { backend: reference }),
      { a: [2] },
    ],
  ],
  [
    async () => serialize(reference.fromNative(await gaps.toNative())),
    "collect() a small one first",
    [
      async () =>
        deserialize(
          serialize(await reference.fromNative(await gaps.toNative()).collect()),
          {},
          { backend: reference },
        ),
      { a: [1, null] },
    ],
  ],
];

describe.each(
  Object.entries({
    arguments: argumentAdvice,
    laziness: lazinessAdvice,
    shapes: shapeAdvice,
    dtypes: dtypeAdvice,
    "lists and structs": nestedAdvice,
    data: dataAdvice,
  }),
)("advice on %s", (_, cases) => {
  it.each(titled(cases))("works: %s", (_words, advice) => follow(advice));
});

describe("advice to cast", () => {
  const dtypes: Dtype[] = [
    "bool",
    "int8",
    "uint64",
    "float64",
    "string",
    "date",
    datetime("us"),
    datetime("ms", "UTC"),
    duration("ns"),
  ];
  const columnOf = (dtype: Dtype) => fromColumns({ a: [null] }, { schema: { a: dtype } }).col("a");
  const messageOf = (call: () => unknown): string | undefined => {
    try {
      return void call();
    } catch (error) {
      return (error as Error).message;
    }
  };

  it("knows of exactly the casts that there are", () => {
    for (const from of dtypes)
      for (const to of dtypes)
        expect([from, to, hasCast(from, to)]).toEqual([
          from,
          to,
          messageOf(() => columnOf(from).cast(to)) === undefined,
        ]);
  });

  it("names a dtype that the operation then takes", () => {
    const paths = [
      "sum",
      "prod",
      "mean",
      "var",
      "sqrt",
      "neg",
      "round",
      "any",
      "not",
      "cumulativeSum",
      "str.trim",
      "dt.year",
      "dt.hour",
      "list.sum",
    ];
    const advised = new Map<string, Dtype>([
      ...(["float64", "int64", "string"] as const).map((to) => [`"${to}"`, to] as const),
      ['datetime("ms")', datetime("ms")],
      ['duration("ms")', duration("ms")],
    ]);
    let followed = 0;
    for (const path of paths)
      for (const from of dtypes) {
        const [first, second] = path.split(".") as [string, string?];
        const apply = (column: unknown): unknown =>
          second ? js(column)[first][second]() : js(column)[first]();
        const cast = /cast\((.*)\)/.exec(messageOf(() => apply(columnOf(from))) ?? "")?.[1];
        if (cast === undefined) continue;
        expect(messageOf(() => apply(columnOf(from).cast(advised.get(cast))))).toBeUndefined();
        followed++;
      }
    expect(followed).toBeGreaterThan(40);
  });
});
