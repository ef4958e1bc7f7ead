/** From the shapes in which users hold their data, to a table in memory. */
import { checkNames, checkOptions, entriesOf } from "../basics/arguments.ts";
import { isArrayOfValues } from "../api/recipes/inputs.ts";
import { type ColumnData, type Field, isValid, type TableData } from "../data/column-data.ts";
import { columnFromAnyValues } from "../data/nested-values.ts";
import { Collector, collectRecords } from "../data/record-columns.ts";
import type { ShapedValues } from "../data/to-array.ts";
import type { Dtype } from "../dtypes/dtype.ts";
import { parseDtype } from "../dtypes/parse.ts";
import { DTypeError, ShapeError, show, ValueError } from "../basics/errors.ts";
import { checkDistinctNames, fieldNames, requireField } from "../plan/fields.ts";
import type { MatrixOptions, SchemaOption } from "../api/classes/backend.ts";

export function readSchema(schema: unknown): Field[] {
  return entriesOf("schema", schema ?? {}).map(([name, dtype]) => ({
    name,
    dtype: parseDtype(dtype),
  }));
}

export function declaredFields(method: string, options: SchemaOption | undefined): Field[] {
  return readSchema(checkOptions(method, options, ["schema"]).schema);
}

export function checkValues(name: string, values: unknown): ArrayLike<unknown> {
  if (isArrayOfValues(values)) return values;
  throw new ValueError(
    `column ${show(name)} must be an array or a typed array, not ${show(values)}.`,
  );
}

export function checkEqualLengths(
  names: readonly string[],
  columns: readonly { readonly length: number }[],
): void {
  const length = columns[0]?.length ?? 0;
  const odd = columns.findIndex((column) => column.length !== length);
  if (odd < 0) return;
  throw new ShapeError(
    `column ${show(names[odd])} has ${columns[odd]!.length} rows, but column ${show(names[0])} has ${length}.`,
    "Give every column the same length.",
  );
}

/** Containers and tables have keys of their own too, but those are not the names of columns. */
export function checkRow(method: string, row: unknown, index: number): void {
  const isContainer = (value: object): boolean =>
    isArrayOfValues(value) ||
    value instanceof Map ||
    value instanceof Set ||
    value instanceof Date ||
    value instanceof Promise ||
    typeof (value as { getChildAt?: unknown }).getChildAt === "function" ||
    typeof (value as { columnNames?: unknown }).columnNames === "function";
  if (typeof row === "object" && row !== null && !isContainer(row)) return;
  throw new ValueError(
    `${method} needs an object for each row, but row ${index} is ${show(row) === "an object" ? `an instance of ${(row as object).constructor?.name}` : show(row)}.`,
    isArrayOfValues(row) ? "For arrays of values, use fromMatrix()." : undefined,
  );
}

/** Where the column has no value and no dtype was given, only the default makes it `float64`. */
function fieldFor(name: string, column: ColumnData, isStated: boolean): Field {
  const { dtype, length } = column;
  let row = 0;
  while (!isStated && dtype === "float64" && row < length && !isValid(column.validity, row)) row++;
  const untyped = !isStated && dtype === "float64" && row === length;
  return untyped ? { name, dtype, untyped } : { name, dtype };
}

/** As `columnFromAnyValues`, but a refusal says who would take the column. */
function strictColumn(name: string, values: ArrayLike<unknown>, declared?: Dtype): ColumnData {
  try {
    return columnFromAnyValues(name, values, declared);
  } catch (error) {
    if (error instanceof DTypeError)
      error.message += `\n  To carry such a column along as it is, use fromNative from "isoframe/auto".`;
    throw error;
  }
}

export function tableFromColumns(
  entries: readonly (readonly [string, unknown])[],
  declared: readonly Field[],
): TableData {
  const given = entries.map(([name]): Field => ({ name, dtype: "unknown" }));
  for (const { name } of declared) requireField(given, name);
  const dtypes = new Map(declared.map(({ name, dtype }) => [name, dtype]));
  const columns = entries.map(([name, values]) =>
    strictColumn(name, checkValues(name, values), dtypes.get(name)),
  );
  checkEqualLengths(fieldNames(given), columns);
  const fields = entries.map(([name, values], at) =>
    fieldFor(name, columns[at]!, dtypes.has(name) || !Array.isArray(values)),
  );
  return { fields, columns, length: columns[0]?.length ?? 0 };
}

export function tableFromRows(input: unknown, declared: readonly Field[]): TableData {
  if (typeof input !== "object" || input === null || !(Symbol.iterator in input)) {
    throw new ValueError(
      `fromRows needs an array of objects, not ${show(input)}.`,
      "For an object of arrays, use fromColumns().",
    );
  }
  const rows: unknown[] = Array.isArray(input) ? input : [...(input as Iterable<unknown>)];
  const dtypes = new Map(declared.map(({ name, dtype }) => [name, dtype]));
  const found = collectRecords(rows, dtypes, (row, index) => checkRow("fromRows", row, index));
  // A key that a row lacks is null, and that holds for a declared one that every row lacks.
  for (const [name, dtype] of dtypes)
    if (!found.has(name)) found.set(name, new Collector(rows.length, dtype));
  if (found.size === 0 && rows.length > 0) {
    throw new ShapeError(
      `these ${rows.length} rows have no keys, and a frame with no columns has no rows.`,
      "Name a column in the schema.",
    );
  }
  const columns = [...found].map(([name, collector]) =>
    collector.finish((values) => strictColumn(name, values, dtypes.get(name))),
  );
  const fields = [...found.keys()].map((name, at) =>
    fieldFor(name, columns[at]!, dtypes.has(name)),
  );
  return { fields, columns, length: rows.length };
}

function isMatrix(input: unknown): input is ShapedValues {
  const { data, shape } = (input ?? {}) as Partial<ShapedValues>;
  return (
    isArrayOfValues(data) &&
    Array.isArray(shape) &&
    shape.length === 2 &&
    shape.every((size) => Number.isInteger(size) && size >= 0)
  );
}

/** The values of each column, in an array of the type of `like` if that is a typed array. */
function transpose(
  height: number,
  width: number,
  like: unknown,
  cell: (row: number, column: number) => unknown,
): unknown[] {
  const Values = (
    ArrayBuffer.isView(like) ? Object.getPrototypeOf(like).constructor : Array
  ) as ArrayConstructor;
  return Array.from({ length: width }, (_, column) =>
    Values.from({ length: height }, (_unused, row) => cell(row, column)),
  );
}

function matrixColumns(input: unknown, namedWidth: number): unknown[] {
  if (isMatrix(input)) {
    const {
      data,
      shape: [height, width],
    } = input;
    if (data.length !== height * width)
      throw new ShapeError(
        `a matrix of shape [${height}, ${width}] cannot have ${data.length} values.`,
      );
    return transpose(height, width, data, (row, column) => data[row * width + column]);
  }
  if (!Array.isArray(input) || !Array.from(input).every(isArrayOfValues)) {
    throw new ValueError("fromMatrix needs an array of rows, each an array, or { data, shape }.");
  }
  const rows = input as ArrayLike<unknown>[];
  const width = rows[0]?.length ?? namedWidth;
  const odd = rows.findIndex((row) => row.length !== width);
  if (odd >= 0)
    throw new ShapeError(
      `row ${odd} of the matrix has ${rows[odd]!.length} values, but row 0 has ${width}.`,
    );
  const like = rows.every((row) => row.constructor === rows[0]!.constructor) ? rows[0] : [];
  return transpose(rows.length, width, like, (row, column) => rows[row]![column]);
}

export function tableFromMatrix(input: unknown, options: MatrixOptions | undefined): TableData {
  const { columnNames, schema } = checkOptions("fromMatrix", options, ["columnNames", "schema"]);
  const declared = readSchema(schema);
  const columns = matrixColumns(input, columnNames?.length ?? declared.length);
  const defaults = columns.map((_, at) =>
    declared.length === columns.length ? declared[at]!.name : `column_${at}`,
  );
  const names = checkNames("a column name for fromMatrix", columnNames ?? defaults);
  if (names.length !== columns.length)
    throw new ShapeError(
      `the matrix has ${columns.length} columns, but there are ${names.length} names.`,
    );
  checkDistinctNames(names, "Give each column its own name.");
  return tableFromColumns(
    names.map((name, at) => [name, columns[at]]),
    declared,
  );
}
