/** Batches of unlike types as one column: of a type that holds every value exactly, or else a union. */
import { show, ValueError } from "../../basics/errors.ts";
import { buildArrow, Misfit } from "./build.ts";
import {
  type ArrowBuffers,
  type ArrowColumn,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
} from "./shapes.ts";
import {
  arrowLayoutOf,
  DENSE,
  isText,
  naturalType,
  parametersOf,
  signatureOf,
  typeName,
  valuesField,
} from "./types.ts";
import { arrowValueReader, nanosecondsPerTick } from "./values.ts";

export interface TypedBatch {
  readonly field: ArrowField;
  readonly data: ArrowBuffers;
}

const MAX_BRANCHES = 128;

function built(field: ArrowField, values: readonly unknown[]): ArrowBuffers {
  return buildArrow(field, values, { name: field.name, isExact: false, readDictionary: () => [] });
}

/** A batch with no rows, or of the Null type, fits any type. */
function isBlank({ field, data }: TypedBatch): boolean {
  return data.length === 0 || field.type.typeId === Id.Null;
}

function decodedType(field: ArrowField): ArrowType {
  const { typeId } = field.type;
  const isEncoded = typeId === Id.Dictionary || typeId === Id.RunEndEncoded;
  return isEncoded ? decodedType(valuesField(field)) : field.type;
}

/** The type to try for values of these. Whether it holds each one is found when it is built. */
function widerType(types: readonly ArrowType[]): ArrowType | undefined {
  const areAll = (...ids: number[]): boolean => types.every(({ typeId }) => ids.includes(typeId));
  const most = (size: (type: ArrowType) => number): number =>
    types.reduce((found, type) => Math.max(found, size(type)), -Infinity);
  const first = types[0]!;
  if (new Set(types.map((type) => signatureOf({ name: "", type }))).size === 1) return first;
  if (types.every(isText)) return naturalType("string");
  if (areAll(Id.Binary, Id.LargeBinary, Id.BinaryView)) return { typeId: Id.Binary };
  if (areAll(Id.Int)) {
    const isSigned = types.some((type) => type.isSigned);
    const bitWidth = most((type) => type.bitWidth! * (isSigned && !type.isSigned ? 2 : 1));
    return { typeId: Id.Int, isSigned, bitWidth: Math.min(64, bitWidth) };
  }
  if (areAll(Id.Int, Id.Float))
    return { typeId: Id.Float, precision: most((type) => type.precision ?? 2) };
  if (areAll(Id.Int, Id.Decimal)) {
    const scale = most((type) => type.scale ?? 0);
    const precision = scale + most((type) => (type.precision ?? 20) - (type.scale ?? 0));
    const bitWidth = precision > 38 ? 256 : 128;
    return precision > 76 ? undefined : { typeId: Id.Decimal, precision, scale, bitWidth };
  }
  const unit = most((type) => type.unit!);
  if (areAll(Id.Date) || areAll(Id.Duration)) return { typeId: first.typeId, unit };
  if (areAll(Id.Time)) return { typeId: Id.Time, unit, bitWidth: unit < 2 ? 32 : 64 };
  if (!areAll(Id.Date, Id.Timestamp)) return undefined;
  const zones = new Set(types.map(({ timezone }) => timezone || null));
  if (zones.size === 1) return { typeId: Id.Timestamp, unit, timezone: first.timezone };
  // Every zone counts from the same instant, but a time without one is no instant.
  return zones.has(null) ? undefined : { typeId: Id.Timestamp, unit, timezone: "UTC" };
}

/** A value that is not null, in the form that building a wider type takes. */
function widened(value: unknown, from: ArrowType, to: ArrowType): unknown {
  if (to.typeId === Id.Decimal) return String(value);
  if (to.typeId === Id.Float)
    return typeof value === "bigint" && BigInt(Number(value)) === value ? Number(value) : value;
  if (to.typeId === Id.Time || to.typeId === Id.Duration)
    return BigInt(value as number) * 1000n ** BigInt(to.unit! - from.unit!);
  const isCount =
    (to.typeId === Id.Date || to.typeId === Id.Timestamp) && typeof value === "bigint";
  return isCount ? (value * nanosecondsPerTick(from)) / nanosecondsPerTick(to) : value;
}

function refuseMix(batches: readonly TypedBatch[]): ValueError {
  const names = [...new Set(batches.map(({ field }) => typeName(field.type)))];
  return new ValueError(
    `column ${show(batches[0]!.field.name)} has batches of ${names.slice(0, 4).join(" and ")}, whose values no one type holds.`,
    "Pass the tables that it was put together from one by one.",
  );
}

function asWiderType(batches: readonly TypedBatch[]): ArrowColumn | undefined {
  const type = widerType(batches.map(({ field }) => decodedType(field)));
  if (type === undefined) return undefined;
  const wider = { ...batches[0]!.field, type };
  const rebuild = ({ field, data }: TypedBatch): ArrowBuffers => {
    const [read, from] = [arrowValueReader(field, { data: [data] }), decodedType(field)];
    const values = Array.from({ length: data.length }, (_, row) => read(row));
    return built(
      wider,
      values.map((value) => (value === null ? null : widened(value, from, type))),
    );
  };
  try {
    return { field: wider, data: batches.map(rebuild) };
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    // In a union these would be bare counts of different units.
    if (type.typeId === Id.Duration) throw refuseMix(batches);
    return undefined;
  }
}

/** Lists or structs that differ only in the types within them keep their own buffers. */
function withCommonChildren(batches: readonly TypedBatch[]): ArrowColumn | undefined {
  const { field } = batches[0]!;
  const outline = ({ field: { type } }: TypedBatch): string =>
    JSON.stringify([
      parametersOf(type),
      type.typeId === Id.Struct && type.children!.map(({ name }) => name),
    ]);
  const isNested = ["list", "listView", "children"].includes(arrowLayoutOf(field.type));
  if (!isNested || new Set(batches.map(outline)).size > 1) return undefined;
  const children = field.type.children!.map((_, at) =>
    withCommonType(
      batches.map((batch) => ({
        field: batch.field.type.children![at]!,
        data: batch.data.children[at]!,
      })),
    ),
  );
  const type = { ...field.type, children: children.map((child) => child.field) };
  // The entries of a map have to stay a struct.
  if (type.typeId === Id.Map && type.children[0]!.type.typeId !== Id.Struct) return undefined;
  return {
    field: { ...field, type },
    data: batches.map(({ data }, at) => ({
      ...data,
      children: children.map((child) => child.data[at]!),
    })),
  };
}

function asUnion(batches: readonly TypedBatch[]): ArrowColumn {
  const branches = new Map(batches.map(({ field }) => [signatureOf(field), field]));
  if (branches.size > MAX_BRANCHES) throw refuseMix(batches);
  const signatures = [...branches.keys()];
  const children = [...branches.values()].map((field, at) => ({
    ...field,
    name: String(at),
    nullable: true,
  }));
  const type = { typeId: Id.Union, mode: DENSE, typeIds: [...children.keys()], children };
  const data = batches.map(({ field, data: own }): ArrowBuffers => {
    const [branch, { length }] = [signatures.indexOf(signatureOf(field)), own];
    return {
      length,
      offset: 0,
      typeIds: new Int8Array(length).fill(branch),
      valueOffsets: Int32Array.from({ length }, (_, row) => row),
      children: children.map((child, at) => (at === branch ? own : built(child, []))),
    };
  });
  return { field: { ...batches[0]!.field, type, metadata: undefined }, data };
}

/** Gives a batch for each of these, of which there is at least one. `checkArrowData` has passed them. */
export function withCommonType(batches: readonly TypedBatch[]): ArrowColumn {
  const filled = batches.filter((batch) => !isBlank(batch));
  const [{ field: first }] = [
    ...filled,
    ...batches.filter(({ field }) => field.type.typeId !== Id.Null),
    batches[0]!,
  ] as [TypedBatch];
  const { field, data } = filled.every((batch) => signatureOf(batch.field) === signatureOf(first))
    ? { field: first, data: filled.map((batch) => batch.data) }
    : (withCommonChildren(filled) ?? asWiderType(filled) ?? asUnion(filled));
  const nullable = batches.some(
    (batch) => batch.field.nullable || batch.field.type.typeId === Id.Null,
  );
  let next = 0;
  return {
    field: { ...field, nullable },
    data: batches.map((batch) =>
      isBlank(batch) ? built(field, new Array<null>(batch.data.length).fill(null)) : data[next++]!,
    ),
  };
}
