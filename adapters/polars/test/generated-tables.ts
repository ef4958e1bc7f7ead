/** Seeded columns of every Polars type, with the values that a reader must find in them. */
import * as arrow from "@uwdata/flechette";
import * as writer from "apache-arrow";
import fc from "fast-check";
import pl, { type DataFrame, type Expr } from "nodejs-polars";

/** A value as Arrow is given it, and as `toColumns()` must give it. */
type Cell = readonly [written: unknown, expected: unknown];

export interface ColumnType {
  readonly name: string;
  /** The values are written in this type, which Arrow JS writes and Flechette reads exactly. */
  readonly carrier: writer.DataType;
  /** The type that Polars gives the carrier, and the type that it then casts to. */
  readonly carried: unknown;
  readonly polars: unknown;
  readonly cells: fc.Arbitrary<Cell>;
}

const NULL_CELL: Cell = [null, null];
const orNull = (cells: fc.Arbitrary<Cell>): fc.Arbitrary<Cell> =>
  fc.option(cells, { nil: NULL_CELL, freq: 4 });

export function castTo(name: string, type: unknown): Expr {
  const cast = { Cast: { expr: { Column: name }, dtype: { Literal: type }, options: "Strict" } };
  return pl.Expr.deserialize(Buffer.from(JSON.stringify(cast)), "json");
}

/** Every detail of the types, which `schema` leaves out or panics on. */
export function typesOf(frame: DataFrame): Record<string, unknown> {
  const plan = JSON.parse(frame.head(0).lazy().serialize("json").toString());
  return plan.DataFrameScan.schema.fields;
}

export function enumType(categories: readonly string[]): unknown {
  const types = { e: arrow.dictionary(arrow.utf8(), arrow.uint8()) };
  const table = arrow.tableFromArrays({ e: [...categories] }, { types });
  const listed = categories.map((text) => `${Buffer.byteLength(text)};${text}`).join("");
  table.schema.fields[0]!.metadata = new Map([["_PL_ENUM_VALUES2", listed]]);
  return typesOf(pl.readIPCStream(Buffer.from(arrow.tableToIPC(table, {})!)))["e"];
}

const CARRIERS = {
  Boolean: new writer.Bool(),
  Int64: new writer.Int64(),
  Float64: new writer.Float64(),
  String: new writer.Utf8(),
  Binary: new writer.Binary(),
  Null: new writer.Null(),
};

function leaf<Value>(
  polars: unknown,
  carried: keyof typeof CARRIERS,
  values: readonly Value[],
  expected: (value: Value) => unknown = (value) => value,
): ColumnType {
  const cells = fc.constantFrom(...values.map((value): Cell => [value, expected(value)]));
  const name = JSON.stringify(polars)
    .replace(/\[[\d,]{20,}\]/, "…")
    .replaceAll('"', "");
  return { name, carrier: CARRIERS[carried], carried, polars, cells: orNull(cells) };
}

const integers = (type: string, ...values: number[]): ColumnType =>
  leaf(type, "Int64", [0, ...values].map(BigInt), Number);

const UNITS = { Milliseconds: 1n, Microseconds: 1000n, Nanoseconds: 1_000_000n };
const MILLISECONDS = [0n, -86_400_001n, 1_700_000_000_123n];
const LEVELS = ["low", "", "high", "élevé"];

export const LEAVES: readonly ColumnType[] = [
  leaf("Boolean", "Boolean", [true, false]),
  ...[8, 16, 32].flatMap((bits) => [
    integers(`Int${bits}`, -(2 ** (bits - 1)), 2 ** (bits - 1) - 1),
    integers(`UInt${bits}`, 2 ** bits - 1),
  ]),
  integers("Int64", -Number.MAX_SAFE_INTEGER, 5),
  integers("UInt64", Number.MAX_SAFE_INTEGER),
  leaf("Int128", "String", ["-1", String(-(2n ** 127n)), String(2n ** 100n + 1n)]),
  leaf("UInt128", "String", ["0", String(2n ** 128n - 1n)]),
  ...["Float16", "Float32", "Float64"].map((type) =>
    leaf(type, "Float64", [-0, 1.5, -2048, NaN, Infinity]),
  ),
  leaf({ Decimal: [10, 2] }, "String", ["1.50", "-0.05", "99999999.99"]),
  leaf({ Decimal: [38, 0] }, "String", ["7", "9".repeat(38)]),
  leaf("String", "String", ["", "a", "a text too long to lie in its view 🐧"]),
  leaf(
    "Binary",
    "Binary",
    [[], [0, 255], new Array(20).fill(7)].map((all) => Uint8Array.from(all)),
  ),
  leaf({ Categorical: { name: "", namespace: "", physical: "U32" } }, "String", ["z", "a", ""]),
  leaf({ Categorical: { name: "small", namespace: "", physical: "U8" } }, "String", ["y", "b"]),
  leaf(enumType(LEVELS), "String", LEVELS.slice(1)),
  leaf("Date", "Int64", [0n, -1n, 20_000n], (days) => new Date(Number(days) * 86_400_000)),
  leaf("Time", "Int64", [0n, 37_800_000_000_001n]),
  ...Object.entries(UNITS).flatMap(([unit, scale], at) => {
    const ticks = MILLISECONDS.map((count) => count * scale);
    const zone = { inner: ["UTC", "Asia/Kathmandu", "America/New_York"][at] };
    const toDate = (count: bigint): Date => new Date(Number(count / scale));
    return [
      leaf({ Datetime: [unit, null] }, "Int64", ticks, toDate),
      leaf({ Datetime: [unit, zone] }, "Int64", ticks, toDate),
      leaf({ Duration: unit }, "Int64", ticks, (count) => Number(count / scale)),
    ];
  }),
  leaf("Null", "Null", [null]),
];

const unzipped = (cells: readonly Cell[]): Cell => [
  cells.map(([written]) => written),
  cells.map(([, expected]) => expected),
];

export function listOf(inner: ColumnType): ColumnType {
  return {
    name: `List(${inner.name})`,
    carrier: new writer.List(new writer.Field("item", inner.carrier, true)),
    carried: { List: inner.carried },
    polars: { List: inner.polars },
    cells: orNull(fc.array(inner.cells, { maxLength: 3 }).map(unzipped)),
  };
}

export function arrayOf(inner: ColumnType): ColumnType {
  return {
    ...listOf(inner),
    name: `Array(${inner.name})`,
    polars: { Array: [inner.polars, 2] },
    cells: orNull(fc.tuple(inner.cells, inner.cells).map(unzipped)),
  };
}

export function structOf(members: Record<string, ColumnType>): ColumnType {
  const entries = Object.entries(members);
  const record = <Value>(at: (position: number) => Value): Record<string, Value> =>
    Object.fromEntries(entries.map(([name], position) => [name, at(position)]));
  const typed = (key: "carried" | "polars"): unknown => ({
    Struct: entries.map(([name, member]) => ({ name, dtype: member[key] })),
  });
  const cells = fc
    .tuple(...entries.map(([, member]) => member.cells))
    .map((all): Cell => [record((at) => all[at]![0]), record((at) => all[at]![1])]);
  return {
    name: `Struct(${entries.map(([, member]) => member.name).join(", ")})`,
    carrier: new writer.Struct(
      entries.map(([name, { carrier }]) => new writer.Field(name, carrier, true)),
    ),
    carried: typed("carried"),
    polars: typed("polars"),
    cells: orNull(cells),
  };
}

/** Polars casts leaves wrongly while it turns a list into an array. */
function withoutArrays(type: unknown): unknown {
  return JSON.parse(JSON.stringify(type), (_, part) =>
    part?.Array === undefined ? part : { List: part.Array[0] },
  );
}

export interface Generated {
  /** `id` counts the rows from 0, and each other column has the name of its type. */
  readonly frame: DataFrame;
  readonly expected: Record<string, unknown[]>;
}

export function generate(types: readonly ColumnType[], length: number, seed: number): Generated {
  const ids = Array.from({ length }, (_, row) => row);
  const vectors: Record<string, writer.Vector> = { id: writer.makeVector(Float64Array.from(ids)) };
  const expected: Record<string, unknown[]> = { id: ids };
  types.forEach(({ name, carrier, cells }, at) => {
    const [written, values] = unzipped(fc.sample(cells, { seed: seed + at, numRuns: length }));
    vectors[name] = writer.vectorFromArray(written as unknown[], carrier);
    expected[name] = values as unknown[];
  });
  const frame = pl
    .readIPCStream(Buffer.from(writer.tableToIPC(new writer.Table(vectors))))
    .withColumns(...types.map(({ name, polars }) => castTo(name, withoutArrays(polars))))
    .withColumns(...types.map(({ name, polars }) => castTo(name, polars)));
  return { frame, expected };
}

/** The types and values of a frame, read with no help from the adapter. */
export function contentsOf(frame: DataFrame, types: readonly ColumnType[]): unknown {
  const present = types.filter(({ name }) => frame.columns.includes(name));
  const carried = frame.withColumns(...present.map(({ name, carried }) => castTo(name, carried)));
  const table = arrow.tableFromIPC(carried.writeIPCStream(), { useBigInt: true });
  const plain = (value: unknown): unknown => {
    if (value === null || typeof value !== "object") return value;
    if (Symbol.iterator in value) return Array.from(value as unknown[], plain);
    return Object.entries(value).map(([name, member]) => [name, plain(member)]);
  };
  return { types: Object.entries(typesOf(frame)), rows: table.toArray().map(plain) };
}
