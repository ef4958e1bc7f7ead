import {
  coalesce,
  col,
  concat,
  iterate,
  LimitError,
  list,
  lit,
  ShapeError,
  struct,
  ValueError,
  when,
} from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { reference } from "../src/index.ts";

const rows = [
  { id: 0, xs: [3, null, 1], at: { x: 1, tags: ["a", "b"] } },
  { id: 1, xs: [], at: null },
  { id: 2, xs: null, at: { x: null, tags: null } },
  { id: 3, xs: [2, NaN, 2, 5], at: { x: 4, tags: ["c"] } },
];
const frame = reference.fromRows(rows);
const xs = col("xs");

const rowsOf = async (result) => (await result.collect()).toRows();
const valuesOf = async (expression, from = frame) =>
  (await rowsOf(from.select({ value: expression }))).map(({ value }) => value);

describe("steps", () => {
  it("carry nested columns through filter, sort and concat", async () => {
    const sorted = frame.filter(col("id").gt(0)).sort("id", { ascending: false });
    expect(await rowsOf(concat([sorted, frame]))).toEqual([rows[3], rows[2], rows[1], ...rows]);
  });

  it("give null lists and structs to rows that a join does not match", async () => {
    const joined = reference.fromColumns({ id: [3, 9] }).join(frame, { on: "id", how: "left" });
    expect(await rowsOf(joined.sort("id"))).toEqual([rows[3], { id: 9, xs: null, at: null }]);
  });

  it("explode in order, without empty and null lists", async () => {
    const exploded = await frame.explode("xs").collect();
    expect(exploded.toRows()).toEqual(
      rows.flatMap((row) => (row.xs ?? []).map((x) => ({ ...row, xs: x }))),
    );
  });
});

describe("functions", () => {
  it.each([
    ["len", xs.list.len(), [3, 0, null, 4]],
    ["sum", xs.list.sum(), [4, 0, null, NaN]],
    ["min", xs.list.min(), [1, null, null, NaN]],
    ["mean", xs.list.mean(), [2, null, null, NaN]],
    ["any", xs.gt(4).list.any(), [false, false, null, true]],
    ["all", xs.gt(0).list.all(), [true, true, null, false]],
    ["get from the end", xs.list.get(-1), [1, null, null, 5]],
    ["get by a column", xs.list.get(col("id")), [3, null, null, 5]],
    ["a field of a null struct", col("at").field("tags"), [["a", "b"], null, null, ["c"]]],
    ["a row's value within lists", xs.add(col("id")), [[3, null, 1], [], null, [5, NaN, 5, 8]]],
    ["lists that move together", xs.add(xs.mul(2)), [[9, null, 3], [], null, [6, NaN, 6, 15]]],
    ["positions", xs.list.map((_, at) => at), [[0, 1, 2], [], null, [0, 1, 2, 3]]],
    ["filter", xs.list.filter((x) => x.gt(2)), [[3], [], null, [5]]],
    [
      "sortBy",
      xs.list.sortBy((x) => x, { ascending: false }),
      [[3, 1, null], [], null, [NaN, 5, 2, 2]],
    ],
    ["minBy", xs.list.minBy((x) => x), [1, null, null, 2]],
    ["maxBy", xs.list.maxBy((x) => x), [3, null, null, NaN]],
    [
      "maxBy text",
      col("at")
        .field("tags")
        .list.maxBy((tag) => tag),
      ["b", null, null, "c"],
    ],
    ["maxBy a tie", xs.list.maxBy(() => lit(1n)), [3, null, null, 2]],
    ["concat", xs.list.concat(list([col("id")])), [[3, null, 1, 0], [1], null, [2, NaN, 2, 5, 3]]],
    ["when", when(col("id").lt(2), xs).otherwise(lit([7])), [[3, null, 1], [], [7], [7]]],
    ["coalesce", coalesce(xs, lit([7])), [[3, null, 1], [], [7], [2, NaN, 2, 5]]],
    [
      "fold",
      xs.list.fold(0, (total, x) => total.mul(10).add(x.fillNaN(0).fillNull(col("id")))),
      [301, 0, null, 2025],
    ],
    [
      "iterate",
      iterate(col("id"), (n) => n.mul(2), { while: (n) => n.lt(5), maxSteps: 2 }),
      [0, 4, 8, 6],
    ],
    [
      "a constant list",
      lit([1, 2])
        .list.map((x) => x.mul(col("id")))
        .list.sum(),
      [0, 3, 6, 9],
    ],
    ["struct", struct({ n: xs.list.len(), k: lit(1) }), [3, 0, null, 4].map((n) => ({ n, k: 1 }))],
  ])("%s", async (_, expression, expected) => {
    expect(await valuesOf(expression)).toEqual(expected);
    expect(await valuesOf(expression, frame.tail(1))).toEqual(expected.slice(3));
    expect(await valuesOf(expression, frame.sliceRows(1, 3))).toEqual(expected.slice(1, 3));
    expect(await valuesOf(expression, frame.head(0))).toEqual([]);
  });

  it("gives each callback its own iterator", async () => {
    const pairs = xs.list.map((a) => xs.list.map((b) => a.mul(10).add(b)));
    expect(await valuesOf(pairs, reference.fromColumns({ xs: [[1, 2], [3]] }))).toEqual([
      [
        [11, 12],
        [21, 22],
      ],
      [[33]],
    ]);
  });

  it("lists combinations in order of position", async () => {
    const digits = xs.list.combinations(3, (a, b, c) => a.mul(100).add(b.mul(10)).add(c));
    expect(
      await valuesOf(
        digits,
        reference.fromColumns({
          xs: [
            [1, 2],
            [1, 2, 3, 4, 5],
          ],
        }),
      ),
    ).toEqual([[], [123, 124, 125, 134, 135, 145, 234, 235, 245, 345]]);
  });

  it("refuses more combinations than offsets can count", async () => {
    const long = reference.fromColumns({ xs: [Array.from({ length: 3000 }, (_, at) => at)] });
    await expect(valuesOf(xs.list.combinations(3), long)).rejects.toThrow(LimitError);
  });

  it("looks into a long list from each of its elements without copying it", async () => {
    const length = 100_000;
    const long = reference.fromColumns({ xs: [Array.from({ length }, (_, at) => at), [0]] });
    const total = xs.list.map((x) => xs.list.get(x).add(xs.list.len())).list.sum();
    expect(await valuesOf(total, long)).toEqual([(length * (length - 1)) / 2 + length ** 2, 1]);
  });

  it("reduces a long list once, though each of its elements asks", async () => {
    const long = reference.fromColumns({ xs: [new Array(2 ** 17).fill(3), [5]] });
    const shares = xs.list.map((x) => x.div(xs.list.sum())).list.sum();
    expect(await valuesOf(shares, long)).toEqual([1, 1]);
  });

  it("raises no error from the row of elements that a filter dropped", async () => {
    const mixed = reference.fromColumns({ xs: [[1], [2, 3], [4]], text: ["none", "10", "20"] });
    const sums = xs.list.filter((x) => x.gt(1)).list.map((x) => x.add(col("text").cast("float64")));
    expect(await valuesOf(sums, mixed)).toEqual([[], [12, 13], [24]]);
  });

  it("agrees with loops over more rows than one block holds", async () => {
    const many = Array.from({ length: 50_003 }, (_, id) => ({
      id,
      xs:
        id % 11 === 0
          ? null
          : Array.from({ length: id % 4 }, (_, at) =>
              (id + at) % 7 === 0 ? null : { v: id + at },
            ),
    }));
    const weighted = xs.list.map((a) =>
      xs.list.map((b) => a.field("v").mul(2).sub(b.field("v")).add(col("id").mod(3))).list.max(),
    );
    const expected = many.map(
      (row) =>
        row.xs?.map(
          (a) => a && 2 * a.v - Math.min(...row.xs.map((b) => b?.v ?? Infinity)) + (row.id % 3),
        ) ?? null,
    );
    const sums = expected.map((values) => values?.reduce((sum, value) => sum + value, 0) ?? null);
    const long = reference.fromRows(many);
    expect(await valuesOf(weighted, long)).toEqual(expected);
    expect(await valuesOf(weighted.list.sum(), long)).toEqual(sums);
    expect(await valuesOf(weighted.list.sum(), long.sort("id", { ascending: false }))).toEqual(
      sums.toReversed(),
    );
  });

  it("runs a callback of thousands of operations", async () => {
    const raised = xs.list.map((x) => Array.from({ length: 9000 }).reduce((sum) => sum.add(1), x));
    expect(await valuesOf(raised, frame.head(1))).toEqual([[9003, null, 9001]]);
  });

  it("carries a nested state through the longest loop", async () => {
    const step = (state) =>
      when(
        col("id").gt(0),
        struct({ n: state.field("n").add(1), xs: state.field("xs") }),
      ).otherwise(state);
    const last = iterate(struct({ n: lit(0), xs }), step, { maxSteps: 10_000 });
    expect(await valuesOf(last)).toEqual(
      rows.map((row) => ({ n: row.id > 0 ? 10_000 : 0, xs: row.xs })),
    );
  });
});

describe("fromNative", () => {
  const dtype = list("int32");
  const elements = { dtype: "int32", length: 4, values: Int32Array.of(1, 2, 3, 4), validity: null };
  const native = (offsets, changes = {}) => ({
    fields: [{ name: "xs", dtype }],
    columns: [
      {
        dtype,
        length: 2,
        values: Int32Array.from(offsets),
        validity: null,
        children: [elements],
        ...changes,
      },
    ],
    length: 2,
  });

  it("takes offsets that cover only some of the elements", async () => {
    expect(await valuesOf(xs.add(1), reference.fromNative(native([1, 2, 3])))).toEqual([[3], [4]]);
  });

  it.each([
    ["falling offsets", native([0, 3, 2]), ValueError],
    ["negative offsets", native([-1, 1, 2]), ValueError],
    ["offsets beyond the elements", native([0, 1, 5]), ValueError],
    ["a null list with elements", native([0, 1, 2], { validity: Uint8Array.of(1) }), ValueError],
    ["too few offsets", native([0, 1]), ShapeError],
    ["no children", native([0, 1, 2], { children: undefined }), ShapeError],
    [
      "a child of the wrong length",
      native([0, 1, 2], { children: [{ ...elements, length: 9 }] }),
      ShapeError,
    ],
  ])("refuses %s", (_, table, error) => {
    expect(() => reference.fromNative(table)).toThrow(error);
  });
});
