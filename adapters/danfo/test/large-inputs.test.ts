import { reference } from "@isoframe/reference";
import { col, concat, len } from "@isoframe/standard";
import { expect, it } from "vitest";
import { danfo } from "../src/index.ts";

const rows = Array.from({ length: 140_000 }, (_, row) => row);
const columns = {
  id: rows,
  k: rows.map((row) => `key-${(row * 7919) % 20_011}`),
  x: rows.map((row) => (row % 11 === 0 ? null : (row * 31) % 1000)),
};

// Each of these overflows the stack, or takes quadratic time, by the library's most obvious route.
it.each([
  ["concat", (df) => concat([df, df]).select(len(), col("x").sum())],
  ["a sort", (df) => df.sort(["x", "k"]).sliceRows(0, null, 997)],
  ["a group-by", (df) => df.groupBy("k").aggregate(col("x").mean()).sort("k").head(50)],
  [
    "an outer join",
    (df) =>
      df
        .select("id")
        .join(df.select(col("id").add(10), "x"), { how: "outer", on: "id" })
        .select(len(), col("x").count(), col("id").sum()),
  ],
])("runs %s of many rows in the library", async (_, program) => {
  const emulated = [];
  const stop = danfo.observe(({ steps }) =>
    emulated.push(...steps.filter((step) => step.emulated)),
  );
  const [found, expected] = await Promise.all(
    [danfo, reference].map((backend) => program(backend.fromColumns(columns)).collect()),
  );
  stop();
  expect(found.toColumns()).toEqual(expected.toColumns());
  expect(emulated).toEqual([]);
});

it("runs a plan of nearly 10,000 steps", async () => {
  let frame = danfo.fromColumns({ a: [0, null] });
  for (let step = 0; step < 9_990; step++) frame = frame.assign(col("a").add(1));
  expect((await frame.collect()).toColumns()).toEqual({ a: [9_990, null] });
});
