import { col } from "@isoframe/standard";
import * as aq from "arquero";
import manifest from "arquero/package.json" with { type: "json" };
import { expect, it } from "vitest";
import { backendFor } from "../src/for-table.ts";

it("computes with the library of a table, and is the backend that the entry gives later", async () => {
  class Prices extends aq.ColumnTable {
    constructor(columns) {
      super(columns);
    }
  }
  const table = new Prices({ x: [1, 3, 2] });
  const backend = await backendFor(table);
  expect(backend.libraryVersion).toBe(manifest.version);
  const x = col("x");
  const frame = backend
    .fromNative(table)
    .sort("x", { ascending: false })
    .assign({
      total: x.cumulativeSum(),
      pair: x.rollingSum(2),
      text: x.cast("string").cast("int64"),
    })
    .filter(x.lt(3));
  expect(frame.explain()).not.toContain("emulated");
  expect((await frame.toNative()).objects()).toEqual([
    { x: 2, total: 5, pair: 5, text: 2n },
    { x: 1, total: 6, pair: 3, text: 1n },
  ]);
  expect((await import("../src/index.ts")).arquero).toBe(backend);
});
