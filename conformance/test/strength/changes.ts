/** Ways to make a backend that differs from the reference in just one respect. */
import { referenceEngine } from "@isoframe/reference/engine";
import { groupRows } from "@isoframe/reference/keys/groups";
import { columnOf, columnsOf } from "@isoframe/reference/column/table";
import { backendWith } from "@isoframe/standard/backend/define-backend";
import { packColumn, unpackColumn } from "@isoframe/standard/data/column-data";
import { optimize } from "@isoframe/standard/optimizer/optimize";
import { inputsOf, withInputs } from "@isoframe/standard/plan/build";
import { foldGraph } from "@isoframe/standard/plan/graph";
import { callsIn } from "@isoframe/standard/plan/inspect";

/** Each change takes the parts of a backend, and gives those that it replaces. */
export function backendOf(...changes) {
  const { steps, load } = referenceEngine;
  const start = { steps, load, prepare: optimize, wrap: (backend) => backend };
  const { prepare, wrap, ...engine } = changes.reduce(
    (parts, change) => ({ ...parts, ...change(parts) }),
    start,
  );
  const settings = { level: 2, fallback: undefined, disabledCorrections: new Set(), prepare };
  return wrap(backendWith({ ...settings, engine: { ...referenceEngine, ...engine } }, () => ({})));
}

export const all =
  (...changes) =>
  (parts) =>
    changes.reduce((changed, change) => ({ ...changed, ...change(changed) }), parts);

export const valuesOf = (table, { name }) => unpackColumn(columnOf(table, name));

export const rowsOf = ({ length }) => Array.from({ length }, (_, row) => row);

export function withColumn(table, { name, dtype }, values) {
  const found = table.fields.findIndex((field) => field.name === name);
  const at = found < 0 ? table.fields.length : found;
  const fields = table.fields.toSpliced(at, 1, { name, dtype });
  return { ...table, fields, columns: table.columns.toSpliced(at, 1, packColumn(dtype, values)) };
}

export function pick(table, rows) {
  const columns = table.columns.map((column) => {
    const values = unpackColumn(column);
    return packColumn(
      column.dtype,
      rows.map((row) => values[row]),
    );
  });
  return { fields: table.fields, columns, length: rows.length };
}

/** `replacement(run, step, ...tables)` runs steps of this kind, and `run` is the right way to. */
export const step =
  (kind, replacement) =>
  ({ steps }) => {
    const run = (given, ...tables) => steps[kind](given)(...tables);
    const lowering =
      (given) =>
      (...tables) =>
        replacement(run, given, ...tables);
    return { steps: { ...steps, [kind]: lowering } };
  };

/** Runs the right step with some of its members changed. */
export const rewritten = (kind, changesTo) =>
  step(kind, (run, given, ...tables) =>
    run({ ...given, ...changesTo(given, ...tables) }, ...tables),
  );

/**
 * `valueOf(operands, call, row)` gives a row's result for the named elementwise functions, or
 * `undefined` for the right one.
 */
export const calls = (names, valueOf) => (parts) => {
  const isChanged = ({ fn }) => names.split(" ").includes(fn);
  const holdsChanged = (expression) =>
    callsIn(expression).some(isChanged) && !callsIn(expression).some(({ fn }) => fn === "lambda");

  function computed(expression, table) {
    const output = { name: "\0result", dtype: expression.dtype };
    const assign = { fields: [...table.fields, output], columns: [{ ...output, expression }] };
    return valuesOf(parts.steps.assign(assign)(table), output);
  }

  function evaluate(expression, table) {
    if (!holdsChanged(expression)) return computed(expression, table);
    const operands = expression.args.map((arg) => evaluate(arg, table));
    const own = rowsOf(table).map((row) =>
      isChanged(expression)
        ? valueOf(
            operands.map((values) => values[row]),
            expression,
            row,
          )
        : undefined,
    );
    // A row with a value of its own must not raise the error that the reference has for it.
    const args = expression.args.map(({ dtype }, at) => ({ kind: "column", name: `${at}`, dtype }));
    const columns = args.map(({ dtype }, at) =>
      packColumn(
        dtype,
        operands[at].map((value, row) => (own[row] === undefined ? value : null)),
      ),
    );
    const right = computed(
      { ...expression, args },
      { fields: args, columns, length: table.length },
    );
    return right.map((value, row) => (own[row] === undefined ? value : own[row]));
  }

  return all(
    step("assign", (run, given, table) => {
      if (!given.columns.some(({ expression }) => holdsChanged(expression)))
        return run(given, table);
      return given.columns.reduce(
        (result, { name, expression }) =>
          withColumn(result, { name, dtype: expression.dtype }, evaluate(expression, table)),
        table,
      );
    }),
    step("filter", (run, given, table) => {
      if (!holdsChanged(given.predicate)) return run(given, table);
      const mask = evaluate(given.predicate, table);
      return pick(
        table,
        rowsOf(table).filter((row) => mask[row]),
      );
    }),
  )(parts);
};

/** As `calls`, for the rows on which no operand is null. */
export const callsOnValues = (names, valueOf) =>
  calls(names, (operands, ...rest) =>
    operands.includes(null) ? undefined : valueOf(operands, ...rest),
  );

/** `valueOf(values, column)` gives a group's result, or `undefined` for the right one. */
export const reductions = (names, valueOf) =>
  step("aggregate", (run, given, table) => {
    const changed = given.columns.filter(({ fn }) => names.split(" ").includes(fn));
    if (changed.length === 0) return run(given, table);
    // The reference gives its groups in the order of their ids.
    const { ids, mask } = groupRows(columnsOf(table, given.keys), table.length);
    const byId = mask === 0 ? [[]] : [];
    for (const row of rowsOf(table)) (byId[ids[row & mask]] ??= []).push(row);
    const groups = byId.filter(Boolean);
    return changed.reduce(
      (result, column) => {
        const values = column.input === null ? rowsOf(table) : valuesOf(table, column.input);
        const own = groups.map((rows) =>
          valueOf(
            rows.map((row) => values[row]),
            column,
          ),
        );
        const right = valuesOf(result, column);
        return withColumn(
          result,
          column,
          own.map((value, at) => (value === undefined ? right[at] : value)),
        );
      },
      run(given, table),
    );
  });

/** `valuesFor(input, right, column)` gives the results over one partition in the input's order. */
export const windows = (names, valuesFor) =>
  step("window", (run, given, table) => {
    const result = run(given, table);
    if (given.partitionBy.length + given.orderBy.length > 0) return result;
    return given.columns
      .filter(({ fn }) => names.split(" ").includes(fn))
      .reduce((changed, column) => {
        const values = valuesFor(valuesOf(table, column.input), valuesOf(result, column), column);
        return withColumn(changed, column, values);
      }, result);
  });

const isNaN = Number.isNaN;

/** The reference's order of two values that are not null. */
export function ascending(a, b) {
  if (isNaN(a) || isNaN(b)) return isNaN(a) - isNaN(b);
  if (typeof a === "string") return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : +(a > b);
}

/** Sorts by `compare(a, b, key)`, which sees no null and is reversed for a descending key. */
export const sorting = (compare) =>
  step("sort", (_, { keys, limit }, table) => {
    const columns = keys.map(({ column }) => valuesOf(table, column));
    const byKey = (key, a, b) => {
      if (a === null || b === null)
        return ((a === null) - (b === null)) * (key.nullsFirst ? -1 : 1);
      return compare(a, b, key) * (key.descending ? -1 : 1);
    };
    const rows = rowsOf(table).sort((x, y) =>
      keys.reduce((order, key, at) => order || byKey(key, columns[at][x], columns[at][y]), 0),
    );
    return pick(table, rows.slice(0, limit ?? undefined));
  });

const HASH = (side) => ({ kind: "column", name: `\0${side}`, dtype: "string" });

function hashed(table, keys, field, hash) {
  const columns = keys.map((key) => valuesOf(table, key));
  const hashes = rowsOf(table).map((row) =>
    hash(
      columns.map((values) => values[row]),
      row,
    ),
  );
  return withColumn(table, field, hashes);
}

function only(fields, table) {
  return { fields, columns: columnsOf(table, fields), length: table.length };
}

/** Rows are one group when `hash(keys, row)` gives the same text. */
export const grouping = (hash) =>
  step("aggregate", (run, given, table) => {
    const { keys, fields, columns } = given;
    if (keys.length === 0) return run(given, table);
    const firsts = keys.map((input, at) => ({ ...fields[at], fn: "first", input, options: {} }));
    const byHash = {
      keys: [HASH()],
      fields: [HASH(), ...fields],
      columns: [...firsts, ...columns],
    };
    return only(fields, run(byHash, hashed(table, keys, HASH(), hash)));
  });

/** Rows match when `hash(keys)` gives the same text, and not when it gives null. */
export const matching = (hash) =>
  step("join", (run, given, left, right) => {
    if (given.how === "cross") return run(given, left, right);
    const [leftOn, rightOn] = [[HASH("left")], [HASH("right")]];
    const sides = [
      hashed(left, given.leftOn, leftOn[0], hash),
      hashed(right, given.rightOn, rightOn[0], hash),
    ];
    const fields = sides.flatMap((side) => side.fields);
    return only(given.fields, run({ ...given, leftOn, rightOn, fields }, ...sides));
  });

/** `valueOf(value, field, row)` is what the engine stores for each value that it is given. */
export const loading = (valueOf) => () => ({
  load: (data) =>
    data.fields.reduce(
      (table, field) =>
        withColumn(
          table,
          field,
          valuesOf(data, field).map((value, row) => valueOf(value, field, row)),
        ),
      data,
    ),
});

/** Rewrites each node of the optimized plans, from the sources up. */
export const planning =
  (rewrite) =>
  ({ prepare }) => ({
    prepare: (roots) =>
      foldGraph(prepare(roots), inputsOf, (plan, inputs) => rewrite(withInputs(plan, inputs))),
  });

/** Replaces members of the backend itself. */
export const members =
  (replacements) =>
  ({ wrap }) => ({ wrap: (backend) => ({ ...wrap(backend), ...replacements(wrap(backend)) }) });
