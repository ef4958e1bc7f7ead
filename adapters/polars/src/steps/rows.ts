/** The steps that pick, compute and move columns and rows. */
import type { Lowerings } from "@isoframe/standard/contract/contract";
import type { Field } from "@isoframe/standard/data/column-data";
import { ValueError } from "@isoframe/standard/basics/errors";
import { resolveSlice, zippedLength } from "@isoframe/standard/plan/inspect";
import type { SliceStep } from "@isoframe/standard/plan/plan";
import type { CorrectionId, PolarsContext } from "../corrections.ts";
import { isDecimal } from "../data/load.ts";
import { lower } from "../functions/index.ts";
import { concatFrames, numberSeries, toRust } from "../library/binding.ts";
import { type Expr, nth } from "../library/expr.ts";
import { integer, seriesLiteral } from "../library/literals.ts";
import { columnOf, polarsName } from "../library/names.ts";
import { type Query, selectFrom } from "../library/query.ts";
import { derive, type PolarsTable } from "../library/table.ts";
import { filteredPairs } from "./filtered-pairs.ts";
import { withColumnsOf } from "./overwriting.ts";

/** The binding reads a row count as a signed 32-bit number in places. */
export const MAX_ROWS = 2 ** 31 - 1;

export function head(query: Query, count: number): Query {
  return query.pipe((frame) => frame.slice(0, Math.min(count, MAX_ROWS)));
}

function slice(query: Query, step: SliceStep, context: PolarsContext): Query {
  if (step.step === 1 && (step.start ?? 0) >= 0 && (step.stop ?? 0) >= 0) {
    const { first, count } = resolveSlice(step, MAX_ROWS);
    const mayPassConcat = first > 0 && query.lazy.describePlan().includes("UNION");
    const start =
      mayPassConcat && context.corrects("slice-beyond-concat")
        ? query.from(head(query, first + count).rows)
        : query;
    return start.pipe((frame) => frame.slice(first, count));
  }
  const { rows } = query;
  const { first, count } = resolveSlice(step, rows.height);
  if (step.step === 1) return query.pipe((frame) => frame.slice(first, count));
  context.composes();
  const positions = new Uint32Array(count);
  for (let at = 0; at < count; at++) positions[at] = first + at * step.step;
  return query.from(rows.takeWithSeries(numberSeries("", positions)));
}

/** The bounds are checked here because Polars counts a negative position from the end. */
function take(query: Query, indices: Query): Query {
  const { rows } = query;
  const position = nth(0).cast("Int128");
  const bound = (value: number): Expr => integer(value).cast("Int128");
  const isOutside = position.lt(bound(0)).or(position.gtEq(bound(rows.height)));
  const [outside] = selectFrom(indices.rows, [
    position.filter(isOutside).aggregate("First").cast("String"),
  ]);
  const [first] = outside!.toArray() as [string | null];
  if (first !== null) {
    throw new ValueError(
      `the index ${first} is out of range for ${rows.height} rows.`,
      "An index counts from 0; use sliceRows or tail to count from the end.",
    );
  }
  return query.from(rows.takeWithSeries(selectFrom(indices.rows, [nth(0).cast("UInt32")])[0]!));
}

/** Whether Polars holds a column in the same form in every input. */
function isHeldAlike(field: Field, position: number, inputs: readonly PolarsTable[]): boolean {
  return inputs.every((input) => {
    const other = input.fields[position]!;
    if (isDecimal(field)) return isDecimal(other);
    // Polars displays a struct without its fields, so only one origin shows two types to be equal.
    const isNested = other.native?.type.includes("struct") ?? true;
    const isSameType = isNested
      ? other.native === field.native
      : other.native!.type === field.native?.type;
    const values = input.foreign.get(field.name);
    return values === inputs[0]!.foreign.get(field.name) && (values !== undefined || isSameType);
  });
}

/**
 * Polars moves a slice into the concat beneath it, and forgets it on merging that concat into
 * another. Its own plan is asked, since either step may be in a LazyFrame of the user's.
 */
function slicesConcat(query: Query): boolean {
  const plan = query.lazy.describePlan();
  const first = plan.indexOf("SLICE");
  return first >= 0 && plan.includes("UNION", first);
}

type RowStep =
  "select" | "assign" | "filter" | "slice" | "concat" | "broadcast" | "zip" | "take" | "explode";

export const rows: Required<Pick<Lowerings<PolarsTable, CorrectionId>, RowStep>> = {
  select(step) {
    const columns = step.columns.map((name, at) =>
      columnOf({ name }).alias(polarsName(step.fields[at]!.name)),
    );
    return derive(step, (query) => query.select(columns));
  },

  assign(step, context) {
    const values = step.columns.map(({ expression }) => lower(expression, context));
    return derive(step, (query) => withColumnsOf(step, values, query, context));
  },

  filter(step, context) {
    const predicate = lower(step.predicate, context);
    const [origin] = step.inputs;
    const run = derive(step, (query) => query.filter(predicate));
    if (origin.kind !== "join" || origin.how !== "cross") return run;
    const runOnSides = derive(step, filteredPairs(origin, step.predicate, predicate, context));
    // A join that has other uses has been run already.
    return (input) => ("source" in input ? run(input) : runOnSides(...input.inputs));
  },

  slice: (step, context) => derive(step, (query) => slice(query, step, context)),

  concat(step, context) {
    // Decimals of different scales, or held as text, meet as text.
    const asText = step.fields.filter(isDecimal).map((field) => columnOf(field).cast("String"));
    const run = derive(step, (...queries) => {
      const [first, ...others] = queries.map((given) => {
        const runsFirst = slicesConcat(given) && context.corrects("slice-between-concats");
        const query = runsFirst ? given.from(given.rows) : given;
        return asText.length === 0 ? query : query.withColumns(asText);
      });
      return first!.pipe((...frames) => concatFrames(frames), others);
    });
    return (...inputs) => {
      if (
        step.fields.some(
          (field, at) => field.dtype === "unknown" && !isHeldAlike(field, at, inputs),
        )
      )
        context.emulate('the inputs hold an "unknown" column in different forms');
      return run(...inputs);
    };
  },

  broadcast: (step) =>
    derive(step, (left, right) => {
      const names = right.rows.columns;
      const values = right.rows
        .getColumns()
        .map((series, at) => seriesLiteral(series).aggregate("First").alias(names[at]!));
      return left.withColumns(values);
    }),

  zip: (step) =>
    derive(step, (left, right) => {
      zippedLength(left.rows.height, right.rows.height);
      return left.from(left.rows.hstack(right.rows.getColumns()));
    }),

  take: (step) => derive(step, take),

  explode(step, context) {
    const lists = columnOf(step.column);
    const hasElements = lists.list("Length").gt(integer(0, "UInt32"));
    const dropsEmpty = context.corrects("empty-list-rows");
    return derive(step, (query) =>
      (dropsEmpty ? query.filter(hasElements) : query).pipe(
        (frame) => frame.explode([toRust(lists.inline())]),
        [],
        Infinity,
      ),
    );
  },
};
