/** Cases as JSON. A value that JSON lacks is an object whose only key starts with one `$`. */
import type { Json } from "../conformance-test.ts";
import { type Case, isList, isNode } from "./case.ts";

/** Version 2 adds callbacks, lists and structs, and 3 `native` and `repeats`. Neither changes the rest. */
const VERSIONS: readonly unknown[] = [1, 2, 3];

function mapEntries<Result>(
  object: object,
  mapKey: (key: string) => string,
  mapValue: (value: never) => Result,
): Record<string, Result> {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [mapKey(key), mapValue(value as never)]),
  );
}

function encode(value: unknown): Json {
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
  if (typeof value !== "object" || value === null) return value as Json;
  if (value instanceof Date) return { $date: value.toISOString() };
  if (isList(value)) return value.map(encode);
  return mapEntries(value, (key) => (key.startsWith("$") ? `$${key}` : key), encode);
}

function decode(json: Json): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map(decode);
  const { $bigint, $number, $date } = json as Record<string, string | undefined>;
  if ($bigint !== undefined) return BigInt($bigint);
  if ($number !== undefined) return Number($number);
  if ($date !== undefined) return new Date($date);
  return mapEntries(json, (key) => key.replace(/^\$/, ""), decode);
}

export function caseToJson(stored: Case): Json {
  // The earliest version that can say it keeps a stored case unchanged when its file is rewritten.
  const version = stored.native || stored.repeats !== undefined ? 3 : 2;
  return encode({ version, ...stored });
}

/** Throws if the JSON is not a case of a version that this code reads. */
export function caseFromJson(json: Json): Case {
  const { version, ...stored } = (decode(json) ?? {}) as Case & { version?: unknown };
  if (!VERSIONS.includes(version)) {
    throw new Error(
      `the stored counterexample has version ${String(version)}, and this suite reads versions 1 to ${VERSIONS.length}.`,
    );
  }
  if (!Array.isArray(stored.tables) || !isNode(stored.program)) {
    throw new Error("the stored counterexample lacks its tables or its program.");
  }
  return stored;
}
