/** Each error that the schema reveals, with its class, from the call that builds the step. */
import { datetime, duration, type Expr } from "@isoframe/standard";
import { after, type Check, failsToCollect, gives, throws } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import {
  api,
  awaited,
  backend,
  col,
  concat,
  date,
  js,
  lit,
  table,
  variable,
  when,
} from "./stand-ins.ts";

const [a, s, p, missing] = [col("a"), col("s"), col("p"), col("missing")];
const frame = table({ a: [1], s: ["x"], p: [true] }, { a: "int32" });
const other = table({ a: [1], b: [2] });
const times = table(
  { day: [0], naive: [0n], zoned: [0n], span: [0n] },
  { day: "date", naive: datetime("ms"), zoned: datetime("ms", "UTC"), span: duration("ms") },
);
const [day, naive, zoned, span] = [col("day"), col("naive"), col("zoned"), col("span")];
const unfit = table({ label: ["x"], mass: [300], ratio: [Infinity] }, { mass: "int32" });
const textSum = variable("expression", s.sum());

interface Loose {
  (...args: unknown[]): Expr;
  readonly [member: string]: (...args: unknown[]) => Expr;
}

/** A function or an object as plain JavaScript sees it, where any arguments can be written. */
function loose(value: unknown): Loose {
  return value as Loose;
}

const names = variable("names", ["s", "a"]);
const surplus = variable("promise", loose(frame).collect!(1) as unknown as Promise<unknown>);

const ERROR_NAMES = [
  "ColumnNotFoundError",
  "DuplicateColumnError",
  "DTypeError",
  "ShapeError",
  "UnrelatedColumnsError",
  "ValueError",
  "OverflowError",
  "UnsupportedError",
  "LimitError",
] as const;

/** Each call throws this error as it is made. */
function refused(
  name: (typeof ERROR_NAMES)[number],
  calls: readonly unknown[],
  ...mentions: string[]
): Check[] {
  return calls.map((call) => throws(call, name, ...mentions));
}

export const errorTests = [
  fixed(
    "errors/timing/schema-now-data-later",
    "error.when-built",
    after([frame, textSum], throws(frame.select(textSum), "DTypeError")),
    throws(frame.col("s").sum(), "DTypeError"),
    failsToCollect(variable("failing", frame.cast({ s: "int32" })), "ValueError"),
    ...ERROR_NAMES.map((name) => gives(new api[name]("problem").name, name)),
  ),
  fixed(
    "errors/cast/names-the-column",
    "error.when-built",
    failsToCollect(variable("unreadable", unfit.cast({ label: "int32" })), "ValueError", "label"),
    failsToCollect(variable("tooLarge", unfit.cast({ mass: "int8" })), "OverflowError", "mass"),
    failsToCollect(variable("endless", unfit.cast({ ratio: "int32" })), "ValueError", "ratio"),
  ),
  fixed(
    "errors/column-not-found-error/every-operation",
    "error.column-not-found",
    ...refused(
      "ColumnNotFoundError",
      [
        frame.col("missing"),
        frame.select("missing"),
        frame.assign({ b: missing.add(1) }),
        frame.filter(missing),
        frame.drop("missing"),
        frame.rename({ missing: "b" }),
        frame.cast({ missing: "int8" }),
        frame.sort("missing"),
        frame.dropNulls({ columnNames: ["missing"] }),
        frame.fillNull(0, { columnNames: ["missing"] }),
        frame.groupBy("missing"),
        frame.groupBy("a").aggregate(missing.sum()),
        frame.join(other, { leftOn: "a", rightOn: "missing" }),
        frame.assign({ missing: a, b: missing }),
      ],
      "missing",
    ),
    ...refused("ColumnNotFoundError", [
      frame.select("A"),
      frame.select("toString"),
      frame.drop("s").select("s"),
    ]),
  ),
  fixed(
    "errors/duplicate-column-error/every-operation",
    "error.duplicate-column",
    ...refused(
      "DuplicateColumnError",
      [
        frame.select("a", a.add(1)),
        frame.assign(a.add(1), a.add(2)),
        frame.rename({ s: "a" }),
        frame.groupBy("a").aggregate(a.sum()),
        frame.groupBy("a", "a"),
        backend.fromMatrix([[1, 2]], { columnNames: ["a", "a"] }),
      ],
      '"a"',
    ),
    throws(
      table({ size: [1] })
        .groupBy("size")
        .size(),
      "DuplicateColumnError",
    ),
  ),
  fixed(
    "errors/join/shared-name",
    "join.columns",
    throws(other.join(other, { on: "a" }), "DuplicateColumnError", '"b"'),
    gives(frame.join(other.rename({ a: "k" }), { leftOn: "a", rightOn: "k" }).columnNames, [
      "a",
      "s",
      "p",
      "k",
      "b",
    ]),
    gives(frame.join(other, { on: "a" }).columnNames, ["a", "s", "p", "b"]),
  ),
  fixed(
    "errors/dtype-error/operation-not-of-the-dtype",
    "error.dtype",
    ...refused(
      "DTypeError",
      [
        a.and(p),
        a.not(),
        a.any(),
        s.mean(),
        p.sum(),
        s.cumulativeSum(),
        a.dt.year(),
        a.eq("1"),
        a.isIn(["1"]),
        a.fillNull("1"),
      ].map((expression) => frame.select(expression)),
    ),
    ...refused("DTypeError", [
      frame.filter(a),
      frame.sum(),
      frame.join(other, { leftOn: "s", rightOn: "b" }),
    ]),
  ),
  fixed(
    "errors/arithmetic/bools-and-strings",
    "arithmetic.operands",
    ...(["add", "sub", "mul", "div", "floorDiv", "mod", "pow"] as const).flatMap((operator) =>
      refused(
        "DTypeError",
        [s[operator](s), p[operator](p), a[operator](p)].map((expression) =>
          frame.select(expression),
        ),
      ),
    ),
    ...refused("DTypeError", [frame.select(p.neg()), frame.select(s.abs())]),
  ),
  fixed(
    "errors/promotion/uint64-beside-signed",
    "promotion.integers",
    throws(
      table({ a: [1], b: [1] }, { a: "uint64", b: "int8" }).select(a.add(col("b"))),
      "DTypeError",
    ),
  ),
  fixed(
    "errors/pow/negative-literal-exponent",
    "arithmetic.pow-integer",
    throws(frame.select(a.pow(-1)), "ValueError"),
  ),
  fixed(
    "errors/fill-null/filler-does-not-fit",
    "null.fill",
    throws(frame.select(a.fillNull(0.5)), "ValueError"),
  ),
  fixed(
    "errors/cast/no-such-cast",
    "cast.refused",
    ...refused("DTypeError", [
      frame.cast({ s: "bool" }),
      frame.cast({ p: "date" }),
      times.cast({ day: "float64" }),
      times.cast({ naive: "string" }),
      times.cast({ span: "date" }),
    ]),
  ),
  fixed(
    "errors/time/zoned-beside-unzoned",
    "time.mixing",
    ...refused(
      "DTypeError",
      [naive.sub(zoned), naive.eq(zoned), day.lt(naive)].map((expression) =>
        times.select(expression),
      ),
    ),
  ),
  fixed(
    "errors/time/no-such-arithmetic",
    "time.arithmetic",
    ...refused(
      "DTypeError",
      [naive.add(naive), span.sub(naive), naive.add(1), day.mul(2)].map((expression) =>
        times.select(expression),
      ),
    ),
  ),
  fixed(
    "errors/date/no-such-day",
    "time.date",
    ...refused("ValueError", [
      date(2023, 2, 29),
      date(2023, 0, 1),
      date(0, 1, 1),
      date(2023, 1, 1.5),
    ]),
  ),
  fixed(
    "errors/concat/frames-differ",
    "rows.concat",
    ...refused("ValueError", [
      concat([other, other.select("b", "a")]),
      concat([other, other.drop("b")]),
      concat([]),
    ]),
    throws(concat([other, other.cast({ b: "int32" })]), "DTypeError", '"b"'),
  ),
  fixed(
    "errors/aggregate/not-reduced",
    "group.aggregate",
    throws(other.groupBy("a").aggregate(col("b").add(1)), "ShapeError"),
  ),
  fixed(
    "errors/value-error/arguments",
    "error.arguments",
    ...refused("ValueError", [
      frame.sort("a", { descending: true } as never),
      frame.sort("a", { nullsPosition: "middle" as never }),
      frame.sort(["a", "s"], { ascending: [true] }),
      frame.sort("a").sliceRows(0, 1, 0),
      frame.sort("a").sliceRows(0, 1, 0n as never),
      frame.sort("a").head(1.5),
      frame.join(other, { how: "sideways" as never, on: "a" }),
      frame.join(other, {}),
      frame.join(other, { leftOn: ["a", "s"], rightOn: "b" }),
      frame.groupBy(),
      frame.select(1 as never),
      a.add(undefined as never),
      a.sum({ skipnulls: false } as never),
      a.std({ correction: -1 }),
      a.isIn("text"),
      col(1 as never),
      frame.groupBy(a as never),
      frame.pipe(1 as never),
      backend.observe(1 as never),
      lit(300, "int8"),
    ]),
  ),
  fixed(
    "errors/value-error/too-many-arguments",
    "error.argument-count",
    throws(loose(col)("a", "s"), "ValueError", "col(name)"),
    throws(loose(a).filter!(a.gt(1), a.lt(4)), "ValueError", "filter(mask)"),
    throws(loose(a).cumulativeSum!({ reverse: true }), "ValueError", "cumulativeSum()"),
    throws(loose(s.str).toDate!("%Y-%d-%m"), "ValueError", "str.toDate()"),
    throws(loose(a).add!(1, 2), "ValueError", "add(other)"),
    throws(loose(frame).head!(1, 2), "ValueError", "head(count?)"),
    throws(loose(frame.groupBy("s")).size!("n"), "ValueError", "size()"),
    throws(loose(when)(p, 1, 2), "ValueError", "when(condition, value)"),
    after([surplus], throws(awaited(surplus), "ValueError", "collect()")),
  ),
  fixed(
    "errors/value-error/too-few-arguments",
    "error.argument-count",
    throws(loose(a).isBetween!(1), "ValueError", "isBetween", "upper"),
    throws(loose(when)(p), "ValueError", "when", "value"),
    throws(loose(a).cast!(), "DTypeError", "cast(dtype)"),
  ),
  fixed(
    "errors/arguments/passed-by-a-loop",
    "error.argument-count",
    gives(frame.select(names.map(col)).columnNames, ["s", "a"]),
    gives(frame.select(js.Array.from(names, col)).columnNames, ["s", "a"]),
    gives(variable("values", [1, null]).map(api.isNull), [false, true]),
    gives(loose(col)("a", undefined).outputName, "a"),
  ),
  fixed(
    "errors/when/dtypes-do-not-mix",
    { clause: "math.when", extension: "math" },
    ...refused(
      "DTypeError",
      [when(a, 1).otherwise(2), when(p, 1).otherwise("x")].map((expression) =>
        frame.select(expression),
      ),
    ),
  ),
  fixed(
    "errors/when/no-otherwise",
    { clause: "math.when", extension: "math" },
    throws(frame.select(when(p, 1) as never), "ValueError", "otherwise"),
  ),
  fixed(
    "errors/over/length-changes",
    { clause: "window.over", extension: "windows" },
    throws(frame.select(a.filter(p).over("s")), "ShapeError"),
  ),
  fixed(
    "errors/regex/outside-the-subset",
    { clause: "string.regex", extension: "strings" },
    ...refused(
      "ValueError",
      ["(?=a)", "(a)\\1", "(?i)a", "\\b", "(a*)*", "a{1001}", "[", "(", "a**", "\\p{L}"].map(
        (pattern) => s.str.contains(pattern, { regex: true }),
      ),
    ),
  ),
  fixed(
    "errors/replace/pattern-matches-nothing",
    { clause: "string.replace", extension: "strings" },
    ...refused("ValueError", [
      s.str.replace("", "x"),
      s.str.replaceAll("a*", "x", { regex: true }),
    ]),
  ),
];
