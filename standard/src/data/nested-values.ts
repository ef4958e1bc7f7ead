/** Arrays and objects coming in, as lists and structs. */
import { isPlainObject } from "../basics/arguments.ts";
import { type Dtype, formatDtype } from "../dtypes/dtype.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import {
  checkDtypeDepth,
  isList,
  isNested,
  isStruct,
  listDtype,
  structDtype,
} from "../dtypes/nested.ts";
import { type ColumnData, listColumn, structColumn } from "./column-data.ts";
import {
  columnFromValues,
  inferDtype,
  isNull,
  type RowOf,
  typedArrayDtype,
} from "./from-values.ts";
import { Collector, collectRecords } from "./record-columns.ts";

/** Goes depth first, so that a value which holds itself is refused before it is unfolded. */
function checkDepthOf(value: unknown, depth: number): void {
  if (!Array.isArray(value) && !isPlainObject(value)) return;
  checkDtypeDepth(depth + 1);
  for (const member of Array.isArray(value) ? value : Object.values(value))
    checkDepthOf(member, depth + 1);
}

function listFromValues(
  name: string,
  lists: readonly unknown[],
  inner: Dtype | undefined,
  rowOf: RowOf,
): ColumnData {
  const items: unknown[] = [];
  const offsets = new Int32Array(lists.length + 1);
  lists.forEach((list, row) => {
    for (const item of (list ?? []) as unknown[]) items.push(item);
    offsets[row + 1] = items.length;
  });
  const elements = build(`${name}[]`, items, inner, (at) =>
    rowOf(offsets.findLastIndex((start) => start <= at)),
  );
  return listColumn(listDtype(elements.dtype), lists, offsets, elements);
}

function structFromValues(
  name: string,
  records: readonly unknown[],
  declared: Dtype | undefined,
  rowOf: RowOf,
): ColumnData {
  const fields = declared !== undefined && isStruct(declared) ? declared.fields : [];
  const dtypes = new Map(fields.map((field) => [field.name, field.dtype]));
  const found = collectRecords(records, dtypes);
  const columns =
    declared === undefined
      ? found
      : new Map(
          [...dtypes].map(([key, dtype]) => [
            key,
            found.get(key) ?? new Collector(records.length, dtype),
          ]),
        );
  for (const [key, { firstRow }] of found) {
    if (columns.has(key)) continue;
    throw new ValueError(
      `column ${show(name)} has no field ${show(key)}, which row ${rowOf(firstRow)} holds.`,
      "Declare it, or remove it from the data.",
    );
  }
  if (columns.size === 0)
    throw new DTypeError(
      `column ${show(name)} holds only empty objects, and a struct needs a field.`,
      "Declare its dtype.",
    );
  const names = [...columns.keys()];
  const children = names.map((key) =>
    columns.get(key)!.finish((values) => build(`${name}.${key}`, values, dtypes.get(key), rowOf)),
  );
  return structColumn(
    structDtype(names.map((key, at) => ({ name: key, dtype: children[at]!.dtype }))),
    records,
    children,
  );
}

function build(
  name: string,
  input: ArrayLike<unknown>,
  declared: Dtype | undefined,
  rowOf: RowOf,
): ColumnData {
  const flat = declared ?? inferDtype(name, input, rowOf);
  if (flat !== "unknown" && !isNested(flat)) return columnFromValues(name, input, flat, rowOf);
  const values = Array.from(input, (value) => (isNull(value) ? null : value));
  const asList =
    declared === undefined
      ? Array.isArray(values.find((value) => value !== null))
      : isList(declared);
  const fits = (value: unknown): boolean =>
    asList
      ? Array.isArray(value) || (declared !== undefined && typedArrayDtype(value) !== undefined)
      : isPlainObject(value);
  const odd = values.findIndex((value) => value !== null && !fits(value));
  if (odd >= 0) {
    const culprit = `${show(values[odd])} in row ${rowOf(odd)}`;
    if (declared !== undefined)
      throw new ValueError(
        `column ${show(name)} is ${formatDtype(declared)}, which cannot hold ${culprit}.`,
      );
    throw new DTypeError(
      `column ${show(name)} holds ${culprit}, which ${values.some(fits) ? "is not of the same kind as the rest" : "belongs to no dtype"}.`,
      "Use numbers, bigints, strings, booleans, Dates, nulls, arrays and plain objects.",
    );
  }
  if (!asList) return structFromValues(name, values, declared, rowOf);
  return listFromValues(
    name,
    values,
    declared !== undefined && isList(declared) ? declared.inner : undefined,
    rowOf,
  );
}

/** As `columnFromValues`, but arrays become lists and plain objects structs, never `"unknown"`. */
export function columnFromAnyValues(
  name: string,
  input: ArrayLike<unknown>,
  declared?: Dtype,
): ColumnData {
  const flat = declared ?? inferDtype(name, input);
  if (flat !== "unknown") return build(name, input, flat, (row) => row);
  for (let row = 0; row < input.length; row++) checkDepthOf(input[row], 0);
  return build(name, input, undefined, (row) => row);
}
