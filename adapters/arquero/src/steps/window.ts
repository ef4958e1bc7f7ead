import type { Lowering } from "@isoframe/standard/contract/contract";
import type {
  RankMethod,
  WindowColumn,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
import type { SortKey } from "@isoframe/standard/plan/plan";
import type { ColumnTable } from "arquero";
import { type Column, factsOf } from "../library/column.ts";
import type { CorrectionId } from "../corrections.ts";
import { lowerOutput } from "./group-by.ts";
import { groupKeys, nanAsText } from "./keys.ts";
import { library } from "../library/binding.ts";
import { extreme, keepsNaN, product, type Reducer, reductions, sum } from "./reductions.ts";
import { type Relation, withColumns } from "../library/relation.ts";
import { byLag, byPartition, type LookBack, rolling } from "./rolling.ts";
import { ArqueroScope } from "../library/scope.ts";
import { type OrderKey, orderKeys } from "./sort.ts";

const RANKS: Record<RankMethod, string> = {
  average: "op.avg_rank()",
  min: "op.rank()",
  max: "2 * op.avg_rank() - op.rank()",
  dense: "op.dense_rank()",
  ordinal: "op.row_number()",
};

/** The function, but null on each row whose own value is null. */
function skippingNullRows<Name extends WindowFunctionName>(reduce: Reducer<Name>): Reducer<Name> {
  return (input, column, context, run) => {
    const result = reduce(input, column, context, run);
    return input.nullable && context.corrects("null-rows")
      ? { ...result, code: `${input.code} == null ? null : ${result.code}` }
      : result;
  };
}

function fill(name: string): Reducer<"forwardFill" | "backwardFill"> {
  return (input, _, context) => {
    if (!keepsNaN(input, context)) return { code: `op.${name}(${input.code})`, big: input.big };
    const filled = `op.${name}(${nanAsText(input)})`;
    return { code: `${filled} === "NaN" ? NaN : ${filled}` };
  };
}

const functionsWith = (
  lookBack: LookBack,
): { readonly [Name in WindowFunctionName]: Reducer<Name> } => ({
  ...reductions,
  first: ({ code, big }) => ({ code: `op.first_value(${code})`, big }),
  last: ({ code, big }) => ({ code: `op.last_value(${code})`, big }),
  rowIndex(_input, _column, context) {
    context.composes();
    return { code: "op.row_number() - 1" };
  },
  cumulativeSum: skippingNullRows(sum),
  cumulativeProd: skippingNullRows(product),
  cumulativeMin: skippingNullRows(extreme("min")),
  cumulativeMax: skippingNullRows(extreme("max")),
  forwardFill: fill("fill_down"),
  backwardFill: fill("fill_up"),
  shift({ code, big, scope }, { options: { offset } }, context) {
    if (offset === 0) {
      context.composes();
      return { code, big };
    }
    const rows = scope.parameter(Math.abs(offset));
    return { code: `op.${offset > 0 ? "lag" : "lead"}(${code}, ${rows})`, big };
  },
  rank: skippingNullRows<"rank">((_, { options }, context) => {
    if (options.method === "max") context.composes();
    return { code: RANKS[options.method] };
  }),
  rollingSum: rolling(lookBack),
  rollingMean: rolling(lookBack),
});

function framed(expression: string, column: WindowColumn): string | object {
  if ("size" in column.options) return library.rolling(expression, [1 - column.options.size, 0]);
  return column.fn.startsWith("cumulative") ? library.rolling(expression) : expression;
}

/** A rank is a place in the order of its own input. Only "ordinal" looks at ties' order. */
function rankOrder(column: WindowColumn<"rank">, orderBy: readonly SortKey[]): SortKey[] {
  const { descending, method } = column.options;
  const own = { column: column.input!, descending, nullsFirst: false };
  return method === "ordinal" ? [own, ...orderBy] : [own];
}

/** These give one value for a whole partition, whatever its order. */
function isUnordered({ fn }: WindowColumn): boolean {
  return Object.hasOwn(reductions, fn) && fn !== "first" && fn !== "last";
}

/** Each row has the result of its group. That is written out only if the array is asked for. */
function perGroupColumn({ total, mask }: Relation, results: Column, groupNumbers: Column): Column {
  let values: ArrayLike<unknown> | undefined;
  const column: Column = {
    get values() {
      if (values !== undefined) return values;
      const scope = new ArqueroScope({ columns: new Map(), total, mask });
      return (values = scope.derive({ ...scope.valueOf(column), column: undefined }).values);
    },
    big: results.big,
    perGroup: { results: results.values, groupNumbers },
    facts: factsOf(results),
  };
  return column;
}

export const window: Lowering<"window", Relation, CorrectionId> =
  ({ partitionBy, orderBy, columns }, context) =>
  (input) => {
    const scope = new ArqueroScope(input);
    const by = groupKeys(scope, partitionBy, context);
    const groups = by.length > 0 ? scope.table().groupby(by).groups() : undefined;
    const functions = functionsWith(orderBy.length > 0 ? byLag : byPartition(scope, groups));
    const grouped = (): ColumnTable => scope.table().create({ groups }) as ColumnTable;

    /** Lowers the columns, and has `verb` compute them all at once. */
    const compute = (
      members: readonly WindowColumn[],
      verb: (expressions: Record<string, string | object>) => ColumnTable,
    ): [name: string, column: Column][] => {
      const outputs = members.map((column) =>
        lowerOutput(
          functions[column.fn] as Reducer<WindowFunctionName>,
          column,
          column.input ? scope.column(column.input.name) : scope.constant(0),
          context,
          (expression) => verb({ out: framed(expression, column) }).column("out") as unknown[],
        ),
      );
      const table = verb(
        Object.fromEntries(
          outputs.map(({ expression }, at) => [`out${at}`, framed(expression, members[at]!)]),
        ),
      );
      return outputs.map(({ hold }, at) => [
        members[at]!.name,
        hold(table.column(`out${at}`) as unknown[]),
      ]);
    };

    /** The columns of one order are derived together, so that it is sorted once. */
    const derive = (members: readonly WindowColumn[], keys: OrderKey[]): [string, Column][] =>
      compute(members, (expressions) =>
        (keys.length > 0 ? grouped().orderby(keys) : grouped()).derive(expressions, {
          drop: true,
        }),
      );

    const added: [string, Column][] = [];
    const reduced = groups ? columns.filter(isUnordered) : [];
    if (reduced.length > 0) {
      // A `rollup` and a look-up for each row are faster than Arquero's own `derive` over groups.
      context.composes();
      const groupNumbers = { values: groups!.keys, big: false };
      for (const [name, results] of compute(reduced, (all) => grouped().rollup(all)))
        added.push([name, perGroupColumn(input, results, groupNumbers)]);
    }
    const others = columns.filter((column) => column.fn !== "rank" && !reduced.includes(column));
    if (others.length > 0) added.push(...derive(others, orderKeys(scope, orderBy, context)));
    for (const column of columns) {
      if (column.fn !== "rank") continue;
      const keys = orderKeys(scope, rankOrder(column, orderBy), context.within(column));
      added.push(...derive([column], keys));
    }
    return withColumns(input, added);
  };
