/** An Arrow type for the values of an `"unknown"` column that has no one Arrow type on record. */
import { isPlainObject } from "../../basics/arguments.ts";
import { type ArrowField, type ArrowType, ArrowTypeId as Id } from "./shapes.ts";
import { DENSE, naturalType } from "./types.ts";

const MAX_DEPTH = 32;

const FLAT_TYPES: Readonly<Record<string, ArrowType>> = {
  string: naturalType("string"),
  number: naturalType("float64"),
  bigint: naturalType("int64"),
  boolean: naturalType("bool"),
  date: { typeId: Id.Timestamp, unit: 1 },
  bytes: { typeId: Id.Binary },
};

/** Decimals are text, and the type has as many decimals as the longest. */
function decimalType(texts: readonly unknown[]): ArrowType {
  let [whole, scale] = [0, 0];
  for (const text of texts) {
    const [before = "", after = ""] = String(text).replace("-", "").split(".");
    [whole, scale] = [Math.max(whole, before.length), Math.max(scale, after.length)];
  }
  const isWide = whole + scale > 38;
  return { typeId: Id.Decimal, scale, precision: isWide ? 76 : 38, bitWidth: isWide ? 256 : 128 };
}

function kindOf(value: unknown): string {
  if (typeof value !== "object") return typeof value;
  if (value instanceof Date) return "date";
  if (value instanceof Uint8Array) return "bytes";
  if (value instanceof Map) return "map";
  if (Array.isArray(value)) return "list";
  return isPlainObject(value) ? `struct ${JSON.stringify(Object.keys(value).sort())}` : "other";
}

function fieldFor(name: string, values: readonly unknown[], depth: number): ArrowField {
  return { name, type: typeFor(values, depth + 1), nullable: true };
}

function typeOfKind(kind: string, values: readonly unknown[], depth: number): ArrowType {
  if (kind === "list")
    return { typeId: Id.List, children: [fieldFor("item", values.flat(), depth)] };
  if (kind === "map") {
    const pairs = values.flatMap((map) => [...(map as Map<unknown, unknown>)]);
    const children = ["key", "value"].map((name, at) => ({
      ...fieldFor(
        name,
        pairs.map((pair) => pair[at]),
        depth,
      ),
      nullable: name === "value",
    }));
    const entries = { name: "entries", type: { typeId: Id.Struct, children }, nullable: false };
    return { typeId: Id.Map, keysSorted: false, children: [entries] };
  }
  if (!kind.startsWith("struct")) return FLAT_TYPES[kind] ?? { typeId: Id.Null };
  const records = values as readonly Record<string, unknown>[];
  const children = Object.keys(records[0]!).map((name) =>
    fieldFor(
      name,
      records.map((record) => record[name]),
      depth,
    ),
  );
  return { typeId: Id.Struct, children };
}

function typeFor(values: readonly unknown[], depth: number): ArrowType {
  const kinds = new Map<string, unknown[]>();
  for (const value of values) {
    if (value == null) continue;
    const kind = kindOf(value);
    (kinds.get(kind) ?? kinds.set(kind, []).get(kind)!).push(value);
  }
  if (kinds.size === 0 || kinds.size > 127 || depth > MAX_DEPTH) return { typeId: Id.Null };
  const children = [...kinds].map(([kind, some], at) => ({
    name: String(at),
    type: typeOfKind(kind, some, depth),
    nullable: true,
  }));
  if (children.length === 1) return children[0]!.type;
  return { typeId: Id.Union, mode: DENSE, typeIds: [...children.keys()], children };
}

/** A mix is a union. What Arrow cannot hold gets the Null type, which building then refuses. */
export function inferType(values: readonly unknown[], isDecimal: boolean): ArrowType {
  return isDecimal ? decimalType(values.filter((value) => value !== null)) : typeFor(values, 0);
}
