/** Gives an `"unknown"` column its Arrow type back. */
import { type ColumnData, type Field, unpackColumn } from "@isoframe/standard/data/column-data";
import { show, UnsupportedError } from "@isoframe/standard/errors";
import { arrowTypes } from "@isoframe/standard/interchange/arrow-opaque";
import * as arrow from "apache-arrow";

/** The words of a decimal that is written with exactly `scale` decimals. */
function decimalWords(text: string, { scale, bitWidth }: arrow.Decimal): Uint32Array {
  const whole = BigInt(text.replace(".", "")) / 10n ** BigInt(Math.max(0, -scale));
  return Uint32Array.from({ length: bitWidth / 32 }, (_, word) =>
    Number(BigInt.asUintN(32, whole >> BigInt(32 * word))),
  );
}

/** Text that is equal for equal values, however Arrow JS wraps them. */
function fingerprint(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === "bigint" || typeof part === "number")
      return Object.is(part, -0) ? "-0" : String(part);
    return ArrayBuffer.isView(part) ? Array.from(part as Uint8Array) : part;
  });
}

function build(type: arrow.DataType, values: readonly unknown[]): arrow.Data | undefined {
  const decimal = arrow.DataType.isDecimal(type) ? type : undefined;
  const written = decimal
    ? values.map((text) => (text === null ? null : decimalWords(text as string, decimal)))
    : values;
  const builder = arrow.makeBuilder({ type, nullValues: [null] });
  for (const value of written) builder.append(value);
  const data = builder.finish().flush();
  // Arrow's builders coerce or drop what they do not understand, so the result is read back.
  const vector = new arrow.Vector([data]);
  return decimal ||
    values.every((value, row) => fingerprint(vector.get(row)) === fingerprint(value))
    ? data
    : undefined;
}

/** A decimal from another library, which is text with the same number of decimals in each row. */
function decimalTypeOf(values: readonly unknown[]): arrow.DataType | undefined {
  const texts = values.filter((value) => value !== null).map(String);
  const scales = new Set(
    texts.map(
      (text) => /^-?\d+(?:\.(\d+))?$/.exec(text)?.[1]?.length ?? (/^-?\d+$/.test(text) ? 0 : NaN),
    ),
  );
  const [scale = 0] = scales;
  const isWide = texts.some((text) => text.replace(/\D/g, "").length > 38);
  return scales.size > 1 || Number.isNaN(scale)
    ? undefined
    : new arrow.Decimal(scale, isWide ? 76 : 38, isWide ? 256 : 128);
}

export function opaqueData({ name, native }: Field, column: ColumnData): arrow.Data {
  const values = unpackColumn(column);
  const known = native && (arrowTypes.get(native) as arrow.DataType | undefined);
  const type = known ?? (native?.decimal ? decimalTypeOf(values) : undefined);
  let cause: unknown;
  try {
    const data = type && build(type, values);
    if (data !== undefined) return data;
  } catch (error) {
    cause = error;
  }
  throw new UnsupportedError(
    `column ${show(name)} (${native?.type ?? "unknown"}) cannot be written to Arrow unchanged.`,
    "Drop it first.",
    { cause },
  );
}
