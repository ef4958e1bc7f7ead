import { col, lit } from "@isoframe/standard";
import * as aq from "arquero";
import { afterEach, expect, it, vi } from "vitest";
import { arquero } from "../src/index.ts";

const texts = [
  'x"); drop table t; --',
  "${1}",
  "`+1+`",
  "'\\",
  "d.c0",
  "$.p0",
  "t0_",
  "c0",
  "out0",
  "constructor",
  "__proto__",
  "",
  "\u2028",
];

afterEach(() => vi.unstubAllGlobals());

async function summarise(text) {
  const columns = Object.fromEntries([
    [text, [text, text, "other"]],
    ["n", [1, 2, 3]],
  ]);
  const frame = arquero.fromNative(new aq.ColumnTable(columns));
  const result = await frame
    .filter(
      col(text)
        .eq(text)
        .and(col(text).isIn([text]))
        .and(col(text).str.contains(text)),
    )
    .assign({ running: col("n").cumulativeSum().over(text), copy: lit(text) })
    .join(frame.select(text).head(1), { on: text })
    .groupBy(text, "copy")
    .aggregate(col("running").sum())
    .sort(text)
    .collect();
  return result.columnNames.map((name) => result.toColumns()[name]);
}

it.each(texts)("takes %j as a name and as a value", async (text) => {
  expect(await summarise(text)).toEqual([[text], [text], [4]]);
});

it("keeps names and values out of the code that Arquero compiles", async () => {
  const sources = [];
  const compile = (target, _, args) => (sources.push(args.join()), target(...args));
  vi.stubGlobal("Function", new Proxy(Function, { apply: compile }));
  await summarise("marker");
  expect(sources.join()).toContain("data.c0");
  expect(sources.join()).not.toContain("marker");
});

it("is not misled by a table's own parameters", async () => {
  const table = aq.table({ a: [1] }).params({ p0: 100, d: 5, op: 6 });
  const result = await arquero.fromNative(table).select(col("a").add(1)).toNative();
  expect(result.array("a")).toEqual([2]);
});
