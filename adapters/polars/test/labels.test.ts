import { col, datetime } from "@isoframe/standard";
import { expect, it } from "vitest";
import { polars } from "../src/index.ts";

const frame = polars.fromColumns(
  {
    ...{ i: [3, -7], u: [1, 2], x: [0.5, 2], wild: [1, Infinity], s: ["a", "b"] },
    ...{ flags: [[true], []], utc: [0n, 1n], east: [0n, 1n] },
  },
  { schema: { i: "int32", u: "uint32", utc: datetime("ms"), east: datetime("ms", "Asia/Tokyo") } },
);

async function waysOf(operation, result) {
  const steps = [];
  const stop = polars.observe((execution) => steps.push(...execution.steps));
  await result.collect().finally(stop);
  const records = steps.flatMap((step) => step.operations);
  return records.filter((record) => record.operation === operation).map(({ way }) => way);
}

const [i, u, x, s] = [col("i"), col("u"), col("x"), col("s")];

it.each([
  ["floorDiv", "native", i.floorDiv(2)],
  ["floorDiv", "composed", x.floorDiv(2)],
  ["neg", "native", i.neg()],
  ["neg", "composed", u.neg()],
  ["sqrt", "native", x.sqrt()],
  ["asinh", "corrected", x.asinh()],
  ["acosh", "composed", x.acosh()],
  ["prod", "native", i.prod()],
  ["prod", "corrected", u.prod()],
  ["median", "native", x.median()],
  ["median", "composed", col("wild").median()],
  ["std", "native", x.std({ correction: 0 })],
  ["std", "composed", x.std({ correction: 0.5 })],
  ["cumulativeMax", "native", x.cumulativeMax()],
  ["cumulativeMax", "composed", s.cumulativeMax()],
  ["rollingSum", "corrected", x.rollingSum(2)],
  ["rollingSum", "composed", x.rollingSum(2).over("s")],
  ["strSlice", "native", s.str.slice(1)],
  ["strSlice", "composed", s.str.slice(-1)],
  ["hour", "native", col("utc").dt.hour()],
  ["hour", "composed", col("east").dt.hour()],
  ["cast", "composed", col("utc").cast(datetime("us"))],
  ["listAny", "composed", col("flags").list.any()],
])("reports this %s as %s", async (operation, way, expression) => {
  expect(await waysOf(operation, frame.select({ out: expression }))).toEqual([way]);
});

it.each([
  ["slice", "native", frame.sliceRows(0, 1)],
  ["slice", "composed", frame.sliceRows(0, 2, 2)],
  ["sort", "composed", frame.sort(["i", "x"], { ascending: [true, false] })],
  ["explode", "corrected", frame.explode("flags")],
])("reports this step %s as %s", async (operation, way, result) => {
  expect(new Set(await waysOf(operation, result))).toEqual(new Set([way]));
});
