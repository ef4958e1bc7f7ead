/**
 * Stops a query whose rows are too many, before it has taken all memory or run for hours. Rows are
 * counted as they stream past, above the filters and joins that the optimizer has to combine.
 */
import type { Field } from "@isoframe/standard/data/column-data";
import { type Dtype, dtypeName } from "@isoframe/standard/dtypes";
import type { Step } from "@isoframe/standard/plan/plan";
import { MAX_UNCOUNTED_ROWS } from "../choices.ts";
import type { Dialect } from "./dialect.ts";
import { Identifiers } from "./identifiers.ts";
import { type Block, type Extent, liveIds, type Relation } from "./relation.ts";

export const MAX_JOINED_ROWS = 2 ** 31 - 1;
/** WebAssembly has 4 GiB, and a result is there twice as it leaves: as rows, and as Arrow. */
const MAX_RESULT_BYTES = 2 ** 31;
/** The share of a limit at which it is worth counting the joins. */
const WARNING_SHARE = 1 / 8;

/** At least what a value takes in DuckDB's memory. */
function bytesOf(dtype: Dtype): number {
  const name = dtypeName(dtype);
  if (name === "string" || name === "list") return 16;
  if (name === "datetime" || name === "duration") return 8;
  return name === "date" ? 4 : Number(/\d+$/.exec(name)?.[0] ?? 8) / 8;
}

function limited(input: Relation, most: number, problem: string, dialect: Dialect): Relation {
  const kept = liveIds(input).join(", ");
  const count = new Identifiers(dialect, liveIds(input)).fresh("count");
  const warning = Math.min(MAX_UNCOUNTED_ROWS, Math.floor(most * WARNING_SHARE));
  const block: Block = {
    inputs: [input.block],
    nesting: input.block.nesting + 1,
    keepsScanOrder: true,
    write({ stopsEarly }, from) {
      const limit = stopsEarly && input.extent === "joined" ? warning : most;
      const guard = `CASE WHEN ${count} > ${limit} THEN ${dialect.fail("LimitError", problem)} ELSE TRUE END`;
      return `SELECT ${kept} FROM (SELECT ${kept}, row_number() OVER () AS ${count} FROM ${from}) WHERE ${guard}`;
    },
  };
  return { ...input, block, extent: "open" };
}

/** The rows of a result, or of a table to keep, which must fit the memory. */
export function withinMemory(
  input: Relation,
  fields: readonly Field[],
  dialect: Dialect,
): Relation {
  if (input.extent === undefined) return input;
  const bytes = fields.reduce((sum, { dtype }) => sum + bytesOf(dtype), 0);
  const most = Math.floor(MAX_RESULT_BYTES / bytes);
  const problem = `this result has more than ${most} rows, which is the most of its width that DuckDB's memory holds.\n  Filter or aggregate it first, or join on keys that repeat less.`;
  return limited(input, most, problem, dialect);
}

/** Whether the step hands rows on as they come, so that a later step can count them as well. */
function passesRowsOn(step: Step): boolean {
  if (step.kind === "sort") return step.limit === null;
  return !["aggregate", "window", "slice", "zip", "take"].includes(step.kind);
}

export function limitedInput(step: Step, input: Relation, dialect: Dialect): Relation {
  if (input.extent !== "joined" || passesRowsOn(step)) return input;
  const problem = `this plan joins more than ${MAX_JOINED_ROWS} rows, which is the limit on DuckDB.\n  Filter its inputs first, or join on keys that repeat less.`;
  return limited(input, MAX_JOINED_ROWS, problem, dialect);
}

/** The extent of a step's rows, given its limited inputs. */
export function extentOfStep(step: Step, inputs: readonly Relation[]): Extent | undefined {
  const extents = inputs.map(({ extent }) => extent);
  const multiplies = step.kind === "join" && step.how !== "semi" && step.how !== "anti";
  if (multiplies || extents.includes("joined")) return "joined";
  // What a hash table or a heap holds is within DuckDB's own limit on memory.
  if (step.kind === "aggregate" || (step.kind === "sort" && step.limit !== null)) return undefined;
  return step.kind === "explode" || extents.includes("open") ? "open" : undefined;
}
