/** Arrow columns as the types and the buffers that Flechette takes. */
import { NO_BYTES, valueBytes } from "@isoframe/standard/interchange/arrow/buffers";
import { bitsFromZero, nullCountOf } from "@isoframe/standard/interchange/arrow/slices";
import {
  type ArrowBuffers,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
  validityOf,
} from "@isoframe/standard/interchange/arrow/shapes";
import { arrowLayoutOf, bitWidthOf, DENSE } from "@isoframe/standard/interchange/arrow/types";
import { viewAs } from "@isoframe/standard/interchange/chunks/chunk";
import * as flechette from "@uwdata/flechette";

type MakeType = (type: Required<ArrowType>, children: flechette.Field[]) => flechette.DataType;

const TYPES: Readonly<Record<number, MakeType>> = {
  [Id.Dictionary]: ({ dictionary, indices, isOrdered, id }) =>
    flechette.dictionary(typeOf(dictionary), typeOf(indices) as flechette.IntType, isOrdered, id),
  [Id.Null]: () => flechette.nullType(),
  [Id.Int]: ({ bitWidth, isSigned }) => flechette.int(bitWidth as 8, isSigned),
  [Id.Float]: ({ precision }) => flechette.float(precision as 0),
  [Id.Binary]: () => flechette.binary(),
  [Id.Utf8]: () => flechette.utf8(),
  [Id.Bool]: () => flechette.bool(),
  [Id.Decimal]: ({ precision, scale, bitWidth }) =>
    flechette.decimal(precision, scale, bitWidth as 128),
  [Id.Date]: ({ unit }) => flechette.date(unit as 0),
  [Id.Time]: ({ unit }) => flechette.time(unit as 0),
  [Id.Timestamp]: ({ unit, timezone }) => flechette.timestamp(unit as 0, timezone),
  [Id.Interval]: ({ unit }) => flechette.interval(unit as 0),
  [Id.List]: (_, [child]) => flechette.list(child!),
  [Id.Struct]: (_, children) => flechette.struct(children),
  [Id.Union]: ({ mode, typeIds }, children) =>
    flechette.union(mode as 0, children, Array.from(typeIds)),
  [Id.FixedSizeBinary]: ({ byteWidth }) => flechette.fixedSizeBinary(byteWidth),
  [Id.FixedSizeList]: ({ listSize }, [child]) => flechette.fixedSizeList(child!, listSize),
  [Id.Map]: ({ keysSorted }, [entries]) => ({
    ...flechette.map(flechette.nullType(), flechette.nullType(), keysSorted),
    children: [entries!] as [flechette.Field],
  }),
  [Id.Duration]: ({ unit }) => flechette.duration(unit as 0),
  [Id.LargeBinary]: () => flechette.largeBinary(),
  [Id.LargeUtf8]: () => flechette.largeUtf8(),
  [Id.LargeList]: (_, [child]) => flechette.largeList(child!),
  [Id.RunEndEncoded]: (_, [ends, values]) => flechette.runEndEncoded(ends!, values!),
  [Id.BinaryView]: () => flechette.binaryView(),
  [Id.Utf8View]: () => flechette.utf8View(),
  [Id.ListView]: (_, [child]) => flechette.listView(child!),
  [Id.LargeListView]: (_, [child]) => flechette.largeListView(child!),
};

function typeOf(type: ArrowType): flechette.DataType {
  return TYPES[type.typeId]!(type as Required<ArrowType>, type.children?.map(fieldOf) ?? []);
}

export function fieldOf({ name, type, nullable, metadata }: ArrowField): flechette.Field {
  return flechette.field(name, typeOf(type), !!nullable, metadata?.size ? new Map(metadata) : null);
}

/** What the constructor of a batch takes, but for its children. Flechette has no offset for bits. */
export function batchParts(
  type: ArrowType,
  made: flechette.DataType,
  data: ArrowBuffers,
): Record<string, unknown> {
  const { length } = data;
  const layout = arrowLayoutOf(type);
  const nullCount = layout === "union" ? 0 : nullCountOf(type, data);
  const validity = nullCount > 0 && layout !== "null" ? validityOf(data) : null;
  const [bytes, bitWidth] = [valueBytes(type, data), bitWidthOf(type)];
  const { values: Values = Uint8Array } = ("indices" in made ? made.indices : made) as {
    values?: Uint8ArrayConstructor;
  };
  const end = layout === "bytes" ? Number(data.valueOffsets![length]) : (length * bitWidth) / 8;
  const hasOffsets = layout !== "union" || type.mode === DENSE;
  const offsetCount = layout === "bytes" || layout === "list" ? length + 1 : length;
  return {
    type: made,
    length,
    nullCount,
    validity: validity === null ? NO_BYTES : bitsFromZero(validity, data),
    values: bitWidth === 1 ? bitsFromZero(bytes, data) : viewAs(bytes.subarray(0, end), Values),
    offsets: hasOffsets ? data.valueOffsets?.subarray(0, offsetCount) : null,
    sizes: data.valueSizes?.subarray(0, length),
    typeIds: data.typeIds?.subarray(0, length),
    data: data.variadicBuffers ?? [],
  };
}

/** The fields within a type of Flechette. */
export function childrenOf(type: flechette.DataType): flechette.Field[] {
  return (type as { children?: flechette.Field[] }).children ?? [];
}
