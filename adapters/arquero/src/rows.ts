/** The steps that only move rows and columns about. */
import type { Lowerings } from "@isoframe/standard/backend/contract";
import { show, ValueError } from "@isoframe/standard/errors";
import { resolveSlice, zippedLength } from "@isoframe/standard/plan/inspect";
import { tracedColumn } from "./carried.ts";
import { constantColumn, widenedColumn } from "./column.ts";
import type { CorrectionId } from "./corrections.ts";
import { originOfAll } from "./data.ts";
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
} from "./relation.ts";
import { Scope, toNumber } from "./scope.ts";

type RowSteps = "select" | "slice" | "concat" | "broadcast" | "zip" | "take";

export const rowSteps: Pick<Lowerings<Relation, CorrectionId>, RowSteps> = {
  select({ fields, columns }, context) {
    context.composes();
    return (input) => ({
      ...input,
      columns: new Map(fields.map(({ name }, at) => [name, input.columns.get(columns[at]!)!])),
    });
  },

  slice: (step, context) => (input) => {
    const { first, count } = resolveSlice(step, rowCount(input));
    if (input.mask === null && [...input.columns.values()].every(({ carried }) => carried)) {
      context.composes();
      const rows = new Int32Array(count).map((_, at) => first + at * step.step);
      return pickRows(input, rows);
    }
    return moveRows(input, (table) => {
      if (step.step === 1) return table.slice(first, first + count);
      context.composes();
      const rows = table.indices();
      return table.reify(Array.from({ length: count }, (_, at) => rows[first + at * step.step]!));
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
      const table = first!.concat(others as never).reify();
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
    const scope = new Scope(indices);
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
    const rows = scope.derive(toNumber(index)).values as number[];
    return pickRows(source, rows, index.nullable || mayMiss);
  },
};
