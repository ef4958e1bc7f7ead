/** Random values of a dtype, which lean toward the hard ones. */
import type { Dtype } from "@isoframe/standard";
import fc from "fast-check";
import type { Value } from "../case/case.ts";
import {
  fromWhole,
  isDuration,
  isFloat,
  isInteger,
  isUnsigned,
  roundTo,
} from "../oracle/values/dtypes.ts";
import { countAt, hardValues, plainValues, rangeOf } from "./pools.ts";

function wholeBetween(min: bigint, max: bigint, dtype: Dtype): fc.Arbitrary<Value> {
  return fc.bigInt({ min, max }).map((whole) => fromWhole(whole, dtype));
}

export function textOf(alphabet: string, maxLength: number): fc.Arbitrary<string> {
  return fc.string({ unit: fc.constantFrom(...alphabet), maxLength });
}

/** Never null, NaN or extreme. */
export function plainValue(dtype: Dtype): fc.Arbitrary<Value> {
  if (dtype === "bool") return fc.boolean();
  if (dtype === "string") return textOf("abc", 2).map((text) => `k${text}`);
  if (isFloat(dtype))
    return fc.integer({ min: -5000, max: 4999 }).map((count) => roundTo(dtype, (count + 0.5) / 50));
  if (isInteger(dtype)) return wholeBetween(isUnsigned(dtype) ? 0n : -11n, 11n, dtype);
  if (isDuration(dtype)) return wholeBetween(-(10n ** 9n), 10n ** 9n, dtype);
  return fc
    .integer({ min: 0, max: 2 ** 30 })
    .map((later) => fromWhole(countAt("1990-01-01T00:00:00", dtype, later), dtype));
}

function anyValue(dtype: Dtype): fc.Arbitrary<Value> {
  if (dtype === "bool") return fc.boolean();
  if (dtype === "string") return textOf("aAb0 -|,'\"\\%_\n\0ß～😀", 5);
  if (isFloat(dtype)) return dtype === "float32" ? fc.float() : fc.double();
  return wholeBetween(...rangeOf(dtype), dtype);
}

/** Never null. */
export function hardValue(dtype: Dtype): fc.Arbitrary<Value> {
  return fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...hardValues(dtype)) },
    { weight: 1, arbitrary: fc.constantFrom(...plainValues(dtype)) },
    { weight: 1, arbitrary: plainValue(dtype) },
    { weight: 2, arbitrary: anyValue(dtype) },
  );
}

export function orNull<Item>(value: fc.Arbitrary<Item>): fc.Arbitrary<Item | null> {
  return fc.option(value, { freq: 5 });
}

/** Half of the time the values are drawn from just a few, so that they repeat. */
export function listOfValues<Item>(
  value: fc.Arbitrary<Item>,
  length: number,
): fc.Arbitrary<Item[]> {
  const exactly = { minLength: length, maxLength: length };
  const repeating = fc
    .tuple(fc.array(value, { minLength: 1, maxLength: 4 }), fc.array(fc.nat(11), exactly))
    .map(([few, picks]) => picks.map((pick) => few[pick % few.length]!));
  return fc.oneof(fc.array(value, exactly), repeating);
}
