/** The tests of the interchange protocol: for one backend, for a pair, and for a producer alone. */
import type { Backend, Dtype } from "@isoframe/standard";
import { df, type NestedValue as Value, type Table } from "../case/case.ts";
import { print, printCase } from "../case/print.ts";
import { frameOf } from "../case/run.ts";
import type { ConformanceTest, Outcome, RunOptions } from "../conformance-test.ts";
import {
  anyLayout,
  damageCheck,
  DAMAGES,
  imported,
  LAYOUT_ASPECTS,
  layoutCheck,
  sharingCheck,
} from "./consumer-checks.ts";
import { PRODUCER_ASPECTS, producerCheck } from "./producer-checks.ts";
import type { ProducerLayout } from "./producer-of.ts";
import { type Check, runCheck } from "./property.ts";
import { openProducer } from "./read-producer.ts";
import { anyTable, DTYPE_NAMES, edgeTables, nestedTable } from "./samples.ts";
import { PROTOCOL } from "./wire-types.ts";

export { producerOf, type ProducerLayout } from "./producer-of.ts";

/** A library that implements the interchange protocol and nothing else of the standard. */
export interface ProtocolLibrary {
  readonly name: string;
  readonly libraryVersion: string;
  /** One of the library's own tables, which is a producer, with these columns in exact form. */
  produce(
    columns: readonly {
      readonly name: string;
      readonly dtype: Dtype;
      readonly values: readonly Value[];
    }[],
  ): unknown;
}

/** Random tables for each of `runs`. A library that is only a producer takes few tests, so more. */
const TABLES_PER_RUN = { backend: 2.5, library: 10 };

function runsFor(subject: keyof typeof TABLES_PER_RUN, options: RunOptions): RunOptions {
  return { ...options, runs: Math.ceil(options.runs * TABLES_PER_RUN[subject]) };
}

function printCollected(table: Table): string {
  return printCase({ tables: [table], program: df }).replace(
    /await df\.collect\(\);$/,
    "const producer = await df.collect();",
  );
}

function backendTest(
  id: string,
  clause: string,
  checkFor: (backend: Backend) => Check,
  dtypes = DTYPE_NAMES,
): ConformanceTest {
  return {
    id: `interchange/${id}`,
    clause,
    // Rows are compared by position, which needs the order of the source.
    level: 1,
    dtypes,
    example() {
      const check = checkFor(undefined as never);
      const sample =
        check.generated === undefined
          ? check.fixed[0]!
          : { table: EXAMPLE, layout: check.fixed[0]?.layout };
      return check.code(sample);
    },
    run: (backend, options) => runCheck(checkFor(backend), runsFor("backend", options), [backend]),
  };
}

const EXAMPLE: Table = [{ name: "a", dtype: "float64", values: [1.5, null] }];

/** The same checks on lists and structs, which the protocol carries as an extension. */
function nestedTests(): ConformanceTest[] {
  const samples = (layout?: ProducerLayout): Pick<Check, "fixed" | "generated"> => ({
    fixed: [
      { table: nestedTable, layout },
      { table: nestedTable.map((column) => ({ ...column, values: [] })) },
    ],
    generated: anyLayout.map((drawn) => ({ table: nestedTable, layout: layout && drawn })),
  });
  const checks: Record<string, (backend: Backend) => Check> = {
    "producer/nested": (backend) => ({
      ...producerCheck(
        PRODUCER_ASPECTS.at(-1)!,
        (table) => frameOf(backend, table).collect(),
        printCollected,
      ),
      ...samples(),
    }),
    "from/nested": (backend) => ({
      ...layoutCheck(backend, []),
      ...samples({ offset: 3, cuts: [2], offsetBits: 64 }),
    }),
    "round-trip/nested": (backend) => ({ ...roundTripCheck(backend, backend), ...samples() }),
  };
  return Object.entries(checks).map(([id, checkFor]) => ({
    ...backendTest(id, "interchange.nested", checkFor, ["list", "struct"]),
    extension: "nested",
  }));
}

export const interchangeTests: readonly ConformanceTest[] = [
  ...PRODUCER_ASPECTS.map((aspect) =>
    backendTest(`producer/${aspect.aspect}`, aspect.clause, (backend) =>
      producerCheck(aspect, (table) => frameOf(backend, table).collect(), printCollected),
    ),
  ),
  ...Object.entries(LAYOUT_ASPECTS).map(([aspect, [clause, ...layouts]]) =>
    backendTest(`from/${aspect}`, clause, (backend) => layoutCheck(backend, layouts)),
  ),
  ...Object.entries(DAMAGES).map(([aspect, damage]) =>
    backendTest(
      `from/${aspect}`,
      "interchange.malformed",
      (backend) => damageCheck(backend, damage),
      [],
    ),
  ),
  backendTest("from/no-copy", "interchange.copy", sharingCheck, ["int32"]),
  ...nestedTests(),
  backendTest("round-trip/self", "interchange.round-trip", (backend) =>
    roundTripCheck(backend, backend),
  ),
];

function roundTripCheck(from: Backend, to: Backend): Check {
  const haveNested =
    from !== to && [from, to].every((backend) => backend.extensions?.includes("nested"));
  return {
    fixed: [...edgeTables, ...(haveNested ? [nestedTable] : [])].map((table) => ({ table })),
    generated: anyTable.map((table) => ({ table })),
    code: ({ table }) =>
      `${printCollected(table)}\nconst moved = await ${from === to ? "backend" : "target"}.from(producer);\nawait backend.from(await moved.lazy().collect());`,
    expected: ({ table }) => ({ direct: table, protocol: table, back: table }),
    async received({ table }) {
      const frame = await frameOf(from, table).collect();
      // Wrapped, the frame can be reached through the protocol alone.
      const protocolOnly = (producer: unknown): object => ({
        [PROTOCOL]: (options: object) => openProducer(producer, options),
      });
      const moved = await (await (await to.from(protocolOnly(frame))).collect()).lazy().collect();
      return {
        direct: await imported(to, frame),
        protocol: await imported(to, moved),
        back: await imported(from, protocolOnly(moved)),
      };
    },
  };
}

/** Moves tables from one backend to another and back. In its code, `target` is the second. */
export const roundTripTest = {
  run: (from: Backend, to: Backend, options: RunOptions): Promise<Outcome> =>
    runCheck(roundTripCheck(from, to), runsFor("backend", options), [from, to]),
};

/** In their code, `backend` is the library. */
export const producerTests = PRODUCER_ASPECTS.map((aspect) => ({
  id: `interchange/producer/${aspect.aspect}`,
  clause: aspect.clause,
  run: (library: ProtocolLibrary, options: RunOptions): Promise<Outcome> =>
    runCheck(
      producerCheck(
        aspect,
        (table) => library.produce(table),
        (table) => `const producer = await backend.produce(${print(table)});`,
      ),
      runsFor("library", options),
    ),
}));
