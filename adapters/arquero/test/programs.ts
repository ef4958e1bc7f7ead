/** Programs that only move rows, each with the ids of the rows that it must give. */
import { col, concat } from "@isoframe/standard";
import * as aq from "arquero";
import { expect } from "vitest";
import { arquero } from "../src/index.ts";

const KEYS = ["id", "ids", "key", "label"];

/** The table with each row's number, bare and in a list. */
export function withKeys(table) {
  const id = Array.from({ length: table.numRows() }, (_, row) => row);
  return aq.table({ ...table.data(), id, ids: id.map((row) => [row]) });
}

export const VERBS = {
  plain: (table) => table,
  filtered: (table) => table.filter("d => d.id % 4 != 1"),
  "ordered and grouped": (table) => table.orderby(aq.desc("id")).groupby({ odd: "d => d.id % 2" }),
};

const descending = (ids) => ids.toSorted((left, right) => right - left);
const above = (ids) => ids.filter((id) => id > 2);
const labels = () => arquero.fromColumns({ key: [7, 4, 4, 99], label: ["a", "b", "c", "d"] });

export const PROGRAMS = {
  filter: { run: (frame) => frame.filter(col("id").gt(2)), ids: above },
  sort: { run: (frame) => frame.sort("id", { ascending: false }), ids: descending },
  head: {
    run: (frame) => frame.filter(col("id").gt(2)).head(5),
    ids: (ids) => above(ids).slice(0, 5),
  },
  take: { run: (frame) => frame.take([2, 0, 2]), ids: (ids) => [ids[2], ids[0], ids[2]] },
  join: {
    run: (frame) => labels().join(frame, { leftOn: "key", rightOn: "id" }).sort("key"),
    ids: () => [4, 4, 7],
  },
  concat: {
    run: (frame) => concat([frame.filter(col("id").gt(2)), frame]),
    ids: (ids) => [...above(ids), ...ids],
  },
  rename: { run: (frame) => frame.rename({ id: "key" }), ids: (ids) => ids },
  explode: { run: (frame) => frame.explode("ids"), ids: (ids) => ids },
  "an emulated step": {
    run(frame) {
      const filtered = frame.filter(col("ids").list.sum().gt(2));
      expect(filtered.explain()).toContain("emulated");
      return filtered.sort("id", { ascending: false });
    },
    ids: (ids) => descending(above(ids)),
  },
  "collect()": {
    run: async (frame) =>
      (await frame.filter(col("id").gt(2)).collect()).sort("id", { ascending: false }),
    ids: (ids) => descending(above(ids)),
  },
};

/** Runs a program, and has `check` look at each cell that came from the row `id` of the table. */
export async function expectRowsBack(table, program, check) {
  const { run, ids } = PROGRAMS[program];
  const result = await (await run(arquero.fromNative(table))).toNative();
  const expected = ids(table.array("id"));
  expect(result.array("ids").flat()).toEqual(expected);
  for (const name of table.columnNames((each) => !KEYS.includes(each)))
    expected.forEach((id, row) => check(result.get(name, row), name, id));
  expect((await arquero.fromNative(result).collect()).shape[0]).toBe(expected.length);
}
