/** One entry of the table of steps, rebuilt with every promise that an engine relies on checked. */
import type { Field } from "../data/column-data.ts";
import { isInteger } from "../dtypes/dtype.ts";
import {
  DTypeError,
  DuplicateColumnError,
  ShapeError,
  show,
  ValueError,
} from "../basics/errors.ts";
import { equalDtypes, isList, isNested } from "../dtypes/nested.ts";
import * as build from "../plan/build.ts";
import { windowDefinitions } from "../plan/all-definitions.ts";
import { type Definition, resultOf } from "../plan/definitions/definition.ts";
import { takesOperands } from "../plan/definitions/operands.ts";
import { REDUCTIONS } from "../plan/definitions/reductions.ts";
import type { Aggregation, ColumnReference, WindowColumn } from "../plan/expression.ts";
import { checkDistinctNames, fieldIndex, fieldNames } from "../plan/fields.ts";
import type { Plan, SortKey } from "../plan/plan.ts";
import { type DtypeReader, showDtype } from "./dtype-table.ts";
import { readOptions } from "./options.ts";
import type { ExpressionReader } from "./read-expressions.ts";
import {
  type Members,
  readArray,
  readBoolean,
  readChoice,
  readInteger,
  readKey,
  readObject,
  readString,
} from "./shapes.ts";

export interface StepContext {
  readonly inputs: readonly [Plan, Plan, ...Plan[]];
  readonly dtypes: DtypeReader;
  readonly expressions: ExpressionReader;
  /** A column of the first input, or of the second. */
  column(name: unknown, side?: 0 | 1): ColumnReference;
}

interface StepReader {
  /** The number of inputs, or "many" for two or more. */
  readonly inputs: 1 | 2 | "many";
  readonly members: readonly string[];
  read(entry: Members, context: StepContext): Plan;
}

const NAME_ONCE = "A step names each column once.";

export function distinct<Item extends { readonly name: string }>(items: Item[]): Item[] {
  checkDistinctNames(
    items.map(({ name }) => name),
    NAME_ONCE,
  );
  return items;
}

function requireNew(added: readonly Field[], fields: readonly Field[]): void {
  const clash = added.find(({ name }) => fieldIndex(fields, name) >= 0);
  if (clash !== undefined)
    throw new DuplicateColumnError(`two columns would be named ${show(clash.name)}.`);
}

function asKey(column: ColumnReference): ColumnReference {
  if (!isNested(column.dtype)) return column;
  throw new DTypeError(`column ${show(column.name)} is a list or a struct, so it cannot be a key.`);
}

function readKeys(
  what: string,
  names: unknown,
  context: StepContext,
  side: 0 | 1 = 0,
): ColumnReference[] {
  return distinct(readArray(what, names).map((name) => asKey(context.column(name, side))));
}

function readSortKeys(keys: readonly unknown[], context: StepContext): SortKey[] {
  return keys.map((key) => {
    const given = readObject("a sort key", key, ["column", "descending", "nullsFirst"]);
    return {
      column: asKey(context.column(given.column)),
      descending: readBoolean("descending", given.descending),
      nullsFirst: readBoolean("nullsFirst", given.nullsFirst),
    };
  });
}

function readComputed(
  columns: readonly unknown[],
  context: StepContext,
  definitions: Readonly<Record<string, Definition>>,
): WindowColumn[] {
  return columns.map((column) => {
    const given = readObject("a column", column, ["name", "fn", "input", "options"]);
    const fn = readKey("the function", given.fn, definitions);
    const input = given.input === null ? null : context.column(given.input);
    const options = readOptions(fn, given.options, input?.dtype ?? "int64");
    const definition = definitions[fn]!;
    const operands = input === null ? [] : [input.dtype];
    const dtype = takesOperands(definition, operands)
      ? resultOf(definition, operands, options)
      : undefined;
    if (dtype === undefined)
      throw new DTypeError(`${fn} cannot take ${input ? showDtype(input.dtype) : "no input"}.`);
    return { name: readString("name", given.name), dtype, fn, input, options } as WindowColumn;
  });
}

function readJoin(entry: Members, context: StepContext): Plan {
  const [left, right] = context.inputs;
  const how = readChoice("how", entry.how, ["inner", "left", "outer", "semi", "anti", "cross"]);
  const leftOn = readKeys("leftOn", entry.leftOn, context);
  const rightOn = readKeys("rightOn", entry.rightOn, context, 1);
  if (leftOn.length !== rightOn.length || (how === "cross") !== (leftOn.length === 0))
    throw new ValueError("a join needs keys in pairs, and a cross join alone has none.");
  const odd = leftOn.find((key, at) => !equalDtypes(key.dtype, rightOn[at]!.dtype));
  if (odd !== undefined)
    throw new DTypeError(`the key ${show(odd.name)} is paired with one of another dtype.`);
  requireNew(right.fields, left.fields);
  return build.join(left, right, how, leftOn, rightOn);
}

function readBeside(kind: "broadcast" | "zip", { inputs: [left, right] }: StepContext): Plan {
  requireNew(right.fields, left.fields);
  return build.beside(kind, left, right);
}

function readConcat({ inputs, dtypes }: StepContext): Plan {
  const [{ fields }] = inputs;
  for (const { fields: others } of new Set(inputs)) {
    if (others.length !== fields.length || others.some(({ name }, at) => name !== fields[at]!.name))
      throw new ValueError("the inputs of concat must have the same columns in the same order.");
    // Two dtypes that are not one object have to be compared part by part.
    const odd = others.find(
      ({ dtype }, at) =>
        dtype !== fields[at]!.dtype && !equalDtypes(dtypes.payFor(dtype), fields[at]!.dtype),
    );
    if (odd !== undefined)
      throw new DTypeError(`the inputs of concat differ in the dtype of ${show(odd.name)}.`);
  }
  return build.concat(inputs);
}

export const STEP_READERS: Readonly<Record<Exclude<Plan["kind"], "source">, StepReader>> = {
  persist: { inputs: 1, members: [], read: (_, { inputs }) => build.persist(inputs[0]) },
  select: {
    inputs: 1,
    members: ["columns", "names"],
    read(entry, context) {
      const given = readArray("columns", entry.columns, 1);
      const columns = fieldNames(given.map((name) => context.column(name)));
      const names = readArray(
        "names",
        entry.names === undefined ? columns : entry.names,
        given.length,
        given.length,
      ).map((name) => readString("a name", name));
      checkDistinctNames(names, NAME_ONCE);
      return build.select(context.inputs[0], columns, names);
    },
  },
  assign: {
    inputs: 1,
    members: ["columns"],
    read(entry, context) {
      const columns = readArray("columns", entry.columns, 1).map((column) => {
        const { name, expression } = readObject("a column", column, ["name", "expression"]);
        return {
          name: readString("name", name),
          expression: context.expressions.read(expression, (read) => context.column(read)),
        };
      });
      return build.assign(context.inputs[0], distinct(columns));
    },
  },
  filter: {
    inputs: 1,
    members: ["predicate"],
    read(entry, context) {
      const predicate = context.expressions.read(entry.predicate, (name) => context.column(name));
      if (predicate.dtype !== "bool")
        throw new DTypeError(`a predicate must be a bool, not ${showDtype(predicate.dtype)}.`);
      return build.filter(context.inputs[0], predicate);
    },
  },
  sort: {
    inputs: 1,
    members: ["keys", "order"],
    read(entry, context) {
      const keys = readSortKeys(readArray("keys", entry.keys, 1), context);
      distinct(keys.map((key) => key.column));
      const order = readChoice("order", entry.order, ["sorted", "source", "none"]);
      return build.sort(context.inputs[0], keys, null, order);
    },
  },
  slice: {
    inputs: 1,
    members: ["start", "stop", "step"],
    read(entry, { inputs }) {
      const bound = (what: string): number | null =>
        entry[what] === null ? null : readInteger(what, entry[what]);
      const step = readInteger("step", entry.step);
      if (step === 0) throw new ValueError("the step of a slice cannot be 0.");
      return build.slice(inputs[0], bound("start"), bound("stop"), step);
    },
  },
  aggregate: {
    inputs: 1,
    members: ["keys", "columns"],
    read(entry, context) {
      const keys = readKeys("keys", entry.keys, context);
      const given = readArray("columns", entry.columns, keys.length === 0 ? 1 : 0);
      const columns = readComputed(given, context, REDUCTIONS) as Aggregation[];
      distinct([...keys, ...columns]);
      return build.aggregate(context.inputs[0], keys, columns);
    },
  },
  window: {
    inputs: 1,
    members: ["partitionBy", "orderBy", "columns"],
    read(entry, context) {
      const [input] = context.inputs;
      const partitionBy = readKeys("partitionBy", entry.partitionBy, context);
      const orderBy = readSortKeys(readArray("orderBy", entry.orderBy), context);
      const given = readArray("columns", entry.columns, 1);
      const columns = readComputed(given, context, windowDefinitions());
      requireNew(distinct(columns), input.fields);
      return build.window(input, partitionBy, orderBy, columns);
    },
  },
  join: { inputs: 2, members: ["how", "leftOn", "rightOn"], read: readJoin },
  concat: { inputs: "many", members: [], read: (_, context) => readConcat(context) },
  broadcast: { inputs: 2, members: [], read: (_, context) => readBeside("broadcast", context) },
  zip: { inputs: 2, members: [], read: (_, context) => readBeside("zip", context) },
  take: {
    inputs: 2,
    members: [],
    read(_, { inputs: [rows, positions] }) {
      const [{ dtype }, ...others] = positions.fields as [Field, ...Field[]];
      if (others.length > 0) throw new ShapeError("the positions of take must be one column.");
      if (!isInteger(dtype))
        throw new DTypeError(`the positions of take must be integers, not ${showDtype(dtype)}.`);
      return build.take(rows, positions);
    },
  },
  explode: {
    inputs: 1,
    members: ["column"],
    read(entry, context) {
      const { name, dtype } = context.column(entry.column);
      if (!isList(dtype)) throw new DTypeError(`explode needs a list, not ${showDtype(dtype)}.`);
      return build.explode(context.inputs[0], name);
    },
  },
};
