/**
 * Stops a query whose rows are too many, before it has taken all memory or run for hours. Rows are
 * counted as they stream past, above the filters and joins that the optimizer has to combine.
 */
import { Identifiers } from "@isoframe/sql/identifiers";
import { rowNumber } from "@isoframe/sql/order";
import { type Block, liveIds } from "@isoframe/sql/relation";
import {
  column,
  constant,
  infix,
  item,
  passed,
  select,
  subquery,
  TRUE,
  when,
} from "@isoframe/sql/tree/build";
import type { Field } from "@isoframe/standard/data/column-data";
import { type Dtype, dtypeName } from "@isoframe/standard/dtypes/dtype";
import type { Step } from "@isoframe/standard/plan/plan";
import { MAX_UNCOUNTED_ROWS } from "../../choices.ts";
import type { DuckDBRelation, Extent } from "../relation.ts";
import { fail } from "../syntax.ts";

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

function limited(input: DuckDBRelation, most: number, problem: string): DuckDBRelation {
  const kept = passed(liveIds(input));
  const count = new Identifiers(liveIds(input)).fresh("count");
  const warning = Math.min(MAX_UNCOUNTED_ROWS, Math.floor(most * WARNING_SHARE));
  const block: Block = {
    inputs: [input.block],
    nesting: input.block.nesting + 1,
    keepsScanOrder: true,
    write({ stopsEarly }, from) {
      const limit = stopsEarly && input.extent === "joined" ? warning : most;
      const guard = when(
        infix(column(count), ">", constant(limit)),
        fail("LimitError", problem),
        TRUE,
      );
      const rows = select([...kept, item(rowNumber([]), count)], from, { shape: "windowed" });
      return select(kept, subquery(rows, "counted"), { where: [guard] });
    },
  };
  return { ...input, block, extent: "open" };
}

/** The rows of a result, or of a table to keep, which must fit the memory. */
export function withinMemory(input: DuckDBRelation, fields: readonly Field[]): DuckDBRelation {
  if (input.extent === undefined) return input;
  const bytes = fields.reduce((sum, { dtype }) => sum + bytesOf(dtype), 0);
  const most = Math.floor(MAX_RESULT_BYTES / bytes);
  const problem = `this result has more than ${most} rows, which is the most of its width that DuckDB's memory holds.\n  Filter or aggregate it first, or join on keys that repeat less.`;
  return limited(input, most, problem);
}

/** Whether the step hands rows on as they come, so that a later step can count them as well. */
function passesRowsOn(step: Step): boolean {
  if (step.kind === "sort") return step.limit === null;
  return !["aggregate", "window", "slice", "zip", "take"].includes(step.kind);
}

export function limitedInput(step: Step, input: DuckDBRelation): DuckDBRelation {
  if (input.extent !== "joined" || passesRowsOn(step)) return input;
  const problem = `this plan joins more than ${MAX_JOINED_ROWS} rows, which is the limit on DuckDB.\n  Filter its inputs first, or join on keys that repeat less.`;
  return limited(input, MAX_JOINED_ROWS, problem);
}

/** The extent of a step's rows, given its limited inputs. */
export function extentOfStep(step: Step, inputs: readonly DuckDBRelation[]): Extent | undefined {
  const extents = inputs.map(({ extent }) => extent);
  const multiplies = step.kind === "join" && step.how !== "semi" && step.how !== "anti";
  if (multiplies || extents.includes("joined")) return "joined";
  // What a hash table or a heap holds is within DuckDB's own limit on memory.
  if (step.kind === "aggregate" || (step.kind === "sort" && step.limit !== null)) return undefined;
  return step.kind === "explode" || extents.includes("open") ? "open" : undefined;
}
