/** The eight `adl` tasks on generated events. An answer is the counts of a task's histograms. */
import { concat } from "@isoframe/standard";
import { EVENT_SCHEMA, generateEvents } from "../nested/events.ts";
import { ADL_TASKS, type Events, histogramsOf } from "../nested/tasks.ts";
import type { Case } from "../cases/case.ts";
import { keepLatest } from "../cases/keep-latest.ts";
import { loops } from "./libraries/loops.ts";
import { type BenchTable, columnsOf, type Row } from "../cases/table.ts";

/**
 * The objects are made anew for whoever asks, and not kept: the collector would otherwise mark
 * millions of them, again and again, while a backend that does not use them is being timed.
 */
const eventsAt = keepLatest((rows, seed): BenchTable => ({
  schema: EVENT_SCHEMA,
  get columns() {
    return columnsOf(generateEvents(rows, seed) as unknown as Row[]);
  },
}));

export const NESTED_CASES: readonly Case[] = Object.entries(ADL_TASKS).map(([name, task]) => ({
  id: name,
  operation: name,
  shapes: (rows) => [{ rows }],
  input: ({ rows }, seed) => ({ events: eventsAt(rows, seed) }),
  query: ({ events }) =>
    concat(
      histogramsOf(task(events as unknown as Events)).map((histogram) => histogram.select("count")),
    ),
  expected: ({ events }) =>
    loops.code[name]!({ events: loops.load(events!, "events") }, { rows: 0, nulls: false }),
}));
