import { reference } from "@isoframe/reference";
import { col, concat, INTERCHANGE } from "@isoframe/standard";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import * as aq from "arquero";
import * as dfd from "danfojs";
import pl from "nodejs-polars";
import { expect, it } from "vitest";
import { fromNative } from "../src/index.ts";
import { loadAdapter } from "../src/load-adapter.ts";

const columns = { a: [1.5, 2.5] };
const collected = await reference.fromColumns(columns).collect();

it.each([
  ["an Arquero table", aq.table(columns), "arquero"],
  ["a Danfo.js frame", new dfd.DataFrame(columns), "danfo"],
  ["a Polars frame", pl.DataFrame(columns), "polars"],
  ["a lazy Polars frame", pl.DataFrame(columns).lazy(), "polars"],
  ["an Arrow table", tableFromArrays(columns), "arrow"],
  ["IPC bytes", tableToIPC(tableFromArrays(columns)), "reference"],
  ["a producer", { [INTERCHANGE]: () => collected[INTERCHANGE]() }, "reference"],
  ["a frame", collected, "reference"],
  ["an array of rows", [{ a: 1.5 }, { a: 2.5 }], "reference"],
  ["an object of columns", columns, "reference"],
  ["a Map of columns", new Map(Object.entries(columns)), "reference"],
])("recognises %s", async (_, native, backend) => {
  const frame = await fromNative(native, { schema: { a: "float32" } });
  expect([frame.backend.name, frame.schema]).toEqual([backend, { a: "float32" }]);
  expect((await frame.select(col("a").sum()).collect()).toRows()).toEqual([{ a: 4 }]);
  await expect(
    fromNative(native, { schema: { a: "int32" } }).then((whole) => whole.collect()),
  ).rejects.toMatchObject({ name: "ValueError" });
});

it.each([[null], ["a.csv"], [Promise.resolve([])], [new Date()]])(
  "says what it takes when given %s",
  async (value) => {
    await expect(fromNative(value)).rejects.toThrow(/does not recognise .* as a table[^]*Arquero/);
  },
);

it("turns a missing library into its install command, and hides no other error", async () => {
  const missing = (name) =>
    Promise.reject(
      Object.assign(new Error(`Cannot find package '${name}'`), { code: "ERR_MODULE_NOT_FOUND" }),
    );
  await expect(loadAdapter("danfojs", missing("danfojs"))).rejects.toThrow(
    /npm install danfojs[^]*xlsx/,
  );
  await expect(loadAdapter("danfojs", missing("other"))).rejects.toThrow(
    "Cannot find package 'other'",
  );
});

it.each([
  [new (class Sheet {})(), "an instance of Sheet"],
  [new Set([{ a: 1 }]), "an instance of Set"],
  [{ rows: [{ a: 1 }], rowCount: 1 }, 'an object whose "rowCount" is not an array'],
  [tableFromArrays(columns).getChild("a"), "an instance of Vector"],
  [aq.table(columns).toArrow().getChild("a"), "an instance of Column"],
])("refuses by name what is not a table (%#)", async (value, name) => {
  await expect(fromNative(value)).rejects.toThrow(`does not recognise ${name} as a table`);
});

it("takes no series for a table", async () => {
  for (const series of [pl.Series("a", [1]), new dfd.Series([1])])
    await expect(fromNative(series)).rejects.toMatchObject({ name: "ValueError" });
});

it("recognises a Danfo.js frame whose columns hide its methods", async () => {
  const frame = await fromNative(new dfd.DataFrame({ groupby: [1], iloc: [2] }));
  expect((await frame.collect()).toRows()).toEqual([{ groupby: 1, iloc: 2 }]);
});

it("gives a concat the categories of each frame in turn, if each has some", async () => {
  const [first, second] = await Promise.all(
    [
      ["b", "a"],
      ["c", "a"],
    ].map((size) => fromNative(tableFromArrays({ size }))),
  );
  const categoriesOf = (...frames) => concat(frames).col("size").categories();
  expect(categoriesOf(first.head(1), second, first)).toEqual(["b", "a", "c"]);
  expect(categoriesOf(first, second.select(col("size").str.trim()))).toBeNull();
});
