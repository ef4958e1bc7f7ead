/**
 * The JS values of an Arrow column outside the standard's dtypes. They are decoded from its buffers,
 * so they are the same whichever library or version holds it, and none of them is rounded.
 */
import { isValid } from "../../data/column-data.ts";
import { MILLISECONDS_PER_DAY } from "../../dtypes/dtype.ts";
import { listValue, mapValue, structValue } from "./accessors.ts";
import { numbersOf, runAt, valueBytes, viewReader } from "./buffers.ts";
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
  validityOf,
} from "./shapes.ts";
import {
  arrowLayoutOf,
  bitWidthOf,
  DENSE,
  IntervalUnit,
  isText,
  isUuid,
  valuesField,
} from "./types.ts";
import { malformed } from "../chunks/chunk.ts";
import { decodeOrUndefined, halfToFloat } from "../chunks/decode.ts";

type Reader = (row: number) => unknown;

/** A value of a union together with the child that holds it, which the value alone may not tell. */
export class Branch {
  readonly child: number;
  readonly value: unknown;

  constructor(child: number, value: unknown) {
    this.child = child;
    this.value = value;
  }
}

interface Reading {
  /** Of the column, for errors. */
  readonly name: string;
  readonly keepsBranches: boolean;
  readonly dictionaries: Map<ArrowBatches, Reader>;
}

const MAX_DATE = 8_640_000_000_000_000n;
const NANOSECONDS_PER_MILLISECOND = 1_000_000n;
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** For a date or a timestamp. */
export function nanosecondsPerTick({ typeId, unit }: ArrowType): bigint {
  if (typeId === Id.Timestamp) return 1000n ** BigInt(3 - unit!);
  return NANOSECONDS_PER_MILLISECOND * BigInt(unit === 0 ? MILLISECONDS_PER_DAY : 1);
}

function instant(ticks: bigint, perTick: bigint): Date | bigint {
  const milliseconds = (ticks * perTick) / NANOSECONDS_PER_MILLISECOND;
  const isExact = milliseconds * NANOSECONDS_PER_MILLISECOND === ticks * perTick;
  const isInRange = milliseconds <= MAX_DATE && milliseconds >= -MAX_DATE;
  return isExact && isInRange ? new Date(Number(milliseconds)) : ticks;
}

function decimalText(words: Record<number, number | bigint>, row: number, type: ArrowType): string {
  const [count, scale] = [type.bitWidth! / 32, type.scale!];
  let bits = 0n;
  for (let word = count - 1; word >= 0; word--)
    bits = (bits << 32n) | BigInt(words[row * count + word]!);
  const whole = BigInt.asIntN(type.bitWidth!, bits);
  if (scale <= 0) return String(whole * 10n ** BigInt(-scale));
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  return `${whole < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function uuidText(bytes: Uint8Array, start: number): string {
  let text = "";
  for (let at = 0; at < 16; at++)
    text += (at >= 4 && at <= 10 && at % 2 === 0 ? "-" : "") + HEX[bytes[start + at]!]!;
  return text;
}

function intervalReader(unit: number, words: Int32Array): Reader {
  if (unit === IntervalUnit.YearMonth)
    return (row) => Int32Array.of(words[row]! / 12, words[row]! % 12);
  if (unit === IntervalUnit.DayTime) return (row) => words.slice(2 * row, 2 * row + 2);
  return (row) => ({
    months: words[4 * row],
    days: words[4 * row + 1],
    nanoseconds: (BigInt(words[4 * row + 3]!) << 32n) + BigInt(words[4 * row + 2]! >>> 0),
  });
}

function fixedReader(field: ArrowField, data: ArrowBuffers, reading: Reading): Reader {
  const { type } = field;
  const [bytes, numbers] = [valueBytes(type, data), numbersOf(type, data)];
  switch (type.typeId) {
    case Id.Bool:
      return (row) => isValid(bytes, data.offset + row);
    case Id.Float:
      return (row) => (type.precision === 0 ? halfToFloat(numbers[row] as number) : numbers[row]);
    case Id.Decimal:
      return (row) => decimalText(numbers, row, type);
    case Id.Date:
    case Id.Timestamp: {
      const perTick = nanosecondsPerTick(type);
      return (row) => instant(BigInt(numbers[row]!), perTick);
    }
    case Id.Interval:
      return intervalReader(type.unit!, numbers as Int32Array);
    case Id.FixedSizeBinary: {
      const size = bitWidthOf(type) / 8;
      if (isUuid(field)) return (row) => uuidText(bytes, row * size);
      return (row) => bytes.subarray(row * size, (row + 1) * size);
    }
    case Id.Dictionary: {
      const { dictionary = { data: [] } } = data;
      if (!reading.dictionaries.has(dictionary))
        reading.dictionaries.set(
          dictionary,
          batchesReader(valuesField(field), dictionary, reading),
        );
      const category = reading.dictionaries.get(dictionary)!;
      return (row) => category(Number(numbers[row]));
    }
    default:
      return (row) => numbers[row];
  }
}

function bytesReader({ type }: ArrowField, data: ArrowBuffers, { name }: Reading): Reader {
  const [bytes, offsets] = [valueBytes(type, data), data.valueOffsets!];
  const bytesAt =
    arrowLayoutOf(type) === "views"
      ? viewReader(name, data)
      : (row: number) => bytes.subarray(Number(offsets[row]), Number(offsets[row + 1]));
  if (!isText(type)) return bytesAt;
  return (row) => {
    const text = decodeOrUndefined(bytesAt(row));
    if (text === undefined) throw malformed(name, "some of its text is not valid UTF-8");
    return text;
  };
}

function range(read: Reader, start: number, length: number): unknown[] {
  return Array.from({ length }, (_, at) => read(start + at));
}

export function hasDistinctNames(fields: readonly ArrowField[]): boolean {
  return new Set(fields.map(({ name }) => name)).size === fields.length;
}

function nestedReader(field: ArrowField, data: ArrowBuffers, reading: Reading): Reader {
  const { type } = field;
  const fields = type.children!;
  const [offsets, sizes] = [data.valueOffsets!, data.valueSizes];
  const listAt = (element: Reader, row: number): unknown[] => {
    const start = Number(offsets[row]);
    return range(element, start, sizes ? Number(sizes[row]) : Number(offsets[row + 1]) - start);
  };
  if (type.typeId === Id.Map) {
    const [key, value] = fields[0]!.type.children!.map((child, at) =>
      batchReader(child, data.children[0]!.children[at], reading),
    );
    return (row) => mapValue(listAt((at) => [key!(at), value!(at)], row) as [unknown, unknown][]);
  }
  if (type.typeId === Id.RunEndEncoded) {
    const [runs, values] = data.children as [ArrowBuffers, ArrowBuffers];
    const ends = numbersOf(fields[0]!.type, runs);
    const value = batchReader(valuesField(field), values, reading);
    return (row) => value(runAt(ends, runs.length, row));
  }
  const children = fields.map((child, at) => batchReader(child, data.children[at], reading));
  if (type.typeId === Id.Struct) {
    const pairsAt = (row: number): [string, unknown][] =>
      fields.map(({ name }, at) => [name, children[at]!(row)]);
    return hasDistinctNames(fields) ? (row) => structValue(pairsAt(row)) : pairsAt;
  }
  if (type.typeId === Id.Union) {
    const ids = Array.from(type.typeIds!);
    return (row) => {
      const child = ids.indexOf(data.typeIds![row]!);
      const value = children[child]!(type.mode === DENSE ? Number(offsets[row]) : row);
      return reading.keepsBranches ? new Branch(child, value) : value;
    };
  }
  const { listSize } = type;
  if (listSize !== undefined)
    return (row) => listValue(range(children[0]!, row * listSize, listSize));
  return (row) => listValue(listAt(children[0]!, row));
}

function batchReader(field: ArrowField, data: ArrowBuffers | undefined, reading: Reading): Reader {
  const layout = arrowLayoutOf(field.type);
  if (layout === "null" || !data?.length) return () => null;
  const isBytes = layout === "bytes" || layout === "views";
  const makeReader = layout === "fixed" ? fixedReader : isBytes ? bytesReader : nestedReader;
  const read = makeReader(field, data, reading);
  const validity = validityOf(data);
  return validity === null
    ? read
    : (row) => (isValid(validity, data.offset + row) ? read(row) : null);
}

function batchesReader(field: ArrowField, { data }: ArrowBatches, reading: Reading): Reader {
  const readers = data.map((batch) => batchReader(field, batch, reading));
  let end = 0;
  const ends = data.map((batch) => (end += batch.length));
  return (row) => {
    const at = runAt(ends, ends.length, row);
    return readers[at]!(row - (ends[at - 1] ?? 0));
  };
}

/** Gives the value of any row of a column that `checkArrowData` has passed. */
export function arrowValueReader(
  field: ArrowField,
  batches: ArrowBatches,
  { keepsBranches = false } = {},
): Reader {
  return batchesReader(field, batches, {
    name: field.name,
    keepsBranches,
    dictionaries: new Map(),
  });
}
