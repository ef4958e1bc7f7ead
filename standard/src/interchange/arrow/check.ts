/** Checks that the buffers of an Arrow column hold what its type and its length say. */
import { isValid } from "../../data/column-data.ts";
import { numbersOf, valueBytes, viewReader } from "./buffers.ts";
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowType,
  ArrowTypeId,
  validityOf,
} from "./shapes.ts";
import { arrowLayoutOf, bitWidthOf, DENSE, typeName } from "./types.ts";
import { checkOffsets, checkSizes, malformed } from "../chunks/chunk.ts";

const MAX_DECIMAL_SCALE = 1000;

export function lengthOf({ data }: ArrowBatches): number {
  return data.reduce((total, batch) => total + batch.length, 0);
}

function isSound(type: ArrowType): boolean {
  const { bitWidth, scale, byteWidth = 0, listSize = 0 } = type;
  const children = type.children ?? [];
  switch (type.typeId) {
    case ArrowTypeId.Decimal:
      return Math.abs(scale!) <= MAX_DECIMAL_SCALE && [32, 64, 128, 256].includes(bitWidth!);
    case ArrowTypeId.Int:
      return [8, 16, 32, 64].includes(bitWidth!);
    case ArrowTypeId.Map:
      return (
        children[0]?.type.typeId === ArrowTypeId.Struct && children[0].type.children!.length === 2
      );
    case ArrowTypeId.Union:
      return type.typeIds!.length === children.length;
    default:
      return (
        byteWidth >= 0 && listSize >= 0 && Object.values<number>(ArrowTypeId).includes(type.typeId)
      );
  }
}

function checkBuffers(name: string, type: ArrowType, data: ArrowBuffers): void {
  const { length, offset } = data;
  const bitWidth = bitWidthOf(type);
  const chunk = { length, offset, data: valueBytes(type, data), validity: validityOf(data) };
  checkSizes(name, { ...chunk, type: [0, 0, "", "="] });
  checkSizes(name, {
    ...chunk,
    type: [0, bitWidth, "", "="],
    offset: bitWidth === 1 ? offset : 0,
    validity: null,
  });
}

function checkRuns(name: string, type: ArrowType, { length, children }: ArrowBuffers): void {
  const [runs, values] = children as [ArrowBuffers, ArrowBuffers];
  const ends = numbersOf(type.children![0]!.type, runs);
  let previous = 0;
  for (let run = 0; run < runs.length; previous = Number(ends[run++]))
    if (!(ends[run]! > previous)) throw malformed(name, `its run ${run} ends before it starts`);
  if (previous < length || values.length < runs.length)
    throw malformed(name, `its runs do not cover its ${length} rows`);
}

/** Gives a test of whether a row points at something that is there, for the types that point. */
function pointerTest(
  name: string,
  type: ArrowType,
  data: ArrowBuffers,
): [problem: string, isRight: (row: number) => boolean] | undefined {
  const { children, valueOffsets, valueSizes, typeIds, dictionary } = data;
  if (type.typeId === ArrowTypeId.Dictionary) {
    const [codes, count] = [numbersOf(type, data), dictionary ? lengthOf(dictionary) : 0];
    return ["has a code that is out of range", (row) => codes[row]! >= 0 && codes[row]! < count];
  }
  const layout = arrowLayoutOf(type);
  if (layout === "views") {
    const view = viewReader(name, data);
    return ["has no view", (row) => view(row) !== undefined];
  }
  if (layout === "listView") {
    const isWithin = (row: number): boolean => {
      const [start, size] = [Number(valueOffsets?.[row]), Number(valueSizes?.[row])];
      return start >= 0 && size >= 0 && start + size <= children[0]!.length;
    };
    return ["has a list outside its elements", isWithin];
  }
  if (layout !== "union") return undefined;
  const ids = Array.from(type.typeIds!);
  const hasValue = (row: number): boolean => {
    const position = Number(type.mode === DENSE ? valueOffsets?.[row] : row);
    return position >= 0 && position < (children[ids.indexOf(typeIds?.[row] ?? NaN)]?.length ?? 0);
  };
  return ["of its union points at no value", hasValue];
}

const checkedDictionaries = new WeakSet<ArrowBatches>();

/** After this, reading any row that is not null stays within the buffers. */
export function checkArrowData(name: string, type: ArrowType, data: ArrowBuffers): void {
  if (!isSound(type)) throw malformed(name, `no column has the type ${typeName(type)}`);
  const { length, offset, children, valueOffsets, dictionary } = data;
  const layout = arrowLayoutOf(type);
  if (layout === "null" || length === 0) return;
  checkBuffers(name, type, data);
  type.children?.forEach((field, at) => {
    if (children[at] === undefined) throw malformed(name, "a child is missing");
    checkArrowData(name, field.type, children[at]);
  });
  if (layout === "runs") checkRuns(name, type, data);
  if (layout === "bytes" || layout === "list") {
    const limit = children[0]?.length ?? data.values?.byteLength ?? 0;
    checkOffsets(name, valueOffsets ?? [], 0, length, limit);
  }
  if (layout === "children" && children.some((one) => one.length < length * (type.listSize ?? 1)))
    throw malformed(name, "a child is shorter than its parent");
  const [problem, isRight] = pointerTest(name, type, data) ?? [];
  const validity = validityOf(data);
  for (let row = 0; isRight !== undefined && row < length; row++)
    if (isValid(validity, offset + row) && !isRight(row))
      throw malformed(name, `row ${row} ${problem}`);
  if (dictionary === undefined || checkedDictionaries.has(dictionary)) return;
  for (const batch of dictionary.data) checkArrowData(name, type.dictionary!, batch);
  checkedDictionaries.add(dictionary);
}
