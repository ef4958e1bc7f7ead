/** The eight `adl` tasks on generated events. An answer is the counts of a task's histograms. */
import { concat } from "@isoframe/standard";
import { type CollisionEvent, EVENT_SCHEMA, generateEvents } from "../nested/events.ts";
import { HAND_WRITTEN } from "../nested/hand-written.ts";
import { ADL_TASKS, type Events, histogramsOf } from "../nested/tasks.ts";
import type { Case } from "./case.ts";
import type { HandWritten, Library } from "./libraries/library.ts";
import { keepLatest } from "./keep-latest.ts";
import { type BenchTable, type Columns, columnsOf, mapValues, type Row, rowsOf } from "./table.ts";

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

/** Loops over an object for each event, in the role of a library. */
export const loops: Library<CollisionEvent[], Columns> = {
  load: ({ columns }) => rowsOf(columns) as unknown as CollisionEvent[],
  read: (result) => result,
  code: mapValues(HAND_WRITTEN, (loop): HandWritten<CollisionEvent[], Columns> => ({ events }) => ({
    count: loop(events!).flat(),
  })),
};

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
