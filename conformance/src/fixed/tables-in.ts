/** Tables that come from elsewhere: columns with no type, NaN as a mark, and categories. */
import { datetime, type DataFrame } from "@isoframe/standard";
import { gives, holds, throws } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { api, awaited, backend, col, concat, table, variable, when } from "./stand-ins.ts";

const blank = (): DataFrame => table({ id: [1, 2], note: [null, null] });
const note = col("note");
const nulls = { note: [null, null] };

function native(frame: DataFrame): unknown {
  return variable("native", awaited(frame.toNative()));
}

export const tablesInTests = [
  fixed(
    "values/untyped/takes-the-dtype-of-an-operand",
    "values.untyped",
    gives(blank().schema, { id: "float64", note: "float64" }),
    holds(blank().filter(note.eq("a")), { id: [], note: [] }),
    holds(table({ note: [] }).filter(note.isIn(["a", "b"])), { note: [] }),
    holds(blank().select(note.fillNull("none")), { note: ["none", "none"] }),
    holds(blank().select(note.lt(new Date(0))), nulls),
    holds(blank().filter(note), { id: [], note: [] }),
    holds(blank().select(note.or(true)), { note: [true, true] }),
    holds(blank().select(note.dt.year()), nulls),
    gives(blank().select(note.cast(datetime("us"))).schema, { note: datetime("us") }),
  ),
  fixed(
    "values/untyped/stays-float64-where-that-fits",
    "values.untyped",
    gives(blank().select(note.add(1)).schema, { note: "float64" }),
    holds(blank().select(note.sum()), { note: [0] }),
    gives(blank().filter(note.eq("a")).schema, { id: "float64", note: "float64" }),
  ),
  fixed(
    "values/untyped/lasts-while-no-value-can-appear",
    "values.untyped",
    holds(blank().sort("id").rename({ note: "text" }).select(col("text").eq("a")), {
      text: [null, null],
    }),
    holds(blank().groupBy("id").aggregate(note.max()).select(note.eq("a")), nulls),
    holds(awaited(blank().collect()).select(note.eq("a")), nulls),
    throws(blank().select(note.fillNull(0).eq("a")), "DTypeError"),
    throws(blank().assign(note.fillNull(0)).filter(note.eq("a")), "DTypeError"),
    throws(concat([blank(), table({ id: [3], note: [1] })]).filter(note.eq("a")), "DTypeError"),
  ),
  fixed(
    "values/untyped/not-where-a-dtype-is-stated",
    "values.untyped",
    throws(table({ note: [null] }, { note: "float64" }).filter(note.eq("a")), "DTypeError"),
    throws(table({ note: new Float64Array(0) }).filter(note.eq("a")), "DTypeError"),
    throws(blank().cast({ note: "float64" }).filter(note.eq("a")), "DTypeError"),
  ),
  fixed(
    "values/untyped/takes-the-dtype-of-the-other-frame",
    "values.untyped",
    holds(concat([backend.fromRows([{ note: null }]), table({ note: ["x"] })]), {
      note: [null, "x"],
    }),
    holds(concat([table({ note: ["x"] }), table({ note: [1] }).assign({ note: api.lit(null) })]), {
      note: ["x", null],
    }),
    gives(concat([table({ note: Int8Array.of(1) }), table({ note: [] })]).schema, { note: "int8" }),
    holds(blank().join(table({ note: ["x"], n: [1] }), { how: "outer", on: "note" }), {
      id: [1, 2, null],
      note: [null, null, "x"],
      n: [null, null, 1],
    }),
  ),
  fixed(
    "values/untyped/as-text",
    { clause: "values.untyped", extension: "strings" },
    holds(blank().select(note.str.toUpperCase()), nulls),
    holds(blank().filter(note.str.contains("a")), { id: [], note: [] }),
  ),
  fixed(
    "values/untyped/as-condition-and-choice",
    { clause: "values.untyped", extension: "math" },
    holds(blank().select({ note: when(note, note).otherwise("x") }), { note: ["x", "x"] }),
    holds(blank().select(api.coalesce(note, api.lit("x"))), { note: ["x", "x"] }),
  ),
  fixed(
    "values/untyped/as-list-or-struct",
    { clause: "values.untyped", extension: "nested" },
    holds(blank().select(note.list.len()), nulls),
    holds(blank().select(note.field("name").eq("a")), nulls),
    holds(blank().select(note.fillNull(["x"])), { note: [["x"], ["x"]] }),
    holds(blank().explode("note"), { id: [], note: [] }),
    holds(concat([table({ note: [null] }), table({ note: [["x"]] })]), { note: [null, ["x"]] }),
  ),
  fixed(
    "values/from-native/nan-as-null",
    "native.nan-as-null",
    holds(backend.fromNative(native(table({ a: [1.5, NaN, null] })), { nanAsNull: true }), {
      a: [1.5, null, null],
    }),
    holds(backend.fromNative(native(table({ a: [1.5, NaN] }))), { a: [1.5, NaN] }),
    holds(
      backend.fromNative(native(table({ a: [1, NaN] })), {
        nanAsNull: true,
        schema: { a: "int8" },
      }),
      { a: [1, null] },
    ),
  ),
  fixed(
    "values/categories/of-plain-columns",
    "native.categories",
    gives(
      table({ a: ["x"] })
        .col("a")
        .categories(),
      null,
    ),
  ),
];
