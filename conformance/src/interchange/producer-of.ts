/** A producer of the interchange protocol that lays a table out in any of the permitted ways. */
import type {
  Dtype,
  InterchangeColumn,
  InterchangeDtype,
  InterchangeFrame,
} from "@isoframe/standard";
import { checkOptions } from "@isoframe/standard/basics/arguments";
import { checkArguments } from "@isoframe/standard/basics/signature";
import type { InputColumn, NestedValue as Value, Table } from "../case/case.ts";
import { PROTOCOL, wireType, writeNumbers } from "./wire-types.ts";

/** How `producerOf` lays a table out. Every column that can be laid out so, is. */
export interface ProducerLayout {
  /** How nulls are marked. A column that cannot mark them so gets a bit mask. */
  readonly nulls?: "none" | "nan" | "sentinel" | "bit" | "byte";
  /** The value in a mask that means missing. */
  readonly missing?: 0 | 1;
  /** How many elements come before the first row in each buffer. */
  readonly offset?: number;
  /** How many bytes each buffer lies off its alignment. */
  readonly misalignment?: number;
  readonly boolBits?: 1 | 8;
  readonly offsetBits?: 32 | 64;
  /** Makes every column categorical, with codes of this dtype. */
  readonly codes?: "int8" | "int16" | "int32" | "int64" | "uint8" | "uint32";
  /** The rows at which a new chunk starts. With "none", a table with no rows has no chunks. */
  readonly cuts?: readonly number[] | "none";
}

type TypedBuffer = ReturnType<InterchangeColumn["getBuffers"]>["data"];

function typedBuffer(
  bytes: Uint8Array,
  type: InterchangeDtype,
  { misalignment = 0 }: ProducerLayout,
): TypedBuffer {
  const shifted = new Uint8Array(bytes.length + misalignment).subarray(misalignment);
  shifted.set(bytes);
  return [{ bytes: shifted, bufsize: shifted.length, device: "cpu" }, type];
}

/** What lies under a null and before the offset, so that a consumer that reads it is found out. */
function junk(dtype: Dtype): Value {
  if (typeof dtype === "string") return dtype === "string" ? "junk" : dtype === "bool" ? true : 99;
  if (dtype.kind === "list") return [junk(dtype.inner)];
  return dtype.kind === "struct"
    ? Object.fromEntries(dtype.fields.map((field) => [field.name, junk(field.dtype)]))
    : 99;
}

function describeNulls(
  dtype: Dtype,
  values: readonly Value[],
  { nulls = "bit", missing = 0 }: ProducerLayout,
): InterchangeColumn["describeNull"] {
  const [kind, bits] = wireType(dtype);
  if (nulls === "none" && !values.includes(null)) return [0, null];
  if (nulls === "nan" && kind === 2 && !values.includes(NaN)) return [1, null];
  if (nulls === "sentinel" && [0, 1, 2, 22].includes(kind)) {
    const least = kind === 1 || kind === 2 ? 7n : -(2n ** BigInt(bits - 1));
    const taken = new Set(
      values.map((value) =>
        typeof value === "number" && Number.isInteger(value) ? BigInt(value) : value,
      ),
    );
    let sentinel = least;
    while (taken.has(sentinel)) sentinel++;
    return [2, bits === 64 && kind !== 2 ? sentinel : Number(sentinel)];
  }
  return [nulls === "byte" ? 4 : 3, missing];
}

function childrenOf(dtype: Dtype, values: readonly Value[]): InputColumn[] {
  if (typeof dtype === "string" || "unit" in dtype) return [];
  if (dtype.kind === "list")
    return [
      {
        name: "item",
        dtype: dtype.inner,
        values: (values as readonly Value[][]).flatMap((list) => list),
      },
    ];
  return dtype.fields.map((field) => ({
    ...field,
    values: values.map((record) => (record as Record<string, Value>)[field.name]!),
  }));
}

function plainChunk(
  { dtype, values }: InputColumn,
  describeNull: InterchangeColumn["describeNull"],
  layout: ProducerLayout,
): InterchangeColumn {
  const { offset = 0, boolBits = 8, offsetBits = 32 } = layout;
  const type: InterchangeDtype = dtype === "bool" ? [20, boolBits, "b", "="] : wireType(dtype);
  const [nullKind, marker] = describeNull;
  const underNull = nullKind === 1 ? NaN : nullKind === 2 ? marker : junk(dtype);
  const all = [
    ...Array.from({ length: offset }, (_, at) => (at % 2 === 0 ? null : junk(dtype))),
    ...values,
  ];
  const stored = all.map((value) => value ?? underNull);

  const maskType: InterchangeDtype = [20, nullKind === 3 ? 1 : 8, "b", "="];
  const mask = all.map((value) => (value === null ? Number(marker) : 1 - Number(marker)));
  const validity =
    nullKind >= 3 ? typedBuffer(writeNumbers(maskType, mask), maskType, layout) : null;
  const encode = (texts: readonly Value[]): Uint8Array => new TextEncoder().encode(texts.join(""));
  const sizes = stored.map((value) =>
    dtype === "string" ? encode([value]).length : Array.isArray(value) ? value.length : 0,
  );
  const ends = sizes.reduce((sofar, size) => [...sofar, sofar.at(-1)! + size], [0]);
  const offsetType = wireType(`int${offsetBits}`);
  const buffers = {
    data:
      type[0] === 21 || type[1] === 0
        ? typedBuffer(encode(type[0] === 21 ? stored : []), wireType("uint8"), layout)
        : typedBuffer(writeNumbers(type, stored), type, layout),
    validity,
    offsets:
      type[0] === 21 || type[0] === 24
        ? typedBuffer(writeNumbers(offsetType, ends), offsetType, layout)
        : null,
  };
  const column: InterchangeColumn = {
    children: childrenOf(dtype, stored).map((child) => ({
      name: child.name,
      column: chunkOf(child, child.values, layout),
    })),
    size: () => values.length,
    offset,
    dtype: type,
    describeNull,
    describeCategorical: null,
    nullCount: null,
    metadata: {},
    numChunks: () => 1,
    getChunks: () => [column],
    getBuffers: () => buffers,
  };
  return column;
}

/** Each chunk has a dictionary of its own, in reverse order of appearance. */
function chunkOf(
  column: InputColumn,
  whole: readonly Value[],
  layout: ProducerLayout,
): InterchangeColumn {
  const { codes: codeDtype, ...plain } = layout;
  if (codeDtype === undefined || wireType(column.dtype)[1] === 0)
    return plainChunk(column, describeNulls(column.dtype, whole, layout), layout);
  const position = (list: readonly Value[], value: Value): number =>
    list.findIndex((other) => Object.is(other, value));
  const categories = column.values
    .filter((value, at, all) => value !== null && position(all, value) === at)
    .reverse();
  const values = column.values.map((value) =>
    value === null ? null : position(categories, value),
  );
  // A sentinel must differ from any code of any chunk, and no code reaches the number of rows.
  const everyCode = [...whole.keys(), ...whole.filter((value) => value === null)];
  const codes = plainChunk(
    { ...column, dtype: codeDtype, values },
    describeNulls(codeDtype, everyCode, layout),
    layout,
  );
  const dictionary = chunkOf({ ...column, values: categories }, categories, plain);
  const categorical: InterchangeColumn = {
    ...codes,
    dtype: [23, codes.dtype[1], codes.dtype[2], "="],
    describeCategorical: { isOrdered: false, isDictionary: true, categories: dictionary },
    getChunks: () => [categorical],
  };
  return categorical;
}

function frameOfChunks(
  names: readonly string[],
  templates: readonly InterchangeColumn[],
  chunks: readonly (readonly InterchangeColumn[])[],
): InterchangeFrame {
  const numRows = (): number => chunks.reduce((total, chunk) => total + (chunk[0]?.size() ?? 0), 0);
  const getColumn = (at: number): InterchangeColumn =>
    chunks.length === 1
      ? chunks[0]![at]!
      : {
          ...templates[at]!,
          size: numRows,
          numChunks: () => chunks.length,
          getChunks: () => chunks.map((chunk) => chunk[at]!),
          getBuffers: () => {
            throw new Error("this column is not one chunk: read each of getChunks().");
          },
        };
  const selectColumns = (indices: readonly number[]): InterchangeFrame => {
    const pick = <Item>(items: readonly Item[]): Item[] => indices.map((at) => items[at]!);
    return frameOfChunks(pick(names), pick(templates), chunks.map(pick));
  };
  return {
    version: 0,
    metadata: {},
    numColumns: () => names.length,
    numRows,
    numChunks: () => chunks.length,
    columnNames: () => [...names],
    getColumn,
    getColumnByName: (name) => getColumn(names.indexOf(name)),
    getColumns: () => names.map((_, at) => getColumn(at)),
    selectColumns,
    selectColumnsByName: (chosen) => selectColumns(chosen.map((name) => names.indexOf(name))),
    getChunks(count = chunks.length) {
      if (count !== chunks.length)
        throw new Error("this producer gives only the chunks that its layout has.");
      return chunks.map((chunk) => frameOfChunks(names, templates, [chunk]));
    },
  };
}

/**
 * A producer of a small table in a chosen layout, for testing a consumer. The values are in their
 * exact form, and `getChunks` gives only the layout's own chunks.
 */
export function producerOf(
  table: Table,
  layout: ProducerLayout = {},
): Record<symbol, () => InterchangeFrame> {
  checkArguments("mappable producerOf(table, layout?)", arguments);
  // A number is the index that a loop passes.
  if (typeof layout !== "number")
    checkOptions("producerOf", layout, [
      "nulls",
      "missing",
      "offset",
      "misalignment",
      "boolBits",
      "offsetBits",
      "codes",
      "cuts",
    ]);
  const length = table[0]?.values.length ?? 0;
  const { cuts = [] } = layout;
  const starts =
    cuts === "none"
      ? length === 0
        ? []
        : [0]
      : [0, ...cuts.map((cut) => Math.min(cut, length)).sort((a, b) => a - b)];
  const piece = (start: number, end?: number): InterchangeColumn[] =>
    table.map((column) =>
      chunkOf({ ...column, values: column.values.slice(start, end) }, column.values, layout),
    );
  const chunks = starts.map((start, at) => piece(start, starts[at + 1]));
  return {
    [PROTOCOL]: () =>
      frameOfChunks(
        table.map(({ name }) => name),
        piece(0, 0),
        chunks,
      ),
  };
}
