/** Reads a producer one value at a time, and throws at whatever breaks the protocol. */
import type { InterchangeColumn, InterchangeDtype, InterchangeFrame } from "@isoframe/standard";
import type { NestedValue as Value } from "../case/case.ts";
import { print } from "../case/print.ts";
import { PROTOCOL, readNumber } from "./wire-types.ts";

/** A column as it was read. For a categorical, `type` is that of its categories. */
export interface ReadColumn {
  readonly name: string;
  readonly type: string;
  readonly values: readonly Value[];
}

export function insist(holds: boolean, rule: string): asserts holds {
  if (!holds) throw new Error(`the protocol requires that ${rule}`);
}

export function openProducer(producer: unknown, options: object = {}): InterchangeFrame {
  const method = (producer as Record<symbol, unknown> | null | undefined)?.[PROTOCOL];
  insist(
    typeof method === "function",
    'a producer has the method Symbol.for("dataframe.interchange")',
  );
  return (method as (options: object) => InterchangeFrame).call(producer, options);
}

/** Leaves out what a producer is free to choose: the width of bools and of string offsets. */
export function describeType([kind, bits, format]: InterchangeDtype): string {
  if (kind === 20 && (bits === 1 || bits === 8) && format === "b") return "bool";
  return kind === 21 && bits === 8 && /^[uU]$/.test(format)
    ? "string"
    : print([kind, bits, format]);
}

function bytesIn(
  typed: ReturnType<InterchangeColumn["getBuffers"]>["validity"],
  role: string,
): Uint8Array {
  insist(typed != null, `this column has a ${role} buffer`);
  const [{ bytes, bufsize, device }] = typed;
  insist(
    bytes instanceof Uint8Array && bufsize <= bytes.length && device === "cpu",
    `the ${role} buffer is { bytes, bufsize, device: "cpu" }`,
  );
  return bytes.subarray(0, bufsize);
}

function readChunk(chunk: InterchangeColumn): Value[] {
  const { dtype, offset, describeNull, nullCount } = chunk;
  insist(
    dtype.length === 4 && (dtype[3] as string) === "=",
    'a dtype is [kind, bitWidth, format, "="]',
  );
  if (chunk.size() === 0) return [];
  const { data, validity, offsets } = chunk.getBuffers();
  const bytes = bytesIn(data, "data");
  const categorical = dtype[0] === 23 ? chunk.describeCategorical : null;
  const categories = categorical?.isDictionary ? readValues(categorical.categories!) : undefined;
  const [nullKind, marker] = describeNull;
  const children =
    dtype[0] >= 24
      ? (chunk.children ?? []).map(({ name, column }) => [name, readValues(column)] as const)
      : [];

  const storedAt = (index: number): Value => {
    if (dtype[0] === 25)
      return Object.fromEntries(children.map(([name, values]) => [name, values[index]!]));
    if (dtype[0] !== 21 && dtype[0] !== 24)
      return readNumber(bytes, dtype[0] === 23 ? data[1] : dtype, index);
    const [start, end] = [index, index + 1].map((at) =>
      Number(readNumber(bytesIn(offsets, "offsets"), offsets![1], at)),
    ) as [number, number];
    const elements = children[0]?.[1];
    insist(
      start <= end && end <= (elements ?? bytes).length,
      "offsets increase, and stay within the data",
    );
    if (elements !== undefined) return elements.slice(start, end);
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(
      bytes.subarray(start, end),
    );
  };
  const isMissing = (index: number): boolean => {
    if (nullKind === 1) return Number.isNaN(storedAt(index));
    if (nullKind === 2) return String(storedAt(index)) === String(marker);
    return (
      nullKind !== 0 &&
      readNumber(bytesIn(validity, "validity"), [20, nullKind === 3 ? 1 : 8, "b", "="], index) ===
        marker
    );
  };
  const values = Array.from({ length: chunk.size() }, (_, row): Value => {
    if (isMissing(offset + row)) return null;
    const stored = storedAt(offset + row);
    if (categories === undefined) return dtype[0] === 20 ? stored !== 0 : stored;
    insist(Number(stored) in categories, "each code is the position of a category");
    return categories[Number(stored)]!;
  });
  insist(
    nullCount === null || nullCount === values.filter((value) => value === null).length,
    "nullCount is the number of nulls",
  );
  return values;
}

export function readValues(column: InterchangeColumn): Value[] {
  const chunks = [...column.getChunks()];
  insist(chunks.length === column.numChunks(), "a column has numChunks() chunks");
  const values = chunks.flatMap(readChunk);
  insist(values.length === column.size(), "a column's size() is the sum of its chunks' sizes");
  return values;
}

export function readColumn(name: string, column: InterchangeColumn): ReadColumn {
  const categories = column.dtype[0] === 23 ? column.describeCategorical?.categories : null;
  return { name, type: describeType((categories ?? column).dtype), values: readValues(column) };
}

export function readFrame(frame: InterchangeFrame): ReadColumn[] {
  insist((frame.version as number) === 0, "the version is 0");
  insist(
    typeof frame.metadata === "object" && (frame.metadata as unknown) !== null,
    "metadata is an object",
  );
  const columns = [...frame.columnNames()].map((name, at) => readColumn(name, frame.getColumn(at)));
  insist(frame.numColumns() === columns.length, "numColumns() is the number of names");
  insist(
    columns.every(({ values }) => values.length === (frame.numRows() ?? values.length)),
    "each column has numRows() rows",
  );
  return columns;
}

/** Reads the frame through `getChunks(count)`, and joins the pieces. */
export function readInChunks(frame: InterchangeFrame, count?: number): ReadColumn[] {
  const chunks = [...frame.getChunks(count)].map(readFrame);
  insist(chunks.length === (count ?? frame.numChunks()), "getChunks(n) gives n chunks");
  insist(
    chunks.every((columns) => new Set(columns.map(({ values }) => values.length)).size <= 1),
    "all columns are chunked alike",
  );
  return readFrame(frame).map((column, at) => ({
    ...column,
    values: chunks.flatMap((columns) => columns[at]!.values),
  }));
}
