/**
 * From JS values to the buffers of a given Arrow type: the inverse of `arrowValueReader`. Nothing is
 * coerced, so a value that the type cannot hold exactly is a `Misfit`.
 */
import { packColumn } from "../../data/column-data.ts";
import { MILLISECONDS_PER_DAY } from "../../dtypes/dtype.ts";
import { show } from "../../basics/errors.ts";
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
} from "./shapes.ts";
import type { Dictionaries } from "./source.ts";
import {
  arrayTypeOf,
  arrowLayoutOf,
  bitWidthOf,
  DENSE,
  hasLargeOffsets,
  IntervalUnit,
  isText,
  isUuid,
  MAX_INLINE_BYTES,
  typeName,
  valuesField,
  VIEW_BYTES,
} from "./types.ts";
import { arrowValueReader, Branch, hasDistinctNames, nanosecondsPerTick } from "./values.ts";
import { bytesOf, maskWhere, viewAs } from "../chunks/chunk.ts";
import { halfToFloat } from "../chunks/decode.ts";
import { encodeColumn } from "../chunks/encode.ts";
import { packBits } from "../chunks/join-chunks.ts";
import { joinValues } from "../chunks/join-values.ts";

export class Misfit extends Error {}

export interface Building {
  /** Of the column, for errors. */
  readonly name: string;
  /** Whether the values are in the exact form of a dtype, which has milliseconds for seconds. */
  readonly isExact: boolean;
  /** Each stays whole and in its order, and any value that it lacks is put after. */
  readonly dictionaries?: Dictionaries;
  /** Gives the values of one of those in the form that these values have. */
  readonly readDictionary: (field: ArrowField, batches: ArrowBatches) => unknown[];
}

type Contents = Partial<ArrowBuffers>;
type Values = readonly unknown[];

const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

function misfit(value: unknown, type: ArrowType): never {
  throw new Misfit(`${show(value)} is no ${typeName(type)}`);
}

function within(building: Building, child: number): Building {
  return { ...building, dictionaries: building.dictionaries?.children[child] };
}

/** Text that is equal for equal values. Those that are not objects stand for themselves. */
function keyOf(value: unknown): unknown {
  if (typeof value === "string") return value[0] === "\0" ? `\0${value}` : value;
  if (typeof value !== "object" ? !Object.is(value, -0) : value === null) return value;
  return `\0:${JSON.stringify(value, function (this: Record<string, unknown>, key: string) {
    const part = this[key];
    if (part instanceof Date) return `date ${part.getTime()}`;
    if (part instanceof Map || ArrayBuffer.isView(part)) return [...(part as Iterable<unknown>)];
    if (typeof part === "object") return part;
    return `${typeof part} ${Object.is(part, -0) ? "-0" : String(part)}`;
  })}`;
}

function floatToHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const [sign, size] = [value < 0 || Object.is(value, -0) ? 0x8000 : 0, Math.abs(value)];
  if (size === Infinity) return sign | 0x7c00;
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  return sign | (((exponent + 14) << 10) + size / 2 ** (exponent - 10));
}

function decimalDigits(value: unknown, type: ArrowType): bigint {
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(String(value)) ?? [];
  if (typeof value !== "string" || whole === undefined) misfit(value, type);
  const [digits, shift] = [BigInt(whole + fraction), type.scale! - fraction.length];
  const factor = 10n ** BigInt(Math.abs(shift));
  const scaled = shift < 0 ? digits / factor : digits * factor;
  const isExact = shift >= 0 || scaled * factor === digits;
  return isExact && BigInt.asIntN(type.bitWidth!, scaled) === scaled ? scaled : misfit(value, type);
}

function intervalWords(value: unknown, type: ArrowType): readonly number[] {
  if (type.unit !== IntervalUnit.MonthDayNano) {
    if (!(value instanceof Int32Array) || value.length !== 2) misfit(value, type);
    return type.unit === IntervalUnit.DayTime ? [...value] : [12 * value[0]! + value[1]!];
  }
  const { months, days, nanoseconds } = value as Record<string, unknown>;
  if (typeof months !== "number" || typeof days !== "number" || typeof nanoseconds !== "bigint")
    misfit(value, type);
  return [months, days, Number(BigInt.asIntN(32, nanoseconds)), Number(nanoseconds >> 32n)];
}

function ticksOf(value: unknown, type: ArrowType, { isExact }: Building): unknown {
  if (value instanceof Date && type.typeId !== Id.Duration && !Number.isNaN(value.getTime())) {
    const [nanoseconds, perTick] = [BigInt(value.getTime()) * 1_000_000n, nanosecondsPerTick(type)];
    return nanoseconds % perTick === 0n ? nanoseconds / perTick : misfit(value, type);
  }
  if (!isExact) return typeof value === "bigint" ? value : misfit(value, type);
  if (type.typeId === Id.Date)
    return type.unit === 1 && typeof value === "number"
      ? BigInt(value) * BigInt(MILLISECONDS_PER_DAY)
      : value;
  if (type.unit !== 0) return value;
  return (value as bigint) % 1000n === 0n ? (value as bigint) / 1000n : misfit(value, type);
}

/** Gives what writes the value of a row into `bytes`. */
function fixedWriter(
  field: ArrowField,
  bytes: Uint8Array,
  building: Building,
): (value: unknown, row: number) => void {
  const { type } = field;
  const numbers = viewAs(bytes, arrayTypeOf(type));
  const size = bitWidthOf(type) / 8;
  const writeWhole = (value: unknown, row: number): void => {
    if (typeof value !== "bigint" && !Number.isInteger(value)) misfit(value, type);
    numbers[row] = size === 8 ? BigInt(value as number) : Number(value);
    if (numbers[row] !== (size === 8 ? BigInt(value as number) : Number(value)))
      misfit(value, type);
  };
  switch (type.typeId) {
    case Id.Float:
      return (value, row) => {
        if (typeof value !== "number") misfit(value, type);
        numbers[row] = size === 2 ? floatToHalf(value) : value;
        const stored = size === 2 ? halfToFloat(numbers[row] as number) : numbers[row];
        if (!Object.is(stored, value)) misfit(value, type);
      };
    case Id.Decimal:
      return (value, row) => {
        let digits = decimalDigits(value, type);
        for (let word = 0; word < size / 4; word++, digits >>= 32n)
          numbers[(row * size) / 4 + word] = Number(BigInt.asUintN(32, digits));
      };
    case Id.Interval:
      return (value, row) =>
        (numbers as Int32Array).set(intervalWords(value, type), (row * size) / 4);
    case Id.FixedSizeBinary:
      return (value, row) => {
        const isHex = typeof value === "string" && isUuid(field) && UUID.test(value);
        const given = isHex
          ? Uint8Array.from(value.match(/\w\w/g)!, (pair) => parseInt(pair, 16))
          : value;
        if (!(given instanceof Uint8Array) || given.length !== size) misfit(value, type);
        bytes.set(given, row * size);
      };
    case Id.Date:
    case Id.Timestamp:
    case Id.Duration:
      return (value, row) => writeWhole(ticksOf(value, type, building), row);
    default:
      return writeWhole;
  }
}

function buildFixed(field: ArrowField, values: Values, building: Building): Contents {
  const { type } = field;
  if (type.typeId === Id.Bool) {
    const flags = Uint8Array.from(values, (value) =>
      typeof (value ?? false) === "boolean" ? Number(value) : misfit(value, type),
    );
    return { values: packBits(flags, 0, values.length) };
  }
  const bytes = new Uint8Array((values.length * bitWidthOf(type)) / 8);
  const write = fixedWriter(field, bytes, building);
  for (let row = 0; row < values.length; row++) if (values[row] != null) write(values[row], row);
  return { values: bytes };
}

function buildDictionary(field: ArrowField, values: Values, building: Building): Contents {
  const inner = valuesField(field);
  const [first = [], ...others] = (building.dictionaries?.own ?? []).map((batches) =>
    building.readDictionary(building.dictionaries!.field, batches),
  );
  const categories = [...first];
  const positions = new Map<unknown, number>();
  for (let code = first.length - 1; code >= 0; code--) positions.set(keyOf(first[code]), code);
  const codeOf = (value: unknown): number => {
    if (value == null) return 0;
    const key = keyOf(value);
    let code = positions.get(key);
    if (code === undefined) positions.set(key, (code = categories.push(value) - 1));
    return code;
  };
  for (const other of others) other.forEach(codeOf);
  const codes = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) codes[row] = codeOf(values[row]);
  const indices = field.type.indices!;
  const { bitWidth = 32, isSigned } = indices;
  if (categories.length > 2 ** (bitWidth - Number(isSigned)))
    misfit(categories.length - 1, indices);
  const Codes = arrayTypeOf(indices) as unknown as Int32ArrayConstructor;
  return {
    values: bitWidth === 64 ? BigInt64Array.from(codes, BigInt) : new Codes(codes),
    dictionary: { data: [buildArrow(inner, categories, within(building, 0))] },
  };
}

function offsetsFor(type: ArrowType, offsets: Int32Array): Int32Array | BigInt64Array {
  return hasLargeOffsets(type) ? BigInt64Array.from(offsets, BigInt) : offsets;
}

function runningTotals(sizes: readonly number[]): Int32Array {
  const offsets = new Int32Array(sizes.length + 1);
  sizes.forEach((size, row) => (offsets[row + 1] = offsets[row]! + size));
  return offsets;
}

function buildBytes({ type }: ArrowField, values: Values, { name }: Building): Contents {
  const fits = (value: unknown): boolean =>
    value == null || (isText(type) ? typeof value === "string" : value instanceof Uint8Array);
  for (const value of values) if (!fits(value)) misfit(value, type);
  const { data, offsets } = isText(type)
    ? encodeColumn({ name, dtype: "string" }, packColumn("string", values), true)
    : {
        data: joinValues("uint8", values.filter(Boolean) as Uint8Array[]) as Uint8Array,
        offsets: runningTotals(values.map((value) => (value as Uint8Array | null)?.length ?? 0)),
      };
  const starts = offsets as Int32Array;
  if (arrowLayoutOf(type) === "bytes")
    return { values: data, valueOffsets: offsetsFor(type, starts) };
  const words = new Int32Array(4 * values.length);
  const views = bytesOf(words);
  for (let row = 0; row < values.length; row++) {
    const [start, size] = [starts[row]!, starts[row + 1]! - starts[row]!];
    const isInline = size <= MAX_INLINE_BYTES;
    words[4 * row] = size;
    views.set(data.subarray(start, start + (isInline ? size : 4)), VIEW_BYTES * row + 4);
    if (!isInline) words[4 * row + 3] = start;
  }
  return { values: views, variadicBuffers: [data] };
}

function buildList({ type }: ArrowField, values: Values, building: Building): Contents {
  const { listSize } = type;
  const [element] = type.children as [ArrowField];
  const lists = values.map((value): Values => {
    if (value == null) return new Array<null>(listSize ?? 0).fill(null);
    const list = type.typeId === Id.Map && value instanceof Map ? [...value] : value;
    const fits = Array.isArray(list) && list.length === (listSize ?? list.length);
    return fits ? list : misfit(value, type);
  });
  const elements = lists.flat();
  const inner = within(building, 0);
  const entryPart = (field: ArrowField, at: number): ArrowBuffers => {
    const part = (pair: unknown): unknown =>
      Array.isArray(pair) && pair.length === 2 ? pair[at] : misfit(pair, element.type);
    return buildArrow(field, elements.map(part), within(inner, at));
  };
  const children = [
    type.typeId === Id.Map
      ? { length: elements.length, offset: 0, children: element.type.children!.map(entryPart) }
      : buildArrow(element, elements, inner),
  ];
  if (listSize !== undefined) return { children };
  const sizes = lists.map((list) => list.length);
  const valueOffsets = offsetsFor(type, runningTotals(sizes));
  if (arrowLayoutOf(type) === "list") return { children, valueOffsets };
  const valueSizes = offsetsFor(type, Int32Array.from(sizes));
  return { children, valueOffsets: valueOffsets.subarray(0, -1), valueSizes };
}

function buildStruct({ type }: ArrowField, values: Values, building: Building): Contents {
  const fields = type.children!;
  const isRecord = hasDistinctNames(fields);
  const fits = (value: object): boolean =>
    Object.keys(value).length === fields.length &&
    (isRecord ? fields.every(({ name }) => Object.hasOwn(value, name)) : Array.isArray(value));
  for (const value of values)
    if (value != null && (typeof value !== "object" || !fits(value))) misfit(value, type);
  const children = fields.map((field, at) => {
    const part = (value: unknown): unknown =>
      isRecord
        ? (value as Record<string, unknown> | null)?.[field.name]
        : (value as [string, unknown][] | null)?.[at]![1];
    return buildArrow(field, values.map(part), within(building, at));
  });
  return { children };
}

/** A value that has lost its branch goes to the first child that gives it back as it is. */
function branchOf(value: unknown, type: ArrowType, building: Building): Branch {
  if (value instanceof Branch) return value;
  const child = type.children!.findIndex((field) => {
    try {
      const data = [buildArrow(field, [value], { ...building, dictionaries: undefined })];
      return keyOf(arrowValueReader(field, { data })(0)) === keyOf(value ?? null);
    } catch (error) {
      if (error instanceof Misfit) return false;
      throw error;
    }
  });
  return child < 0 ? misfit(value, type) : new Branch(child, value);
}

function buildUnion({ type }: ArrowField, values: Values, building: Building): Contents {
  const branches = values.map((value) => branchOf(value, type, building));
  const typeIds = Int8Array.from(branches, ({ child }) => type.typeIds![child]!);
  const parts = type.children!.map((_, at): unknown[] =>
    type.mode === DENSE ? [] : branches.map(({ child, value }) => (child === at ? value : null)),
  );
  const valueOffsets =
    type.mode === DENSE
      ? Int32Array.from(branches, ({ child, value }) => parts[child]!.push(value) - 1)
      : undefined;
  const children = type.children!.map((field, at) =>
    buildArrow(field, parts[at]!, within(building, at)),
  );
  return { typeIds, valueOffsets, children };
}

function buildRuns(field: ArrowField, values: Values, building: Building): Contents {
  const keys = values.map(keyOf);
  const lasts = [...keys.keys()].filter(
    (row) => row === keys.length - 1 || !Object.is(keys[row], keys[row + 1]),
  );
  const [ends, runs] = [lasts.map((row) => row + 1), lasts.map((row) => values[row])];
  return {
    children: [
      buildArrow(field.type.children![0]!, ends, within(building, 0)),
      buildArrow(valuesField(field), runs, within(building, 1)),
    ],
  };
}

function buildNull({ type }: ArrowField, values: Values): Contents {
  for (const value of values) if (value != null) misfit(value, type);
  return {};
}

const BUILDERS = {
  null: buildNull,
  fixed: buildFixed,
  bytes: buildBytes,
  views: buildBytes,
  list: buildList,
  listView: buildList,
  children: buildList,
  union: buildUnion,
  runs: buildRuns,
};

/** One batch of the field's type, in new memory. */
export function buildArrow(field: ArrowField, values: Values, building: Building): ArrowBuffers {
  const { type } = field;
  const { length } = values;
  const layout = arrowLayoutOf(type);
  const build = type.dictionary
    ? buildDictionary
    : type.typeId === Id.Struct
      ? buildStruct
      : BUILDERS[layout];
  const hasMask = layout !== "null" && layout !== "union" && layout !== "runs";
  const nullBitmap = hasMask ? maskWhere(0, length, (row) => values[row] != null) : null;
  const shape = { length, offset: 0, nullBitmap: nullBitmap ?? undefined, children: [] };
  return { ...shape, ...build(field, values, building) };
}
