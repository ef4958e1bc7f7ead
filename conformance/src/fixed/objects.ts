/** Frames, expressions, columns and scalars as JavaScript objects. */
import {
  type Expectation,
  gives,
  holds,
  holdsInOrder,
  meets,
  throws,
  valueWhere,
} from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, js, len, lit, table, variable } from "./stand-ins.ts";

const [a, b] = [col("a"), col("b")];
const frame = table({ a: [1, 3], b: [2, 2] });
const column = variable("column", frame.col("a"));
const scalar = variable("scalar", column.max());
const nullScalar = table({ a: [null] })
  .col("a")
  .max();
const derived = variable(
  "derived",
  frame
    .assign({ p: a.gt(1), n: len() })
    .groupBy("p")
    .aggregate(col("n").sum(), a.mean()),
);
const integerPair = variable("pair", table({ a: [-7] }, { a: "int32" }).divmod(2));
const floatPair = variable("pair", a.divmod(-2));
const keyed = awaited(table({ k: [NaN, null, 1, NaN], a: [1, 2, 3, 4] }).collect());
const twelveRows = table(
  { mass: Array.from({ length: 12 }, (_, row) => 100 + row) },
  { mass: "int16" },
);

function textWith(present: readonly string[], absent: readonly string[]): Expectation {
  return valueWhere(
    `text with ${present.join(", ")}, and without ${absent.join(", ")}`,
    (text) =>
      present.every((part) => String(text).includes(part)) &&
      !absent.some((part) => String(text).includes(part)),
  );
}

export const objectTests = [
  fixed(
    "frames/select/forms",
    "frame.select",
    holds(frame.select(["b"], a.neg(), { c: "a", d: a.add(b) }), {
      b: [2, 2],
      a: [-1, -3],
      c: [1, 3],
      d: [3, 5],
    }),
    holds(table({ a: ["b"], b: ["c"] }).select({ copy: "b", test: a.eq("b") }), {
      copy: ["c"],
      test: [true],
    }),
  ),
  fixed(
    "frames/assign/sees-the-input",
    "frame.assign",
    holds(frame.assign({ c: a, a: b, b: a.add(10) }), { a: [2, 2], b: [11, 13], c: [1, 3] }),
    holds(frame.assign(a.add(1)).assign(a.mul(10)), { a: [20, 40], b: [2, 2] }),
  ),
  fixed(
    "frames/drop/keeps-the-rest",
    "frame.drop",
    holds(table({ a: [1], b: [2], c: [3], d: [4] }).drop("b", ["d"]), { a: [1], c: [3] }),
  ),
  fixed(
    "frames/rename/swaps",
    "frame.rename",
    holds(frame.rename({ a: "b", b: "a" }), { b: [1, 3], a: [2, 2] }),
    holds(frame.rename({ a: "b", b: "a" }).filter(b.gt(2)), { b: [3], a: [2] }),
  ),
  fixed(
    "frames/schema/before-and-after",
    "frame.schema",
    gives(derived.schema, { p: "bool", n: "int64", a: "float64" }),
    gives(awaited(derived.collect()).schema, { p: "bool", n: "int64", a: "float64" }),
    gives(awaited(derived.collect()).shape, [2, 3]),
  ),
  fixed(
    "frames/select/no-columns",
    "frame.no-columns",
    ...[frame.select(), frame.drop("a", "b"), backend.fromColumns({})].map((none) =>
      gives(awaited(none.collect()).shape, [0, 0]),
    ),
    holds(frame.select().select(len()), { len: [0] }),
  ),
  fixed(
    "rows/tail/of-no-rows",
    { clause: "reshape.tail", extension: "reshape" },
    ...[0, 0n].map((none) => holds(frame.sort("a").tail(none as number), { a: [], b: [] })),
  ),
  fixed(
    "frames/pipe/passes-arguments",
    "frame.pipe",
    holds(
      frame.pipe((piped, name) => piped.select(name), "b"),
      { b: [2, 2] },
    ),
  ),
  fixed(
    "frames/to-string/table-or-schema",
    "frame.display",
    meets(
      js.String(awaited(twelveRows.sort("mass").collect())),
      textWith(["12 rows", "mass", "int16", "100", "104", "107", "111"], ["105", "106"]),
    ),
    meets(js.String(twelveRows), textWith(["mass", "int16"], ["100"])),
  ),
  fixed(
    "frames/iteration/refused",
    "frame.not-iterable",
    throws(js.Array.from(frame), "DTypeError", "iterColumns"),
    throws(js.Array.from(awaited(frame.collect())), "DTypeError"),
    throws(js.Array.from(column), "DTypeError", "toValues"),
  ),
  fixed(
    "frames/expressions/names",
    "expr.names",
    gives(lit(1).sub(b).add(a).mul(b).outputName, "b"),
    gives(lit(1).sub(b).add(a).mul(b).rename("c").rootNames, ["b", "a"]),
    gives(
      [a.rename("c").add(b).outputName, len().add(1).outputName, lit(1).outputName],
      ["c", "len", "literal"],
    ),
    gives(frame.select(len().add(b), column.rename("c")).columnNames, ["b", "c"]),
  ),
  fixed(
    "frames/expressions/callbacks",
    "expr.callback",
    holds(
      frame.filter((c) => c.a!.gt(1)).select((c) => c.a!.add(c.b!), { d: (c) => c.b! }),
      { a: [5], d: [2] },
    ),
    holdsInOrder(frame.sort((c) => c.a!.neg()).drop("b"), { a: [3, 1] }),
    holds(
      frame.groupBy("b").aggregate((c) => c.a!.sum()),
      { b: [2], a: [4] },
    ),
    throws(frame.filter((() => true) as never), "DTypeError"),
  ),
  fixed(
    "columns/collect/lazy-then-collected",
    "column.lazy",
    gives([column.gt(2).name, column.gt(2).dtype], ["a", "bool"]),
    gives(awaited(column.mul(2).sort().collect()).toValues(), [2, 6]),
    gives(awaited(column.filter(column.gt(1)).collect()).length, 1),
    gives(awaited(column.collect()).parentDataFrame, null),
  ),
  fixed(
    "columns/column-from/free-standing",
    { clause: "column.free", level: 1 },
    gives(backend.columnFrom([1n, null]).toValues({ exact: true }), [1n, null]),
    gives(backend.columnFrom([1]).name, ""),
    gives(backend.columnFrom([1]).parentDataFrame, null),
    gives(
      backend.fromColumns({ a: backend.columnFrom([1], { dtype: "int8", name: "b" }) }).schema,
      { a: "int8" },
    ),
    gives(awaited(backend.columnFrom([2, 1]).mul(3).collect()).toValues(), [6, 3]),
  ),
  fixed(
    "scalars/value/stay-lazy",
    "scalar.value",
    gives(awaited(scalar.sub(column.min()).pow(3).value()), 8),
    gives(awaited(lit(1).sub(scalar).value()), -2),
    gives(scalar.gt(1).dtype, "bool"),
    gives(awaited(nullScalar.add(1).value()), null),
    gives(awaited(nullScalar.fillNull(7).value()), 7),
  ),
  fixed(
    "scalars/bool/as-conditions",
    "scalar.bool",
    gives(awaited(scalar.gt(2).bool()), true),
    gives(awaited(scalar.gt(3).bool()), false),
    throws(awaited(nullScalar.gt(0).bool()), "ValueError"),
    throws(awaited(scalar.bool()), "DTypeError"),
  ),
  fixed(
    "scalars/operators/no-coercion",
    "scalar.no-coercion",
    throws(js.Number(scalar), "DTypeError", "value()"),
    ...[js.String(scalar), js.Number(column), js.Number(a)].map((coerced) =>
      throws(coerced, "DTypeError"),
    ),
    ...[frame, awaited(frame.collect()), column, scalar, a].map((lazy) =>
      gives(js.Reflect.has(lazy, "then"), false),
    ),
  ),
  fixed(
    "arithmetic/divmod/of-expressions-and-frames",
    "arithmetic.divmod",
    holds(table({ a: [7.5] }).select({ q: floatPair[0], r: floatPair[1] }), { q: [-4], r: [-0.5] }),
    holds(integerPair[0], { a: [-4] }),
    holds(integerPair[1], { a: [1] }),
  ),
  fixed(
    "rows/iter-rows/each-row",
    { clause: "rows.iterate", level: 2 },
    gives(js.Array.from(awaited(frame.collect()).iterRows()), [
      { a: 1, b: 2 },
      { a: 3, b: 2 },
    ]),
    gives(js.Array.from(awaited(table({ a: [1n, null] }).collect()).iterRows({ exact: true })), [
      { a: 1n },
      { a: null },
    ]),
  ),
  fixed(
    "groups/iterate/each-group",
    { clause: "group.iterate", level: 2 },
    gives(
      js.Array.from(keyed.groupBy("k"), (group) => [group[0], group[1].col("a").toValues()]),
      [
        [{ k: NaN }, [1, 4]],
        [{ k: null }, [2]],
        [{ k: 1 }, [3]],
      ],
    ),
    holds(js.Array.from(keyed.groupBy("k"))[0]![1].select(a.sum()), { a: [5] }),
    throws(js.Array.from(frame.groupBy("a")), "UnsupportedError", "collect"),
  ),
  fixed(
    "groups/iterate/key-beyond-a-double",
    { clause: "group.iterate", level: 2 },
    gives(
      js.Array.from(
        awaited(table({ k: [2n ** 53n + 1n] }).collect()).groupBy("k"),
        (group) => group[0],
      ),
      [{ k: 2n ** 53n + 1n }],
    ),
  ),
  fixed(
    "keys/is-in/any-iterable",
    "keys.is-in",
    holds(frame.select(a.isIn(new js.Map([[3, "x"]]).keys())), { a: [false, true] }),
  ),
  fixed(
    "keys/is-in/numbers-the-column-cannot-hold",
    "keys.is-in",
    holds(table({ a: [2n ** 53n + 1n] }).select(a.isIn([0.5, 2n ** 53n])), { a: [false] }),
    holds(table({ a: [1n] }, { a: "uint64" }).select(a.isIn([-1, 1])), { a: [true] }),
  ),
];
