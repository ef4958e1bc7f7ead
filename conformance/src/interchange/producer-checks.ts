/** What every producer must do, whether or not it belongs to a backend. */
import type { InterchangeFrame } from "@isoframe/standard";
import type { Table } from "../case/case.ts";
import type { Check } from "./property.ts";
import {
  describeType,
  insist,
  openProducer,
  readColumn,
  type ReadColumn,
  readFrame,
  readInChunks,
} from "./read-producer.ts";
import { anyTable, edgeTables } from "./samples.ts";
import { wireType } from "./wire-types.ts";

export interface ProducerAspect {
  readonly aspect: string;
  readonly clause: string;
  /** The call that the aspect is about, given `frame`. */
  readonly code: string;
  expected(columns: ReadColumn[]): unknown;
  received(frame: InterchangeFrame): unknown;
}

function refuses(action: () => unknown): boolean {
  try {
    action();
    return false;
  } catch {
    return true;
  }
}

export const PRODUCER_ASPECTS: readonly ProducerAspect[] = [
  {
    aspect: "values",
    clause: "interchange.producer",
    code: "[...frame.getColumns()].map((column) => column.dtype);",
    expected: (columns) => columns,
    received: readFrame,
  },
  {
    aspect: "selection",
    clause: "interchange.selection",
    code: "frame.selectColumnsByName([...frame.columnNames()].reverse());",
    expected: (columns) => [columns, columns, columns.toReversed(), columns.toReversed()],
    received(frame) {
      const names = [...frame.columnNames()];
      insist(
        refuses(() => frame.getColumnByName(`not ${names.join()}`)),
        "a name that is no column is an error",
      );
      return [
        names.map((name) => readColumn(name, frame.getColumnByName(name))),
        [...frame.getColumns()].map((column, at) => readColumn(names[at]!, column)),
        readFrame(frame.selectColumns(names.map((_, at) => at).reverse())),
        readFrame(frame.selectColumnsByName(names.toReversed())),
      ];
    },
  },
  {
    aspect: "chunks",
    clause: "interchange.chunks",
    code: "[...frame.getChunks(3 * frame.numChunks())];",
    expected: (columns) => [columns, columns],
    received(frame) {
      const count = frame.numChunks();
      if (count > 1)
        insist(
          refuses(() => [...frame.getChunks(count + 1)]),
          "getChunks refuses what is no multiple of numChunks()",
        );
      return [readInChunks(frame), readInChunks(frame, count === 0 ? undefined : 3 * count)];
    },
  },
];

export function producerCheck(
  aspect: ProducerAspect,
  produce: (table: Table) => unknown,
  printProducer: (table: Table) => string,
): Check {
  return {
    fixed: edgeTables.map((table) => ({ table })),
    generated: anyTable.map((table) => ({ table })),
    code: ({ table }) =>
      [
        printProducer(table),
        'const frame = producer[Symbol.for("dataframe.interchange")]({});',
        aspect.code,
      ].join("\n"),
    expected: ({ table }) =>
      aspect.expected(
        table.map(({ name, dtype, values }) => ({
          name,
          type: describeType(wireType(dtype)),
          values,
        })),
      ),
    received: async ({ table }) => aspect.received(openProducer(await produce(table))),
  };
}
