import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { arquero } from "@isoframe/arquero";
import { arrow } from "@isoframe/arrow";
import { danfo } from "@isoframe/danfo";
import { duckdb } from "@isoframe/duckdb";
import { polars } from "@isoframe/polars";
import { reference } from "@isoframe/reference";
import { col, collectAll, deserialize, scan, serialize } from "@isoframe/standard";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { EVENT_SCHEMA, generateEvents } from "../src/nested/events.ts";
import { HAND_WRITTEN } from "../src/nested/hand-written.ts";
import {
  ADL_TASKS,
  EVENT_TASKS,
  histogramsOf,
  SIMULATION_SCHEMA,
  SIMULATION_TASKS,
} from "../src/nested/tasks.ts";

const DATA = process.env.ISOFRAME_DATA;

const read = (name) => readFileSync(join(DATA, "events", name));
const readEvents = (name) =>
  gunzipSync(read(`${name}.jsonl.gz`))
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

async function countsOf(histograms) {
  return (await collectAll(histograms)).map((histogram) => histogram.toColumns().count);
}

/** The count and the sum of a column's values, within any lists. */
function totalsOf(values, name) {
  const flat = values.schema[name].kind === "list" ? values.explode(name) : values;
  return flat.select({ count: col(name).count(), sum: col(name).sum() });
}

describe.skipIf(DATA === undefined)("published answers", () => {
  const backends = { reference, arquero, arrow, danfo, polars, duckdb: undefined };
  let answers;
  beforeAll(async () => {
    backends.duckdb = await duckdb();
    answers = JSON.parse(read("answers.json").toString());
  });
  afterAll(() => backends.duckdb.close());

  async function expectAnswers(values, bind = (frame) => frame) {
    for (const [at, name] of values.columnNames.entries()) {
      const { count, sum, underflow, bins, overflow } = answers[name];
      const [histogram, totals] = await collectAll(
        [histogramsOf(values)[at], totalsOf(values, name)].map(bind),
      );
      expect(histogram.toColumns().count).toEqual([underflow, ...bins, overflow]);
      const [found] = totals.toRows();
      expect(found.count).toBe(count);
      expect(found.sum / sum).toBeCloseTo(1, 9);
    }
  }

  describe.each([
    ["hzz", EVENT_SCHEMA, EVENT_TASKS],
    ["ttbar", SIMULATION_SCHEMA, SIMULATION_TASKS],
  ])("for %s", (file, schema, tasks) => {
    let rows;
    beforeAll(() => void (rows = readEvents(file)));

    it.each(Object.entries(tasks))("are found by %s with inferred dtypes", (_, task) =>
      expectAnswers(task(reference.fromRows(rows))),
    );

    describe.each(Object.keys(backends))("on %s", (backend) => {
      let events;
      beforeAll(() => void (events = backends[backend].fromRows(rows, { schema })));

      it.each(Object.entries(tasks))("are found by %s", (_, task) => expectAnswers(task(events)));

      it.each(Object.entries(tasks))("are found by %s after a trip through the wire", (_, task) => {
        const values = task(scan("events", schema));
        return expectAnswers(values, (frame) => deserialize(serialize(frame), { events }));
      });
    });
  });

  it("all have a task", () => {
    const namesOf = (tasks, schema) =>
      Object.values(tasks).flatMap((task) => task(reference.fromRows([], { schema })).columnNames);
    expect([
      ...namesOf(EVENT_TASKS, EVENT_SCHEMA),
      ...namesOf(SIMULATION_TASKS, SIMULATION_SCHEMA),
    ]).toEqual(Object.keys(answers));
  });
});

describe("generated events", () => {
  const rows = generateEvents(20_000);
  const events = reference.fromRows(rows, { schema: EVENT_SCHEMA });

  it.each(Object.keys(ADL_TASKS))("give the same %s by hand as on the reference", async (name) => {
    const expected = HAND_WRITTEN[name](rows);
    expect(Math.max(...expected[0])).toBeGreaterThan(100);
    expect(await countsOf(histogramsOf(ADL_TASKS[name](events)))).toEqual(expected);
  });

  it("depend only on the seed", () => {
    expect(generateEvents(50)).toEqual(rows.slice(0, 50));
    expect(generateEvents(50, 2)).not.toEqual(rows.slice(0, 50));
  });

  it("have a peak at the mass of the Z boson in their electron pairs", async () => {
    const histogram = EVENT_TASKS.zee_mass(events).histogram("zee_mass", {
      bins: 60,
      range: [60, 120],
    });
    const [peak] = (
      await histogram.dropNulls().sort("count", { ascending: false }).collect()
    ).toRows();
    expect(peak.lower).toBe(91);
  });
});
