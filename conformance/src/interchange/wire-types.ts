/** The suite's own reading of the protocol's dtypes and bytes. It shares no code with a consumer. */
import type { Dtype, InterchangeDtype } from "@isoframe/standard";
import type { NestedValue as Value } from "../case/case.ts";

export const PROTOCOL = Symbol.for("dataframe.interchange");

const INTEGER_FORMATS: Readonly<Record<number, string>> = { 8: "c", 16: "s", 32: "i", 64: "l" };

export function wireType(dtype: Dtype): InterchangeDtype {
  if (typeof dtype !== "string") {
    if (dtype.kind === "list") return [24, 0, "+l", "="];
    if (dtype.kind === "struct") return [25, 0, "+s", "="];
    const unit = dtype.unit.charAt(0);
    return [
      22,
      64,
      dtype.kind === "datetime" ? `ts${unit}:${dtype.timeZone ?? ""}` : `tD${unit}`,
      "=",
    ];
  }
  if (dtype === "bool") return [20, 8, "b", "="];
  if (dtype === "string") return [21, 8, "u", "="];
  if (dtype === "date") return [22, 32, "tdD", "="];
  const bits = Number(/\d+/.exec(dtype)![0]);
  if (dtype.startsWith("float")) return [2, bits, bits === 32 ? "f" : "g", "="];
  return dtype.startsWith("u")
    ? [1, bits, INTEGER_FORMATS[bits]!.toUpperCase(), "="]
    : [0, bits, INTEGER_FORMATS[bits]!, "="];
}

function accessor([kind, bits]: InterchangeDtype): "Int8" {
  if (kind === 2) return `Float${bits}` as never;
  return `${bits === 64 ? "Big" : ""}${kind === 1 || kind === 20 ? "Uint" : "Int"}${bits}` as never;
}

export function readBit(bytes: Uint8Array, index: number): number {
  return (
    (new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint8(Math.floor(index / 8)) >>
      (index % 8)) &
    1
  );
}

/** Element `index` of a buffer of numbers. Throws `RangeError` beyond its end. */
export function readNumber(
  bytes: Uint8Array,
  type: InterchangeDtype,
  index: number,
): number | bigint {
  if (type[1] === 1) return readBit(bytes, index);
  const read = DataView.prototype[`get${accessor(type)}`] as (
    at: number,
    littleEndian: boolean,
  ) => number;
  return read.call(
    new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    (index * type[1]) / 8,
    true,
  );
}

export function writeNumbers(type: InterchangeDtype, values: readonly Value[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((values.length * type[1]) / 8));
  const view = new DataView(bytes.buffer);
  const write = DataView.prototype[`set${accessor(type)}`] as (
    at: number,
    value: unknown,
    littleEndian: boolean,
  ) => void;
  values.forEach((value, index) => {
    if (type[1] === 1) bytes[Math.floor(index / 8)]! += Number(value) * 2 ** (index % 8);
    else
      write.call(
        view,
        (index * type[1]) / 8,
        type[1] === 64 && type[0] !== 2 ? BigInt(value as bigint) : Number(value),
        true,
      );
  });
  return bytes;
}
