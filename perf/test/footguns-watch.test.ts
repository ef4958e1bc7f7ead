import { deepStrictEqual } from "node:assert";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { reference } from "@isoframe/reference";
import { collectAll } from "@isoframe/standard";
import { TRACING } from "@isoframe/standard/basics/tracing";
import { describe, expect, it } from "vitest";
import { meanAlone, meanBesideSpecies } from "../../examples/broadcasting.ts";
import { meanBars } from "../../examples/plot-data.ts";
import { centre, keepVarying, splitForTraining } from "../../examples/preprocessing.ts";
import { StandardScaler } from "../../examples/scaler.ts";
import { summarise } from "../../examples/summarise.ts";
import { frameOf, mapValues } from "../src/cases/table.ts";
import { watch } from "../src/footguns/index.ts";
import { generateTables, SMALLEST_SCALE } from "../src/tpch/generate.ts";
import { QUERIES } from "../src/tpch/queries.ts";
import { MEASURES, rowsOf, salesOn } from "./footguns-fixtures.ts";

const totals = () => salesOn(reference).groupBy("shop").size();
const unordered = () => totals().head(1).collect();
const perColumn = async (frame = salesOn(reference)) => {
  for (const name of MEASURES) await frame.col(name).max().value();
};
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);

describe("watch", () => {
  it("names the user's file, and leaves nothing behind", async () => {
    const { findings } = await watch(unordered);
    expect(findings).toMatchObject([{ file: fileURLToPath(import.meta.url), count: 1, rows: 4 }]);
    expect(TRACING in globalThis).toBe(false);
  });

  it("merges the findings of one line", async () => {
    const { findings } = await watch(async () => [await unordered(), await unordered()]);
    expect(findings).toMatchObject([{ count: 2, rows: 8 }]);
  });

  it("keeps concurrent watches, and code outside them, apart", async () => {
    const [first, second, third] = await Promise.all([
      watch(perColumn),
      watch(unordered),
      watch(() => rowsOf(totals())),
      perColumn(),
    ]);
    expect([first, second, third].map(rulesOf)).toEqual([
      ["execution-in-loop"],
      ["undefined-order"],
      [],
    ]);
  });

  it("keeps nested watches apart", async () => {
    const outer = await watch(async () => {
      const inner = await watch(unordered);
      await perColumn();
      return inner;
    });
    expect([outer, outer.result].map(rulesOf)).toEqual([
      ["execution-in-loop"],
      ["undefined-order"],
    ]);
  });

  it("passes on an error", async () => {
    const error = new Error("mine");
    await expect(watch(() => Promise.reject(error))).rejects.toBe(error);
    expect(TRACING in globalThis).toBe(false);
  });

  it("silences a rule by option, and refuses a name that is none", async () => {
    expect(rulesOf(await watch(unordered, { ignore: ["undefined-order"] }))).toEqual([]);
    await expect(watch(unordered, { ignore: ["order"] })).rejects.toThrow(/"order".* not a rule/);
    await expect(watch(unordered())).rejects.toThrow(/watch needs a function/);
  });

  it("silences a line by a comment on it or above it", async () => {
    const { findings } = await watch(() =>
      collectAll([
        totals().head(1), // isoframe-ignore
        totals().head(2), // isoframe-ignore row-by-row, undefined-order -- any two will do
        // isoframe-ignore undefined-order
        totals().head(3),
        totals().tail(1), // isoframe-ignore row-by-row
      ]),
    );
    expect(findings).toHaveLength(1);
  });

  it("hands out rows that pass for plain ones", async () => {
    const plain = await rowsOf(salesOn(reference, 6));
    const { result: rows } = await watch(() => rowsOf(salesOn(reference, 6)));
    deepStrictEqual(rows, plain);
    expect(rows).toStrictEqual(plain);
    expect(inspect(rows)).toBe(inspect(plain));
    expect(structuredClone(rows)).toStrictEqual(plain);
    rows[0].a = -1;
    expect(JSON.stringify(rows[0])).toBe(JSON.stringify({ ...plain[0], a: -1 }));
  });
});

describe("the project's own programs", () => {
  it("has no finding in the examples", async () => {
    const { findings } = await watch(async () => {
      const frame = salesOn(reference).rename({ shop: "species", a: "sepalLength" });
      await collectAll([meanAlone(frame), meanBesideSpecies(frame)]);
      await meanBars(frame, "species", "b");
      await rowsOf(await keepVarying(frame));
      await rowsOf(centre(frame.tail(20), frame.head(100)));
      await splitForTraining(frame, "species");
      await rowsOf(await summarise(frame, "species"));
      const scaler = new StandardScaler().fit(frame);
      for (let batch = 0; batch < 4; batch++)
        await rowsOf(scaler.transform(salesOn(reference).rename({ a: "sepalLength" })));
    });
    expect(findings).toEqual([]);
  });

  it("has no finding in the 22 TPC-H queries, run in one loop", async () => {
    const { result, findings } = await watch(async () => {
      const tables = mapValues(generateTables(SMALLEST_SCALE, 1), (table) =>
        frameOf(reference, table),
      );
      const answers = [];
      for (const query of Object.values(QUERIES))
        answers.push(await query(tables, SMALLEST_SCALE).collect());
      return answers;
    });
    expect(result).toHaveLength(22);
    expect(findings).toEqual([]);
  });
});
