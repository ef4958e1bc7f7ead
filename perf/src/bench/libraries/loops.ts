import type { CollisionEvent } from "../../nested/events.ts";
import { HAND_WRITTEN } from "../../nested/hand-written.ts";
import { type Columns, mapValues, rowsOf } from "../../cases/table.ts";
import type { HandWritten, Library } from "./library.ts";

/** Loops over an object for each event, in the role of a library. */
export const loops: Library<CollisionEvent[], Columns> = {
  load: ({ columns }) => rowsOf(columns) as unknown as CollisionEvent[],
  read: (result) => result,
  code: mapValues(HAND_WRITTEN, (loop): HandWritten<CollisionEvent[], Columns> => ({ events }) => ({
    count: loop(events!).flat(),
  })),
};
