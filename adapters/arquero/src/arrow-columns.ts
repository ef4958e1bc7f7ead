/**
 * The columns of a table from `fromArrow`, which are Flechette's or Apache Arrow's own. Their
 * accessors round or refuse 64-bit values, so those are read from the buffers.
 */
import type { Field } from "@isoframe/standard/data/column-data";
import { recordMaker } from "@isoframe/standard/data/records";
import { datetime, type Dtype, duration, type TimeUnit } from "@isoframe/standard/dtypes";
import { MAX_DTYPE_DEPTH } from "@isoframe/standard/limits";
import { listDtype, structDtype } from "@isoframe/standard/nested-dtypes";

interface Batch {
  readonly length: number;
  readonly nullCount: number;
  readonly values: ArrayBufferView & ArrayLike<number | bigint>;
  /** Flechette's name for it, and then Apache Arrow's. */
  isValid?(row: number): boolean;
  getValid?(row: number): boolean;
  readonly offsets?: ArrayLike<number | bigint>;
  readonly valueOffsets?: ArrayLike<number | bigint>;
  readonly children: readonly Batch[];
}

export interface ArrowColumn {
  readonly type: {
    readonly typeId: number;
    readonly bitWidth: number;
    readonly signed?: boolean;
    readonly isSigned?: boolean;
    readonly precision: number;
    readonly scale: number;
    readonly unit: number;
    readonly timezone?: string | null;
    readonly stride?: number;
    readonly listSize?: number;
    readonly dictionary?: ArrowColumn["type"];
    readonly children?: readonly { readonly name: string; readonly type: ArrowColumn["type"] }[];
  };
  readonly data: readonly Batch[];
  at(row: number): unknown;
}

/** A decimal's exact text, beside the value that Arquero shows for it. */
export class Decimal {
  readonly shown: unknown;
  readonly #text: string;

  constructor(text: string, shown: unknown) {
    this.#text = text;
    this.shown = shown;
  }

  toString(): string {
    return this.#text;
  }
}

const TYPE = { int: 2, float: 3, decimal: 7, date: 8, timestamp: 10, duration: 18 };
const PLAIN_TYPES: Record<number, Dtype> = { 5: "string", 6: "bool", 20: "string", 24: "string" };
const NULL_TYPE = 1;
const STRUCT_TYPE = 13;
/** With 32-bit offsets, with a fixed size, and with 64-bit offsets. */
const LIST_TYPES = [12, 16, 21];
/** By Arrow's number for the unit. Seconds are read as milliseconds. */
const UNITS: readonly TimeUnit[] = ["ms", "ms", "us", "ns"];

export function isArrowColumn(column: unknown): column is ArrowColumn {
  const { type, data } = column as Partial<ArrowColumn>;
  return Array.isArray(data) && type?.typeId !== undefined && type.typeId !== NULL_TYPE;
}

function decimalText({ values }: Batch, row: number, bits: number, scale: number): string {
  const words = new DataView(values.buffer, values.byteOffset + (row * bits) / 8);
  let unsigned = 0n;
  for (let at = bits / 8 - 4; at >= 0; at -= 4) {
    unsigned = (unsigned << 32n) | BigInt(words.getUint32(at, true));
  }
  const whole = BigInt.asIntN(bits, unsigned);
  if (scale <= 0) return `${whole * 10n ** BigInt(-scale)}`;
  const digits = `${whole < 0 ? -whole : whole}`.padStart(scale + 1, "0");
  return `${whole < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

type Read = Omit<Field, "name"> & { values: unknown[] };
type Each = (read: (batch: Batch, at: number, row: number) => unknown) => unknown[];

/** Lists or structs, if every leaf has a dtype. */
function readNested(column: ArrowColumn, each: Each, depth: number): Read | undefined {
  const { typeId, children: fields = [], stride, listSize } = column.type;
  const isList = LIST_TYPES.includes(typeId);
  if ((!isList && typeId !== STRUCT_TYPE) || depth === MAX_DTYPE_DEPTH) return undefined;
  const names = fields.map(({ name }) => name);
  if (names.length === 0 || new Set(names).size < names.length) return undefined;

  // In both libraries a column is made from its batches.
  const Column = column.constructor as new (data: Batch[], type: object) => ArrowColumn;
  const readChildren = (batches: readonly Batch[]): Read[] =>
    fields.map(({ type }, at) => {
      const data = batches.map(({ children }) => children[at]!);
      return readArrowColumn(new Column(data, type), depth + 1);
    });
  const parts = new Map(column.data.map((batch) => [batch, readChildren([batch])]));
  const dtypes = ([...parts.values()][0] ?? readChildren([])).map(({ dtype }) => dtype);
  if (dtypes.includes("unknown")) return undefined;

  if (!isList) {
    const makers = new Map(
      [...parts].map(([batch, members]) => [
        batch,
        recordMaker(
          names,
          members.map(({ values }) => values),
        ),
      ]),
    );
    const dtype = structDtype(names.map((name, at) => ({ name, dtype: dtypes[at]! })));
    return { dtype, values: each((batch, at) => makers.get(batch)!(at)) };
  }
  const size = stride ?? listSize;
  const startOf = ({ offsets, valueOffsets }: Batch, at: number): number =>
    size === undefined ? Number((offsets ?? valueOffsets)![at]) : at * size;
  const values = each((batch, at) =>
    parts.get(batch)![0]!.values.slice(startOf(batch, at), startOf(batch, at + 1)),
  );
  return { dtype: listDtype(dtypes[0]!), values };
}

/** The column's type, and its values in exact form. */
export function readArrowColumn(column: ArrowColumn, depth = 0): Read {
  const { typeId, bitWidth, signed, isSigned, precision, scale, unit, timezone } = column.type;
  const each: Each = (read) => {
    const values: unknown[] = [];
    for (const batch of column.data) {
      for (let at = 0; at < batch.length; at++) {
        const isValid = batch.nullCount === 0 || (batch.isValid?.(at) ?? batch.getValid!(at));
        values.push(isValid ? read(batch, at, values.length) : null);
      }
    }
    return values;
  };
  const ticks = (): unknown[] =>
    each(({ values }, at) => (values[at] as bigint) * (unit === 0 ? 1000n : 1n));
  const shown = (): unknown[] =>
    Array.from(column as unknown as ArrayLike<unknown>, (value) => value ?? null);

  switch (typeId) {
    case TYPE.int: {
      const dtype = `${(signed ?? isSigned) ? "" : "u"}int${bitWidth}` as Dtype;
      return { dtype, values: each(({ values }, at) => values[at]) };
    }
    case TYPE.float:
      return { dtype: precision === 2 ? "float64" : "float32", values: shown() };
    case TYPE.date: {
      const perDay = unit === 0 ? 1 : 86_400_000;
      const values = each((batch, at) => Math.floor(Number(batch.values[at]) / perDay));
      return { dtype: "date", values };
    }
    case TYPE.timestamp:
      return { dtype: datetime(UNITS[unit]!, timezone || null), values: ticks() };
    case TYPE.duration:
      return { dtype: duration(UNITS[unit]!), values: ticks() };
    case TYPE.decimal:
      return {
        dtype: "unknown",
        native: { type: `decimal(${precision}, ${scale})`, decimal: true },
        values: each(
          (batch, at, row) => new Decimal(decimalText(batch, at, bitWidth, scale), column.at(row)),
        ),
      };
    default: {
      const dtype = PLAIN_TYPES[column.type.dictionary?.typeId ?? typeId] ?? "unknown";
      return readNested(column, each, depth) ?? { dtype, values: shown() };
    }
  }
}
