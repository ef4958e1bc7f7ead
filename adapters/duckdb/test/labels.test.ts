import { col, datetime } from "@isoframe/standard";
import { afterAll, beforeAll, expect, it } from "vitest";
import { duckdb } from "../src/index.ts";

let db, frame;
beforeAll(async () => {
  db = await duckdb();
  const columns = { i: [3, -7], x: [0.5, NaN], s: ["a", "b"], l: [[2, 1], []] };
  const times = { utc: [0n, 1n], east: [0n, 1n] };
  const schema = { i: "int32", utc: datetime("ms"), east: datetime("ms", "+05:45") };
  frame = db.fromColumns({ ...columns, ...times }, { schema });
}, 180_000);
afterAll(() => db.close());

async function waysOf(operation, result) {
  const steps = [];
  const stop = db.observe((execution) => steps.push(...execution.steps));
  await result.collect().finally(stop);
  const records = steps.flatMap((step) => step.operations);
  return records.filter((record) => record.operation === operation).map(({ way }) => way);
}

const [i, x] = [col("i"), col("x")];

it.each([
  ["floorDiv", "corrected", i.floorDiv(2), "//"],
  ["floorDiv", "composed", x.floorDiv(2)],
  ["pow", "native", x.pow(2), "pow("],
  ["pow", "composed", i.cast("int64").pow(2)],
  ["ne", "corrected", x.ne(x), "<>"],
  ["min", "native", i.min(), "min("],
  ["min", "composed", x.min()],
  ["median", "native", i.median(), "median("],
  ["median", "composed", x.median()],
  ["std", "native", i.std(), "stddev_samp("],
  ["std", "composed", x.std()],
  ["prod", "composed", i.prod()],
  ["rank", "native", i.rank({ method: "dense" }), "dense_rank("],
  ["rank", "composed", i.rank({ method: "average" })],
  ["replace", "native", col("s").str.replaceAll("a", "b"), " replace("],
  ["replace", "composed", col("s").str.replace("a", "b")],
  ["hour", "native", col("utc").dt.hour(), "hour("],
  ["hour", "composed", col("east").dt.hour()],
  ["cast", "native", col("utc").cast("date"), "AS DATE"],
  ["cast", "composed", col("utc").cast(datetime("us"))],
  ["listMinBy", "composed", col("l").list.minBy((item) => item)],
])("reports this %s as %s", async (operation, way, expression, ownCall = "") => {
  const result = frame.select({ out: expression });
  expect(await waysOf(operation, result)).toEqual([way]);
  expect(result.explain()).toContain(ownCall);
});

it("reports a slice as native only where it is a LIMIT", async () => {
  expect(await waysOf("slice", frame.head(1))).toEqual(["native"]);
  expect(await waysOf("slice", frame.tail(1))).toEqual(["composed"]);
});
