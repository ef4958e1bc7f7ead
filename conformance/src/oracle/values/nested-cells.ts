/** Taking lists and structs apart, and putting them together. */
import type { Dtype, ListDtype, StructDtype } from "@isoframe/standard";
import type { NestedValue } from "../../case/case.ts";
import { type Cell, isValue, type ListCell, requireTyped, Undetermined } from "./cells.ts";
import { isListDtype, isNested, isStructDtype } from "./dtypes.ts";
import { orderedRows, type Series } from "./model.ts";

export function cellOf(value: NestedValue): Cell {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return { items: value.map(cellOf) };
  const fields = new Map<string, Cell>();
  for (const [name, part] of Object.entries(value)) fields.set(name, cellOf(part));
  return { fields };
}

export function listOfDtype(inner: Dtype): ListDtype {
  return { kind: "list", inner };
}

export function innerOf({ dtype }: Series): Dtype {
  requireTyped(isListDtype(dtype));
  return (dtype as ListDtype).inner;
}

/** Gives `undefined` for a null list. */
export function itemsOf(cell: Cell): readonly Cell[] | undefined {
  if (cell === null) return undefined;
  if (isValue(cell) || !("items" in cell)) throw new Undetermined("a list is not fixed");
  return cell.items;
}

export function listCell(items: readonly Cell[] | undefined): ListCell | null {
  return items === undefined ? null : { items };
}

/** The elements of every row, one after another. */
export function elementsOf(lists: Series): Series {
  const dtype = innerOf(lists);
  const cells: Cell[] = [];
  for (const cell of lists.cells) for (const item of itemsOf(cell) ?? []) cells.push(item);
  return { ...lists, dtype, cells, rows: orderedRows(cells.length) };
}

/** Deals elements back into lists that are as long as those of `lists`. */
export function regrouped(lists: Series, elements: Series): Series {
  let next = 0;
  const cells = lists.cells.map((cell) =>
    listCell(itemsOf(cell)?.map(() => elements.cells[next++]!)),
  );
  return { ...lists, dtype: listOfDtype(elements.dtype), cells, keepsSign: elements.keepsSign };
}

/** Gives `undefined` if the struct stores no such field. */
export function storedField(records: Series, name: string): Series | undefined {
  requireTyped(isStructDtype(records.dtype));
  const field = (records.dtype as StructDtype).fields.find((one) => one.name === name);
  const cells = records.cells.map((cell) => {
    if (cell === null) return null;
    if (isValue(cell) || !("fields" in cell)) throw new Undetermined("a struct is not fixed");
    return cell.fields.get(name)!;
  });
  return field && { ...records, dtype: field.dtype, cells };
}

/** A flat column with the same nulls. */
export function presence(series: Series): Series {
  if (!isNested(series.dtype)) return series;
  const cells = series.cells.map((cell) =>
    isValue(cell) || "fails" in cell ? cell : (true as Cell),
  );
  return { ...series, dtype: "bool", cells };
}

/** A list is cast element by element, and a struct field by field of the same name. */
export function castParts(
  series: Series,
  to: Dtype,
  cast: (part: Series, to: Dtype) => Series,
): Series {
  if (isListDtype(series.dtype))
    return regrouped(series, cast(elementsOf(series), isListDtype(to) ? to.inner : to));
  const from = series.dtype;
  requireTyped(isStructDtype(from) && isStructDtype(to));
  const { fields } = to as StructDtype;
  requireTyped(fields.length === (from as StructDtype).fields.length);
  const parts = fields.map(({ name, dtype }) => {
    const part = storedField(series, name);
    requireTyped(part !== undefined);
    return cast(part!, dtype);
  });
  const cells = series.cells.map((cell, row) =>
    cell === null
      ? null
      : { fields: new Map(fields.map(({ name }, at) => [name, parts[at]!.cells[row]!])) },
  );
  return { ...series, dtype: to, cells, keepsSign: parts.every((part) => part.keepsSign) };
}
