import { col, concat } from "@isoframe/standard";
import { expect, it } from "vitest";
import { danfo } from "../src/index.ts";

const [a, k, text] = [col("a"), col("k"), col("text")];
const df = danfo.fromColumns({ k: [1, 2, 1], a: [1.5, 2.5, 4], text: ["x", "y", "z"] });
const other = danfo.fromColumns({ k: [1, 2], b: [5, 6] });

async function waysOf(operation: string, frame): Promise<string[]> {
  const ways = new Set<string>();
  const stop = danfo.observe(({ steps }) => {
    for (const record of steps.flatMap((step) => step.operations))
      if (record.operation === operation) ways.add(record.way);
  });
  await frame.collect().finally(stop);
  return [...ways];
}

it.each([
  ["add", "native", df.select(a.add(1))],
  ["neg", "composed", df.select(a.neg())],
  ["ceil", "composed", df.select(a.ceil())],
  ["round", "corrected", df.select(a.round())],
  ["coalesce", "native", df.select(a.fillNull(0))],
  ["coalesce", "composed", df.select(a.fillNull(k))],
  ["contains", "native", df.select(text.str.contains("x"))],
  ["contains", "composed", df.select(text.str.contains("x+", { regex: true }))],
  ["std", "native", df.select(a.std())],
  ["std", "composed", df.select(a.std({ correction: 0 }))],
  ["prod", "composed", df.select(a.prod())],
  ["sum", "native", df.groupBy("k").aggregate(a.sum())],
  ["median", "composed", df.groupBy("k").aggregate(a.median())],
  ["cumulativeSum", "native", df.select(a.cumulativeSum())],
  ["cumulativeSum", "composed", df.select(a.cumulativeSum().over("k"))],
  ["shift", "composed", df.select(a.shift())],
  ["sort", "composed", df.sort("a")],
  ["filter", "composed", df.filter(a.gt(2))],
  ["join", "native", df.join(other, { on: "k", how: "left" })],
  ["join", "composed", df.join(other, { on: "k", how: "inner" })],
  ["concat", "native", concat([df, df])],
])("labels %s as %s", async (operation, way, frame) => {
  expect(await waysOf(operation, frame)).toEqual([way]);
});
