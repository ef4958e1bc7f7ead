/** Arrow columns that Arquero itself reads wrongly. */
import { col } from "@isoframe/standard";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import { expect, it } from "vitest";
import { arquero } from "../src/index.ts";

const tableOf = (x) => arrow.tableFromArrays({ x });

it.each([
  ["a sliced dictionary with nulls", tableOf(["c", null, "a"]).slice(1), [null, "a"]],
  [
    "batches with their own dictionaries",
    tableOf(["a", "b"]).concat(tableOf(["c"])),
    ["a", "b", "c"],
  ],
  ["integers and then floats", tableOf(Int32Array.of(1)).concat(tableOf([2.5])), [1, 2.5]],
  [
    "integers and then bools",
    tableOf(Int32Array.of(7)).concat(tableOf([false, true])),
    [7, false, true],
  ],
])("gives the true values of %s", async (_, table, values) => {
  const frame = arquero.fromNative(aq.fromArrow(table));
  for (const [one, expected] of [
    [frame, values],
    [frame.filter(col("x").isNull().not()), values.filter((value) => value !== null)],
    [frame.tail(values.length - 1), values.slice(1)],
  ]) {
    const rows = expected.map((x) => ({ x }));
    expect((await one.collect()).toRows()).toEqual(rows);
    expect((await one.toNative()).objects()).toEqual(rows);
  }
});
