/** From a table in memory to a `Table` of a given copy of Arrow JS. */
import type { TableData } from "../../data/column-data.ts";
import { NO_BYTES, valueBytes } from "../arrow/buffers.ts";
import type { ArrowCopy } from "./arrow-js-copy.ts";
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowField,
  type ArrowTable,
  type ArrowType,
  ArrowTypeId as Id,
  validityOf,
} from "../arrow/shapes.ts";
import {
  arrayTypeOf,
  arrowLayoutOf,
  hasLargeOffsets,
  IntervalUnit,
  kindName,
  libraryTypes,
  parametersOf,
  typeName,
} from "../arrow/types.ts";
import { writeArrow, type WriteOptions } from "../arrow/write.ts";
import { viewAs } from "../chunks/chunk.ts";

/** For each type that some versions lack, the one that holds the same values. */
const OLDER_TYPES: Readonly<Record<number, number>> = {
  [Id.Utf8View]: Id.Utf8,
  [Id.BinaryView]: Id.Binary,
  [Id.LargeList]: Id.List,
  [Id.ListView]: Id.List,
  [Id.LargeListView]: Id.List,
};

/** Far above the ids that Arrow JS counts out, so that tables of both can be put together. */
let nextDictionaryId = 2 ** 30;

function hasType({ Data, Vector }: ArrowCopy, typeId: number): boolean {
  try {
    return !!new Vector([new Data({ typeId }, 0, 0, 0)]);
  } catch {
    return false;
  }
}

function substituteFor(copy: ArrowCopy): (type: ArrowType) => ArrowType {
  return (type) => {
    if (type.typeId === Id.RunEndEncoded) return type.children![1]!.type;
    const older = OLDER_TYPES[type.typeId];
    const isKept =
      older === undefined || (arrowLayoutOf(type) !== "listView" && hasType(copy, type.typeId));
    return isKept ? type : { ...type, typeId: older };
  };
}

/** Arrow JS goes by `typeId`, so any subclass of its `DataType` with the same members will do. */
function standIn(DataType: new () => object, type: ArrowType): object {
  class StandIn extends DataType {
    declare readonly children?: readonly ArrowField[] | null;
    declare readonly dictionary?: ArrowType;

    static override [Symbol.hasInstance](other: ArrowType | undefined): boolean {
      return other?.typeId === type.typeId;
    }

    get valueField(): ArrowField | undefined {
      return this.children?.[0];
    }

    get valueType(): ArrowType | undefined {
      return this.dictionary ?? this.valueField?.type;
    }

    override toString(): string {
      return typeName(this as unknown as ArrowType);
    }
  }
  const inner = type.dictionary ?? (type.typeId === Id.List ? type.children![0]!.type : type);
  return Object.defineProperties(StandIn.prototype, {
    [Symbol.toStringTag]: { value: kindName(type) },
    ArrayType: { value: arrayTypeOf(inner) },
    OffsetArrayType: { value: hasLargeOffsets(type) ? BigInt64Array : Int32Array },
  });
}

function prototypeFor(copy: ArrowCopy, type: ArrowType): object {
  const DataType = Object.getPrototypeOf(copy.Struct) as new () => object;
  const original = libraryTypes.get(type);
  if (original instanceof DataType) return Object.getPrototypeOf(original) as object;
  const kind = kindName(type);
  const names = type.typeId === Id.Int || type.typeId === Id.Float ? [typeName(type)] : [];
  const found = [...names, kind, `${kind}_`].map((name) => copy[name]).find(Boolean);
  return (found as (new () => object) | undefined)?.prototype ?? standIn(DataType, type);
}

class TableMaker {
  readonly #copy: ArrowCopy;
  readonly #ids = new Set<number>();
  readonly #vectors = new Map<ArrowType, object>();

  constructor(copy: ArrowCopy) {
    this.#copy = copy;
  }

  field({ name, type, nullable, metadata }: ArrowField): ArrowField {
    return new this.#copy.Field(name, this.#type(type), nullable, new Map(metadata)) as ArrowField;
  }

  #type(type: ArrowType): ArrowType {
    const prototype = prototypeFor(this.#copy, type);
    const original = libraryTypes.get(type);
    const isFlat = type.dictionary === undefined && type.children === undefined;
    if (isFlat && original && Object.getPrototypeOf(original) === prototype) return original;
    const made = Object.assign(Object.create(prototype) as object, parametersOf(type));
    if (type.typeId === Id.Timestamp) Object.assign(made, { timezone: type.timezone ?? null });
    if (type.children)
      Object.assign(made, { children: type.children.map((one) => this.field(one)) });
    if (type.typeIds) {
      const typeIds = Int32Array.from(type.typeIds);
      const typeIdToChildIndex = Object.fromEntries(Array.from(typeIds, (id, at) => [id, at]));
      Object.assign(made, { typeIds, typeIdToChildIndex });
    }
    if (type.dictionary === undefined) return made;
    const id = type.id === undefined || this.#ids.has(type.id) ? nextDictionaryId++ : type.id;
    this.#ids.add(id);
    const [indices, dictionary] = [this.#type(type.indices!), this.#type(type.dictionary)];
    Object.assign(made, { id, indices, dictionary });
    return Object.defineProperty(made, "children", { value: dictionary.children });
  }

  /** Every batch of a column has the same dictionary, which Arrow JS wants to be one object. */
  #dictionary(type: ArrowType, { data }: ArrowBatches): object {
    if (!this.#vectors.has(type))
      this.#vectors.set(
        type,
        new this.#copy.Vector(data.map((batch) => this.data(type.dictionary!, batch))),
      );
    return this.#vectors.get(type)!;
  }

  data(type: ArrowType, buffers: ArrowBuffers): object {
    const { length, offset, valueOffsets, typeIds, children, dictionary } = buffers;
    const layout = arrowLayoutOf(type);
    const validity = layout === "null" ? null : validityOf(buffers);
    const hasValues = layout === "fixed" || layout === "bytes" || layout === "views";
    const values = hasValues ? viewAs(valueBytes(type, buffers), arrayTypeOf(type)) : undefined;
    const data = new this.#copy.Data(
      type,
      offset,
      length,
      layout === "null" ? length : validity === null ? 0 : -1,
      [valueOffsets, values, validity ?? NO_BYTES, typeIds],
      children.map((child, at) => this.data(type.children![at]!.type, child)),
      dictionary && this.#dictionary(type, dictionary),
      buffers.variadicBuffers,
    );
    // Arrow JS 17 takes a row of these to have three words, and would write only so many.
    const isWide = type.typeId === Id.Interval && type.unit === IntervalUnit.MonthDayNano;
    return isWide ? Object.assign(data, { stride: 4 }) : data;
  }
}

/** `copy` can be the module of Arrow JS itself. Fixed-width columns share their memory. */
export function tableToArrowJs(
  table: TableData,
  copy: ArrowCopy,
  metadata?: WriteOptions["metadata"],
): ArrowTable {
  const written = writeArrow(table, { substitute: substituteFor(copy), metadata });
  const maker = new TableMaker(copy);
  const fields = written.columns.map(({ field }) => maker.field(field));
  const schema = new copy.Schema(fields, written.metadata);
  const batches = written.lengths.map((length, batch) => {
    const children = written.columns.map(({ data }, at) =>
      maker.data(fields[at]!.type, data[batch]!),
    );
    const struct = new copy.Data(new copy.Struct(fields), 0, length, 0, undefined, children);
    return new copy.RecordBatch(schema, struct);
  });
  return new copy.Table(schema, batches);
}
