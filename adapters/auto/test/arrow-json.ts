/** Reads Arrow's JSON integration format by itself, as the answer for what its binary files hold. */
import { datetime, duration, list, struct } from "@isoframe/standard";

const UNITS = { SECOND: "ms", MILLISECOND: "ms", MICROSECOND: "us", NANOSECOND: "ns" };

function decimalText(digits, scale) {
  const padded = digits.replace("-", "").padStart(scale + 1, "0");
  return `${digits.startsWith("-") ? "-" : ""}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

function reading({ name, unit, timezone, bitWidth, isSigned, precision, scale }) {
  const ticks = (count) => BigInt(count) * (unit === "SECOND" ? 1000n : 1n);
  if (name === "int")
    return [`${isSigned ? "" : "u"}int${bitWidth}`, bitWidth === 64 ? BigInt : Number];
  if (name === "floatingpoint")
    return precision === "DOUBLE" ? ["float64", Number] : ["float32", Math.fround];
  if (name === "bool") return ["bool", Boolean];
  if (name.includes("utf8")) return ["string", String];
  if (name === "date")
    return ["date", (count) => Number(count) / (unit === "DAY" ? 1 : 86_400_000)];
  if (name === "timestamp") return [datetime(UNITS[unit], timezone), ticks];
  if (name === "duration") return [duration(UNITS[unit]), ticks];
  if (name === "null") return ["float64", () => null];
  if (name === "time") return ["unknown", bitWidth === 64 ? BigInt : Number];
  if (name.includes("binary")) return ["unknown", (hex) => new Uint8Array(Buffer.from(hex, "hex"))];
  return ["unknown", (digits) => decimalText(digits, scale)];
}

function viewText({ VIEWS, VARIADIC_DATA_BUFFERS }, row, encoding) {
  const { INLINED, BUFFER_INDEX, OFFSET, SIZE } = VIEWS[row];
  return (
    INLINED ??
    Buffer.from(VARIADIC_DATA_BUFFERS[BUFFER_INDEX], "hex").toString(
      encoding,
      OFFSET,
      OFFSET + SIZE,
    )
  );
}

function valuesOf(field, column, dictionaries) {
  const { type, dictionary, children } = field;
  const categories =
    dictionary &&
    valuesOf(
      { type, children },
      dictionaries.find(({ id }) => id === dictionary.id).data.columns[0],
    );
  const inner = children.map((child, at) => valuesOf(child, column.children[at], dictionaries));
  return Array.from({ length: column.count }, (_, row) => {
    if (type.name === "union") {
      const at = type.typeIds.indexOf(column.TYPE_ID[row]);
      return inner[at][column.OFFSET?.[row] ?? row];
    }
    if (!column.VALIDITY?.[row]) return null;
    if (type.name === "struct")
      return Object.fromEntries(children.map(({ name }, at) => [name, inner[at][row]]));
    if (type.name === "fixedsizelist")
      return inner[0].slice(row * type.listSize, (row + 1) * type.listSize);
    if (type.name === "map")
      return new Map(inner[0].slice(column.OFFSET[row], column.OFFSET[row + 1]).map(Object.values));
    if (type.name.endsWith("list"))
      return inner[0].slice(Number(column.OFFSET[row]), Number(column.OFFSET[row + 1]));
    return categories
      ? categories[column.DATA[row]]
      : reading(type)[1](
          column.VIEWS
            ? viewText(column, row, type.name === "utf8view" ? "utf8" : "hex")
            : column.DATA?.[row],
        );
  });
}

function dtypeOf({ type, children }) {
  if (type.name === "struct")
    return struct(new Map(children.map((child) => [child.name, dtypeOf(child)])));
  return type.name.endsWith("list") ? list(dtypeOf(children[0])) : reading(type)[0];
}

export function listedColumns({ schema, batches, dictionaries }) {
  return schema.fields.map((field, at) => {
    const values = batches.flatMap((batch) => valuesOf(field, batch.columns[at], dictionaries));
    const overflows =
      field.type.unit === "SECOND" &&
      values.some((ticks) => typeof ticks === "bigint" && BigInt.asIntN(64, ticks) !== ticks);
    return {
      name: field.name,
      dtype: overflows ? "unknown" : dtypeOf(field),
      values: overflows ? values.map((ticks) => ticks && ticks / 1000n) : values,
    };
  });
}
