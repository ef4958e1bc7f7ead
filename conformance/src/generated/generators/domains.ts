/** The sets of values that a test draws a column from. Each aspect has its own. */
import { datetime, type Dtype, duration } from "@isoframe/standard";
import fc from "fast-check";
import type { NestedValue, Value } from "../../case/case.ts";
import {
  calendarValues,
  hardValues,
  plainValues,
  ZONES_WITH_JUMPS,
} from "../../generators/pools.ts";
import { hardValue, orNull, plainValue } from "../../generators/values.ts";
import { roundTo } from "../../oracle/values/dtypes.ts";

export interface Domain<Item = Value> {
  readonly dtype: Dtype;
  /** The values that every run tries. */
  readonly pool: readonly Item[];
  random(): fc.Arbitrary<Item>;
}

/** A domain that may be one of lists or of structs. */
export type AnyDomain = Domain<NestedValue>;

export const SMALL_INTEGERS: Dtype[] = ["int8", "int16", "int32", "uint8", "uint16", "uint32"];
export const LARGE_INTEGERS: Dtype[] = ["int64", "uint64"];
export const NUMBERS: Dtype[] = [...SMALL_INTEGERS, ...LARGE_INTEGERS, "float32", "float64"];
export const UNZONED = (["ms", "us", "ns"] as const).map((unit) => datetime(unit));
export const DURATIONS = (["ms", "us", "ns"] as const).map(duration);
export const NEW_YORK = datetime("us", "America/New_York");
export const TIMES: Dtype[] = ["date", datetime("ns"), NEW_YORK, duration("ms")];
export const ZONED = [...ZONES_WITH_JUMPS, "+05:30", "-00:45", "UTC"].map((zone, at) =>
  datetime(UNZONED[at % 3]!.unit, zone),
);

/** Just these values, or also those of `more`. */
export function among(dtype: Dtype, pool: readonly Value[], more?: Domain["random"]): Domain {
  const listed = (): fc.Arbitrary<Value> => fc.constantFrom(...pool);
  return { dtype, pool, random: () => (more ? fc.oneof(listed(), more()) : listed()) };
}

/** No null, NaN or extreme, so that a library with no corrections can pass. */
export function plain(dtype: Dtype): Domain {
  return among(dtype, plainValues(dtype), () => plainValue(dtype));
}

export function only(domain: Domain, keeps: (value: never) => boolean): Domain {
  const test = keeps as (value: Value) => boolean;
  return { ...domain, pool: domain.pool.filter(test), random: () => domain.random().filter(test) };
}

export function positive(dtype: Dtype): Domain {
  return only(plain(dtype), (value: number) => value > 0);
}

export function withNulls<Item>({ dtype, pool, random }: Domain<Item>): Domain<Item | null> {
  return { dtype, pool: [null, ...pool], random: () => orNull(random()) };
}

export function nullable(dtype: Dtype): Domain {
  return withNulls({ ...plain(dtype), pool: plainValues(dtype).slice(0, 4) });
}

export function hard(dtype: Dtype): Domain {
  return { dtype, pool: hardValues(dtype), random: () => hardValue(dtype) };
}

export function everything(dtype: Dtype): Domain {
  return withNulls(hard(dtype));
}

/** The hard values but for NaN and the infinities. */
export function finite(dtype: Dtype): Domain {
  return only(hard(dtype), (value) => typeof value !== "number" || Number.isFinite(value));
}

/** The hard values but for NaN, whose place in an order is a clause of its own. */
export function comparable(dtype: Dtype): Domain {
  return only(hard(dtype), (value) => !Number.isNaN(value));
}

export function unbounded(dtype: Dtype = "float64"): Domain {
  return among(dtype, [NaN, 1.5, Infinity, -Infinity, 0, -2]);
}

export function calendar(dtype: Dtype): Domain {
  return among(dtype, calendarValues(dtype), () => hardValue(dtype));
}

/** Close together and far from zero, which shows up float32 steps and cancellation. */
export function offset(dtype: Dtype = "float64", centre = 1e9): Domain {
  const near = (step: number): number => roundTo(dtype, centre + step / 10);
  return among(dtype, [1, 47, 23, 2, 130].map(near), () => fc.nat(200).map(near));
}

const PREFIX = "https://example.org/a/path/that/every/one/of/these/starts/with/".repeat(5);

/** Engines keep a string's first bytes inline, or hash or sort by no more than a prefix. */
export const LONG_STRINGS = among("string", [
  ...["b", "", "😀", "a", "～", "ab"].map((end) => PREFIX + end),
  ...[13, 4, 12, 16, 5].map((length) => `${PREFIX.slice(0, length)}~`),
]);

export const PLAIN_NUMBERS = [plain("int32"), plain("float64")];
export const NULLABLE_NUMBERS = [nullable("int32"), nullable("float64")];

/** Nulls meet hard values in an aspect of their own, so that a fault in one does not hide the other. */
export const BESIDE_NULLS = [
  withNulls(unbounded()),
  withNulls(unbounded("float32")),
  everything("int64"),
];

/** The aspects of an operation that takes any dtype, by the last part of their ids. */
export const ANY_DTYPE: readonly (readonly [aspect: string, domains: Domain[]])[] = [
  ["plain", [...PLAIN_NUMBERS, plain("string")]],
  ["nulls", [...NULLABLE_NUMBERS, nullable("string")]],
  ["bool", [nullable("bool")]],
  ["floats", [everything("float64"), everything("float32")]],
  ["integers", [everything("int8"), everything("int32"), everything("uint32")]],
  ["64-bit", LARGE_INTEGERS.map(everything)],
  ["strings", [everything("string")]],
  ["temporal", TIMES.map(everything)],
];
