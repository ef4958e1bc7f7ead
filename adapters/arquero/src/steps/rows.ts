/** The steps that look at no keys: they pick, add or stack rows and columns. */
import type { Lowerings } from "@isoframe/standard/contract/contract";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { resolveSlice, zippedLength } from "@isoframe/standard/plan/inspect";
import { tracedColumn } from "../library/carried.ts";
import { constantColumn, widenedColumn } from "../library/column.ts";
import type { CorrectionId } from "../corrections.ts";
import { originOfAll } from "../data/read.ts";
import { lower, requireFunctions } from "../functions/index.ts";
import {
  columnsOf,
  moveRows,
  pickRows,
  reify,
  type Relation,
  relationOf,
  rowCount,
  tableOf,
  valuesAt,
  withColumns,
} from "../library/relation.ts";
import { ArqueroScope } from "../library/scope.ts";
import { toNumber } from "../library/value.ts";

type RowSteps = "select" | "assign" | "filter" | "slice" | "concat" | "broadcast" | "zip" | "take";

export const rows: Pick<Lowerings<Relation, CorrectionId>, RowSteps> = {
  select({ fields, columns }, context) {
    context.composes();
    return (input) => ({
      ...input,
      columns: new Map(fields.map(({ name }, at) => [name, input.columns.get(columns[at]!)!])),
    });
  },

  assign({ columns }, context) {
    for (const { expression } of columns) requireFunctions(expression, context);
    // A copy of a column and a constant are put in place without `derive`.
    if (columns.every(({ expression }) => expression.kind !== "call")) context.composes();
    return (input) =>
      withColumns(
        input,
        columns.map(({ name, expression }) => {
          if (expression.kind === "column") return [name, input.columns.get(expression.name)!];
          const value = lower(expression, input, context);
          const column = value.scope.defer(value);
          // A cast may keep the values as they are, but they no longer stand for what came in.
          return [name, column.carried?.form ?? column];
        }),
      );
  },

  filter({ predicate }, context) {
    requireFunctions(predicate, context);
    return (input) => {
      const condition = lower(predicate, input, context);
      return { ...input, mask: condition.scope.filter(condition).mask() };
    };
  },

  slice: (step, context) => (input) => {
    const { first, count } = resolveSlice(step, rowCount(input));
    if (input.mask === null && [...input.columns.values()].every(({ carried }) => carried)) {
      context.composes();
      const positions = new Int32Array(count).map((_, at) => first + at * step.step);
      return pickRows(input, positions);
    }
    return moveRows(input, (table) => {
      if (step.step === 1) return table.slice(first, first + count);
      context.composes();
      const positions = table.indices();
      return table.reify(
        Array.from({ length: count }, (_, at) => positions[first + at * step.step]!),
      );
    });
  },

  concat:
    ({ fields }) =>
    (...inputs) => {
      const big = fields.map(({ name }) => inputs.some(({ columns }) => columns.get(name)!.big));
      const [first, ...others] = inputs.map((input) =>
        tableOf(
          columnsOf(input, fields).map((column, at) => (big[at] ? widenedColumn(column) : column)),
          input.mask,
        ),
      );
      const table = first!.concat(others).reify();
      return relationOf(
        fields,
        fields.map((field, at) => {
          const column = { values: valuesAt(table, at), big: big[at]! };
          const origin = originOfAll(field, inputs);
          return origin ? tracedColumn(column, origin) : column;
        }),
        table.totalRows(),
      );
    },

  broadcast(_, context) {
    context.composes();
    return (left, right) =>
      withColumns(
        left,
        [...reify(right).columns].map(([name, { values, big }]) => [
          name,
          constantColumn(values[0], left.total, big),
        ]),
      );
  },

  zip(_, context) {
    context.composes();
    return (left, right) => {
      zippedLength(rowCount(left), rowCount(right));
      return withColumns(reify(left), reify(right).columns);
    };
  },

  take: (_, context) => (left, right) => {
    context.composes();
    const source = reify(left);
    const indices = reify(right);
    const scope = new ArqueroScope(indices);
    const index = scope.valueOf([...indices.columns.values()][0]!);
    const mayMiss = index.low < 0 || index.high >= source.total;
    if (mayMiss && context.corrects("index-bounds")) {
      scope.refuse(
        index,
        (code) => `${code} < 0 || ${code} >= ${source.total}`,
        (found) =>
          new ValueError(
            `the index ${show(found)} is out of range for ${source.total} rows.`,
            "An index counts from 0, and cannot be negative.",
          ),
      );
    }
    const positions = scope.derive(toNumber(index)).values as number[];
    return pickRows(source, positions, index.nullable || mayMiss);
  },
};
