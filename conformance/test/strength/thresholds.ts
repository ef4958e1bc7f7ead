/** Ways to make a backend that is the reference until some size, count or combination is reached. */
import { referenceEngine } from "@isoframe/reference/engine";
import { packColumn, unpackColumn } from "@isoframe/standard/data/column-data";
import { all, pick, rewritten, rowsOf, step } from "./changes.ts";

/** Applies a change to the steps of this kind for which `holds(step, ...tables)`. */
export const only = (kind, holds, change) => (parts) => {
  const changed = change(parts).steps[kind];
  return step(kind, (run, given, ...tables) =>
    holds(given, ...tables) ? changed(given)(...tables) : run(given, ...tables),
  )(parts);
};

export const longerThan = (rows) => (_, table) => table.length > rows;

/** `rewrite(call, table)` gives what to compute in place of each call of the named functions. */
export function rewrittenCalls(names, rewrite) {
  const inside = (expression, table) => {
    if (expression.kind !== "call") return expression;
    const call = { ...expression, args: expression.args.map((arg) => inside(arg, table)) };
    return names.split(" ").includes(call.fn) ? rewrite(call, table) : call;
  };
  return all(
    rewritten("assign", ({ columns }, table) => ({
      columns: columns.map((column) => ({
        ...column,
        expression: inside(column.expression, table),
      })),
    })),
    rewritten("filter", ({ predicate }, table) => ({ predicate: inside(predicate, table) })),
  );
}

const withOptions = (holder, changes) => ({
  ...holder,
  options: { ...holder.options, ...changes },
});

/** `changesTo(options, call, table)` gives the options to replace in an elementwise function. */
export const callOptions = (names, changesTo) =>
  rewrittenCalls(names, (call, table) => withOptions(call, changesTo(call.options, call, table)));

/** `changesTo(options, step, table)` does the same for a function of a window or an aggregate. */
export const columnOptions = (kind, names, changesTo) =>
  rewritten(kind, (given, table) => ({
    columns: given.columns.map((column) =>
      names.split(" ").includes(column.fn)
        ? withOptions(column, changesTo(column.options, given, table))
        : column,
    ),
  }));

/** `rowsFor(rows)` picks from the positions of a step's right result. */
export const resultRows = (kind, rowsFor) =>
  step(kind, (run, given, ...tables) => {
    const result = run(given, ...tables);
    const rows = rowsFor(rowsOf(result), given, ...tables);
    return rows === undefined ? result : pick(result, rows);
  });

/** Swaps two halves of a step's rows in one of `times` runs that `holds`, as racing threads would. */
export const racing = (kind, times, holds) => (parts) => {
  let state = 1;
  const swapped = resultRows(kind, (rows, given, ...tables) => {
    if (!holds(given, ...tables)) return undefined;
    state = (state * 48_271) % 2_147_483_647;
    const half = rows.length >> 1;
    return state % times === 0 ? [...rows.slice(half), ...rows.slice(0, half)] : undefined;
  });
  return swapped(parts);
};

const isFlat = ({ dtype }) =>
  !["list", "struct"].includes(dtype.kind ?? dtype) && dtype !== "unknown";

/** The column as it is to whatever ignores its mask: a null is a zero or an empty string. */
export const unmasked = (column) => {
  if (!isFlat(column) || column.validity === null) return column;
  return { ...packColumn(column.dtype, unpackColumn(column)), validity: null };
};

/** Steps of the kinds in `readers` see `distort(column)` for each column in `marked`. */
function misreading(marked, readers, distort) {
  const misread = (run, given, ...tables) => {
    const originals = new Map();
    const seen = (column) => {
      if (!marked.has(column)) return column;
      const distorted = distort(column);
      originals.set(distorted, column);
      return distorted;
    };
    const result = run(
      given,
      ...tables.map((table) => ({ ...table, columns: table.columns.map(seen) })),
    );
    return { ...result, columns: result.columns.map((column) => originals.get(column) ?? column) };
  };
  return all(...readers.split(" ").map((kind) => step(kind, misread)));
}

/** The columns that such a step makes read back rightly, but are distorted to the steps in `readers`. */
export const latent = (kind, holds, readers, distort) => (parts) => {
  const marked = new WeakSet();
  const marking = step(kind, (run, given, ...tables) => {
    const result = run(given, ...tables);
    if (!holds(given, ...tables)) return result;
    const inputs = new Set(tables.flatMap(({ columns }) => columns));
    for (const column of result.columns) if (!inputs.has(column)) marked.add(column);
    return result;
  });
  return all(marking, misreading(marked, readers, distort))(parts);
};

/** The columns of a native table read back rightly, but are distorted to the steps in `readers`. */
export const nativeOnly = (readers, distort) => (parts) => {
  const marked = new WeakSet();
  const fromNative = (...given) => {
    const adopted = (parts.fromNative ?? referenceEngine.fromNative)(...given);
    for (const column of adopted.table.columns) marked.add(column);
    return adopted;
  };
  return { ...misreading(marked, readers, distort)(parts), fromNative };
};

/** Makes a distortion of `valueOf(value, row, column)`, for columns that are not nested. */
export const mapped = (valueOf) => (column) =>
  isFlat(column)
    ? packColumn(
        column.dtype,
        unpackColumn(column).map((value, row) => valueOf(value, row, column)),
      )
    : column;
