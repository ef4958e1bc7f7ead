/** The values that every run tries: everyday ones, and those that libraries get wrong. */
import type { Dtype } from "@isoframe/standard";
import type { Value } from "../case/case.ts";
import {
  bitsOf,
  fromWhole,
  holds,
  isDuration,
  isFloat,
  isInteger,
  isUnsigned,
  roundTo,
  TICKS_PER_SECOND,
  unitOf,
  zoneOf,
} from "../oracle/values/dtypes.ts";

export const AWKWARD_NAMES: readonly string[] = [
  ...["a", "A", "", "2", "1", "__proto__", "constructor", "a.b", "a b", "[x]", "*", "^a.*$"],
  ...['x"); drop table t; --', "${1}", "it's", "`", "\\", "select", "é", "😀", "index", "a\nb"],
];

const AWKWARD_STRINGS = [
  ...["", "a", "A", "B", "a ", "ab", "\0", "a\0b", "～", "😀", "é", "e\u0301", "007", "7", "10"],
  ...["null", "NaN", "__proto__", 'x"); drop table t; --', "it's", "${1}", "\\"],
];

const HARD_FLOATS = [0, -0, NaN, Infinity, -Infinity, 1, -1, 0.1, 0.5, -2.5, 3, 16_777_217];
const EXTREME_FLOATS = {
  float32: [2 ** -149, 1e-20, 1e20, 2 ** 128 - 2 ** 104, -(2 ** 127)],
  float64: [Number.MIN_VALUE, 1e-200, 2 ** 53 + 2, 1e200, Number.MAX_VALUE, -Number.MAX_VALUE],
};

const PLAIN_INSTANTS = ["1999-12-31T23:59:59", "2001-02-03T04:05:06", "2024-07-14T12:30:00"];
const HARD_INSTANTS = ["1970-01-01T00:00:00", "1900-03-01T00:00:00", "2000-02-29T12:00:00"];

/** A moment at which the clocks of each zone jump, forward and then back. */
const JUMPS: Readonly<Record<string, readonly string[]>> = {
  "America/New_York": ["2024-03-10T07:00:00", "2024-11-03T06:00:00", "1883-11-18T17:00:00"],
  "America/Sao_Paulo": ["2018-11-04T03:00:00", "2018-02-18T02:00:00"],
  "America/Havana": ["2023-03-12T05:00:00", "2023-11-05T05:00:00"],
  "Australia/Lord_Howe": ["2024-10-05T15:30:00", "2024-04-06T15:00:00"],
  "Pacific/Apia": ["2011-12-30T10:00:00"],
  "Asia/Kathmandu": ["1985-12-31T18:30:00"],
};

export const ZONES_WITH_JUMPS: readonly string[] = Object.keys(JUMPS);

/** The day number or the ticks of a time in UTC, moved by some seconds. */
export function countAt(text: string, dtype: Dtype, later = 0): bigint {
  const seconds = Date.parse(`${text}Z`) / 1000 + later;
  if (dtype === "date") return BigInt(Math.floor(seconds / 86_400));
  return BigInt(seconds) * TICKS_PER_SECOND[unitOf(dtype)];
}

/** The least and the greatest value that a backend has to hold. */
export function rangeOf(dtype: Dtype): [bigint, bigint] {
  const size = 1n << BigInt(bitsOf(dtype));
  if (isUnsigned(dtype)) return [0n, size - 1n];
  if (isInteger(dtype) || isDuration(dtype) || unitOf(dtype) === "ns")
    return [-size / 2n, size / 2n - 1n];
  // On the clocks of a zone, the very ends may fall outside the years 1 to 9999.
  const margin = zoneOf(dtype) === undefined ? 0 : 86_400;
  return [
    countAt("0001-01-01T00:00:00", dtype, margin),
    countAt("9999-12-31T23:59:59", dtype, 1 - margin) - 1n,
  ];
}

function wholes(candidates: readonly bigint[], dtype: Dtype): Value[] {
  const fitting = candidates.filter((whole) => holds(dtype, whole));
  return [...new Set(fitting)].map((whole) => fromWhole(whole, dtype));
}

function floats(candidates: readonly number[], dtype: Dtype): Value[] {
  return candidates.map((float) => roundTo(dtype, float));
}

/** Never null, NaN or extreme. */
export function plainValues(dtype: Dtype): Value[] {
  if (dtype === "bool") return [true, false];
  if (dtype === "string") return ["cat", "a", "dog", "ab", "b"];
  if (isFloat(dtype)) return floats([2.5, -1, 0.1, 7, 3, 100.25, -4.75], dtype);
  if (isInteger(dtype)) return wholes([2n, -7n, 1n, 10n, 3n, 0n, -2n], dtype);
  if (isDuration(dtype)) return wholes([90_000_000n, -3_000_000n, 0n, 1_000_000n], dtype);
  const counts = PLAIN_INSTANTS.map((text) => countAt(text, dtype));
  return wholes(counts, dtype);
}

/** Never null. */
export function hardValues(dtype: Dtype): Value[] {
  if (dtype === "bool") return [true, false];
  if (dtype === "string") return AWKWARD_STRINGS;
  if (dtype === "float32" || dtype === "float64")
    return floats([...HARD_FLOATS, ...EXTREME_FLOATS[dtype]], dtype);
  const [least, greatest] = rangeOf(dtype);
  const ends = [0n, 1n, -1n, least, greatest, greatest - 1n];
  if (isInteger(dtype) || isDuration(dtype)) {
    const beyondFloats = [16_777_217n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 53n) - 1n];
    return wholes([...ends, 2n, -7n, 3n, 46_341n, ...beyondFloats], dtype);
  }
  const counts = HARD_INSTANTS.map((text) => countAt(text, dtype));
  return wholes([...ends, ...counts, counts.at(-1)! + 1n], dtype);
}

/** The moments at which a date, a month, a week or the offset of the zone changes. */
export function calendarValues(dtype: Dtype): Value[] {
  const turns = [
    "1969-12-29",
    "1900-03-01",
    "2000-03-01",
    "2021-01-01",
    "2023-10-01",
    "1582-10-10",
  ];
  const moments = [...turns.map((day) => `${day}T00:00:00`), ...(JUMPS[zoneOf(dtype) ?? ""] ?? [])];
  const counts = moments.flatMap((text) => [
    countAt(text, dtype) - 1n,
    ...[-1800, 0, 900, 45_296].map((later) => countAt(text, dtype, later)),
  ]);
  return [...hardValues(dtype), ...wholes([...counts, -500n, -1_500_001n], dtype)];
}
