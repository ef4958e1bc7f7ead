/** Arrow's types as plain records: their names, their sizes, and those that stand for the dtypes. */
import { type Dtype, dtypeName, isDatetime, isDuration, isInteger } from "../../dtypes/dtype.ts";
import { isList, isStruct } from "../../dtypes/nested.ts";
import { type ArrowField, type ArrowType, ArrowTypeId as Id } from "./shapes.ts";

export const EXTENSION_NAME = "ARROW:extension:name";
export const VIEW_BYTES = 16;
export const MAX_INLINE_BYTES = 12;
export const DENSE = 1;
export const IntervalUnit = { YearMonth: 0, DayTime: 1, MonthDayNano: 2 } as const;

const TYPE_NAMES = new Map<number, string>(Object.entries(Id).map(([name, id]) => [id, name]));
const TIME_UNITS = ["SECOND", "MILLISECOND", "MICROSECOND", "NANOSECOND"];
const UNIT_NUMBERS = { ms: 1, us: 2, ns: 3 };
const WITH_LARGE_OFFSETS: readonly number[] = [
  Id.LargeBinary,
  Id.LargeUtf8,
  Id.LargeList,
  Id.LargeListView,
];

/** What a type says beside the types within it. */
const PARAMETERS = [
  "typeId",
  "bitWidth",
  "byteWidth",
  "listSize",
  "isSigned",
  "precision",
  "scale",
  "unit",
  "mode",
  "timezone",
  "keysSorted",
  "isOrdered",
] as const;

/** For a record that `plainField` made: the object of Arrow JS that it was made from. */
export const libraryTypes = new WeakMap<ArrowType, ArrowType>();

export function parametersOf(type: ArrowType): ArrowType {
  const stated = PARAMETERS.filter((key) => type[key] != null).map((key) => [key, type[key]]);
  return Object.fromEntries(stated) as ArrowType;
}

function plainType(type: ArrowType): ArrowType {
  const { id, indices, dictionary, children, typeIds } = type;
  const plain = {
    ...parametersOf(type),
    ...(dictionary
      ? { id, indices: plainType(indices!), dictionary: plainType(dictionary) }
      : children && { children: children.map(plainField) }),
    ...(typeIds && { typeIds: Array.from(typeIds) }),
  };
  libraryTypes.set(plain, type);
  return plain;
}

/** A field of Arrow JS as a record. */
export function plainField({ name, type, nullable, metadata }: ArrowField): ArrowField {
  return { name, type: plainType(type), nullable, metadata };
}

export function kindName({ typeId }: ArrowType): string {
  return TYPE_NAMES.get(typeId) ?? `type ${typeId}`;
}

/** As Arrow JS writes it. */
export function typeName(type: ArrowType): string {
  const { bitWidth, precision, scale, unit = 0, timezone } = type;
  const kind = kindName(type);
  const children = type.children ?? [];
  const members = (fields: readonly ArrowField[]): string =>
    `<{${fields.map((field) => `${field.name}:${typeName(field.type)}`).join(", ")}}>`;
  const inner = (): string => children.map((field) => typeName(field.type)).join(" | ");
  switch (type.typeId) {
    case Id.Int:
      return `${type.isSigned ? "Int" : "Uint"}${bitWidth}`;
    case Id.Float:
      return `Float${16 << precision!}`;
    case Id.Decimal:
      return `Decimal[${precision}e${scale! > 0 ? "+" : ""}${scale}]`;
    case Id.Date:
      return unit === 0 ? "Date32<DAY>" : "Date64<MILLISECOND>";
    case Id.Time:
    case Id.Timestamp:
    case Id.Duration:
      return `${kind}${bitWidth ?? ""}<${TIME_UNITS[unit]}${timezone ? `, ${timezone}` : ""}>`;
    case Id.Interval:
      return `Interval<${["YEAR_MONTH", "DAY_TIME", "MONTH_DAY_NANO"][unit]}>`;
    case Id.FixedSizeBinary:
      return `${kind}[${type.byteWidth}]`;
    case Id.FixedSizeList:
      return `${kind}[${type.listSize}]<${inner()}>`;
    case Id.Struct:
      return kind + members(children);
    case Id.Map:
      return kind + members(children[0]?.type.children ?? []);
    case Id.Dictionary:
      return `${kind}<${typeName(type.indices!)}, ${typeName(type.dictionary!)}>`;
    case Id.RunEndEncoded:
      return `${kind}<${inner().replace(" | ", ", ")}>`;
    default:
      return children.length > 0 ? `${kind}<${inner()}>` : kind;
  }
}

/** Text that is equal for fields whose values mean the same and are laid out alike. */
export function signatureOf(field: ArrowField): string {
  const describe = ({ type, metadata }: ArrowField): unknown => [
    parametersOf(type),
    metadata?.get(EXTENSION_NAME),
    type.typeIds,
    type.dictionary && [type.indices!, type.dictionary].map((type) => describe({ name: "", type })),
    type.children?.map((child) => [child.name, child.nullable, describe(child)]),
  ];
  return JSON.stringify(describe(field));
}

/** The bits that a row has in `values`, or 0 if that is not fixed. */
export function bitWidthOf(type: ArrowType): number {
  switch (type.typeId) {
    case Id.Bool:
      return 1;
    case Id.Float:
      return 16 << type.precision!;
    case Id.Date:
    case Id.Interval:
      return 32 << type.unit!;
    case Id.Timestamp:
    case Id.Duration:
      return 64;
    case Id.FixedSizeBinary:
      return 8 * type.byteWidth!;
    case Id.BinaryView:
    case Id.Utf8View:
      return 8 * VIEW_BYTES;
    default:
      return type.indices?.bitWidth ?? type.bitWidth ?? 0;
  }
}

export function hasLargeOffsets({ typeId }: ArrowType): boolean {
  return WITH_LARGE_OFFSETS.includes(typeId);
}

/** The kinds of type that share a set of buffers. */
export type ArrowLayout =
  "null" | "fixed" | "bytes" | "views" | "list" | "listView" | "children" | "union" | "runs";

const LAYOUTS: Readonly<Record<number, ArrowLayout>> = {
  [Id.Null]: "null",
  [Id.Binary]: "bytes",
  [Id.Utf8]: "bytes",
  [Id.LargeBinary]: "bytes",
  [Id.LargeUtf8]: "bytes",
  [Id.BinaryView]: "views",
  [Id.Utf8View]: "views",
  [Id.List]: "list",
  [Id.LargeList]: "list",
  [Id.Map]: "list",
  [Id.ListView]: "listView",
  [Id.LargeListView]: "listView",
  [Id.Struct]: "children",
  [Id.FixedSizeList]: "children",
  [Id.Union]: "union",
  [Id.RunEndEncoded]: "runs",
};

export function arrowLayoutOf({ typeId }: ArrowType): ArrowLayout {
  return LAYOUTS[typeId] ?? "fixed";
}

export function isText({ typeId }: ArrowType): boolean {
  return typeId === Id.Utf8 || typeId === Id.LargeUtf8 || typeId === Id.Utf8View;
}

export function isUuid({ type, metadata }: ArrowField): boolean {
  return type.byteWidth === 16 && metadata?.get(EXTENSION_NAME) === "arrow.uuid";
}

/** The field of the values of a dictionary or of runs, to which an extension applies. */
export function valuesField(field: ArrowField): ArrowField {
  const { dictionary, children } = field.type;
  if (dictionary !== undefined) return { ...field, type: dictionary };
  return children![1]!.metadata?.size ? children![1]! : { ...field, type: children![1]!.type };
}

/** The type, and every type at any depth in it. */
export function typesWithin(type: ArrowType): ArrowType[] {
  const inner = type.dictionary ? [type.dictionary] : type.children?.map((child) => child.type);
  return [type, ...(inner ?? []).flatMap(typesWithin)];
}

/** Changes the types from the innermost outwards. What does not change stays the same object. */
export function mapType(type: ArrowType, change: (type: ArrowType) => ArrowType): ArrowType {
  if (type.dictionary !== undefined) {
    const dictionary = mapType(type.dictionary, change);
    return change(dictionary === type.dictionary ? type : { ...type, dictionary });
  }
  const children = type.children?.map((field) => ({ ...field, type: mapType(field.type, change) }));
  const isSame = children?.every((field, at) => field.type === type.children![at]!.type) ?? true;
  return change(isSame ? type : { ...type, children });
}

/** The type that is laid out as the dtype is, which must not be `"unknown"`. */
export function naturalType(dtype: Dtype): ArrowType {
  const child = (name: string, inner: Dtype): ArrowField => ({
    name,
    type: naturalType(inner),
    nullable: true,
  });
  if (isList(dtype)) return { typeId: Id.List, children: [child("item", dtype.inner)] };
  if (isStruct(dtype))
    return { typeId: Id.Struct, children: dtype.fields.map((one) => child(one.name, one.dtype)) };
  if (isDatetime(dtype))
    return { typeId: Id.Timestamp, unit: UNIT_NUMBERS[dtype.unit], timezone: dtype.timeZone };
  if (isDuration(dtype)) return { typeId: Id.Duration, unit: UNIT_NUMBERS[dtype.unit] };
  const name = dtypeName(dtype);
  if (isInteger(dtype))
    return { typeId: Id.Int, bitWidth: Number(name.replace(/\D+/, "")), isSigned: name[0] === "i" };
  if (name === "date") return { typeId: Id.Date, unit: 0 };
  if (name === "bool" || name === "string") return { typeId: name === "bool" ? Id.Bool : Id.Utf8 };
  return { typeId: Id.Float, precision: name === "float32" ? 1 : 2 };
}

type NumbersType = {
  new (
    buffer: ArrayBuffer,
    byteOffset: number,
    length: number,
  ): ArrayBufferView & Record<number, number | bigint>;
  readonly BYTES_PER_ELEMENT: number;
};

const SIGNED = [Int8Array, Int16Array, Int32Array, BigInt64Array];
const UNSIGNED = [Uint8Array, Uint16Array, Uint32Array, BigUint64Array];

/** The typed array in which Arrow JS holds the `values` of this type. */
export function arrayTypeOf(type: ArrowType): NumbersType {
  const size = Math.log2(bitWidthOf(type) / 8);
  switch (type.typeId) {
    case Id.Dictionary:
      return arrayTypeOf(type.indices!);
    case Id.Int:
      return (type.isSigned ? SIGNED : UNSIGNED)[size]!;
    case Id.Float:
      return [Uint16Array, Float32Array, Float64Array][type.precision!]!;
    case Id.Date:
    case Id.Time:
    case Id.Timestamp:
    case Id.Duration:
      return SIGNED[size]!;
    case Id.Decimal:
      return Uint32Array;
    case Id.Interval:
      return Int32Array;
    default:
      return Uint8Array;
  }
}
