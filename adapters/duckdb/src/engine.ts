/** The engine: the SQL compiler for the steps, and the driver for what crosses the boundary. */
import { factsOfData, factsOfDtype } from "@isoframe/sql/facts";
import { blocksOf } from "@isoframe/sql/query";
import { compileStep, STEP_KINDS } from "@isoframe/sql/steps";
import type { Engine, Lowerings } from "@isoframe/standard/contract/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { DTypeError, LimitError, show } from "@isoframe/standard/basics/errors";
import { type ArrowTable, resemblesArrowTable } from "@isoframe/standard/interchange/arrow/shapes";
import {
  isFlechetteTable,
  tableFromArrow,
} from "@isoframe/standard/interchange/tables/arrow-table";
import { flechetteGiveBack } from "@isoframe/standard/interchange/tables/give-back";
import type { StepKind, StepOf } from "@isoframe/standard/plan/plan";
import { MAX_BLOCKS, MAX_BRANCHES, MAX_NESTING } from "./choices.ts";
import { type CorrectionId, corrections } from "./corrections.ts";
import { duckdbDialect } from "./dialect/dialect.ts";
import type { DuckDBRelation } from "./dialect/relation.ts";
import { settingsOfStep } from "./dialect/settings.ts";
import type { DuckDBContext } from "./dialect/sites.ts";
import { extentOfStep, limitedInput } from "./dialect/steps/row-limits.ts";
import { withArrowTypes } from "./driver/arrow-columns.ts";
import { Described } from "./driver/catalog.ts";
import { loadData, storeRelation } from "./driver/load.ts";
import { describeRelation, readRelation } from "./driver/read.ts";
import type { Session } from "./driver/session.ts";
import { relationToNative } from "./driver/to-native.ts";

/** Stages do not help a frame that is also very wide: DuckDB would plan it for many minutes. */
const MAX_PLANNED_COLUMNS = 200_000;

function checkSize(columns: number, blocks: number): void {
  if (columns * blocks <= MAX_PLANNED_COLUMNS) return;
  throw new LimitError(
    `this plan takes ${columns} columns through ${blocks} subqueries, and DuckDB's limit here is ${MAX_PLANNED_COLUMNS} columns in all.`,
    "Work on fewer columns at a time, and collect() each part.",
  );
}

function lowerInStages(
  session: Session,
  step: StepOf<StepKind>,
  context: DuckDBContext,
): (...inputs: DuckDBRelation[]) => DuckDBRelation {
  const write = compileStep(step, duckdbDialect, context);
  const ownSettings = settingsOfStep(step);
  const extend = (...given: DuckDBRelation[]): DuckDBRelation => {
    const inputs = given.map((input) => limitedInput(step, input));
    const settings = new Set([...ownSettings, ...inputs.flatMap((input) => input.settings ?? [])]);
    return { ...write(...inputs), extent: extentOfStep(step, inputs), settings: [...settings] };
  };
  const run = (inputs: readonly DuckDBRelation[]): DuckDBRelation => {
    if (inputs.length > MAX_BRANCHES) {
      const size = Math.ceil(inputs.length / MAX_BRANCHES);
      const starts = inputs.flatMap((_, at) => (at % size === 0 ? at : []));
      return run(starts.map((start) => run(inputs.slice(start, start + size))));
    }
    const isShallow = inputs.every(({ block }) => block.nesting <= MAX_NESTING);
    const blocks = blocksOf(inputs).length;
    checkSize(step.fields.length, blocks);
    if (isShallow && blocks <= MAX_BLOCKS) return extend(...inputs);
    const staged = inputs.map((input, at) =>
      input.block.source ? input : storeRelation(session, input, step.inputs[at]!.fields)[0],
    );
    return extend(...staged);
  };
  return (...inputs) => run(inputs);
}

export function duckdbEngine(
  session: Session,
  libraryVersion: string,
): Engine<DuckDBRelation, ArrowTable, CorrectionId, unknown> {
  const lower = (
    step: StepOf<StepKind>,
    context: DuckDBContext,
  ): ((...inputs: DuckDBRelation[]) => DuckDBRelation) => lowerInStages(session, step, context);
  const steps = Object.fromEntries(STEP_KINDS.map((kind) => [kind, lower])) as Record<
    StepKind,
    typeof lower
  >;

  return {
    name: "duckdb",
    libraryVersion,
    level: 2,
    extensions: ["math", "aggregations", "windows", "strings", "time", "reshape", "nested"],
    corrections,
    steps: steps satisfies Lowerings<DuckDBRelation, CorrectionId>,

    load: (data, context) => loadData(session, data, factsOfData, context),
    read: (relation, fields) => readRelation(session, relation, fields),
    toNative: (relation, fields) => relationToNative(session, relation, fields),

    fromNative(native, _declared, context) {
      if (native instanceof Described) return native.adopt(context);
      if (!resemblesArrowTable(native)) {
        throw new DTypeError(
          `duckdb.fromNative takes a table of Arrow JS, as a query gives, or of Flechette, but not ${show(native)}.`,
          "For a table or a query in the database, use await table(name) or await sql(query).",
        );
      }
      const data = tableFromArrow(native as ArrowTable);
      // Building is free, so the values are not looked at.
      const table = loadData(session, data, ({ dtype }) => factsOfDtype(dtype), context);
      const toFlechette = isFlechetteTable(native) ? flechetteGiveBack(native) : undefined;
      const giveBack = toFlechette && ((result: TableData) => toFlechette(withArrowTypes(result)));
      return { table, fields: data.fields, giveBack };
    },

    lazy: {
      describe: describeRelation,
      isQuery: ({ block }) => block.source?.isTable === false,
      async materialize(relation, fields) {
        const [stored, table] = storeRelation(session, relation, fields);
        await session.fill(table);
        return stored;
      },
    },
  };
}
