/** What each level allows, that a backend refuses what lies above its own, and what it declares. */
import type { Correction } from "@isoframe/standard/contract/contract";
import {
  type Check,
  error,
  gives,
  holds,
  holdsInOrder,
  meets,
  throws,
  valueWhere,
} from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { syntaxOf } from "./script/syntax.ts";
import { api, awaited, backend, col, js, table } from "./stand-ins.ts";

const a = col("a");
const frame = table({ a: [3, 1, 2] });
const sorted = frame.sort("a");
const collected = awaited(frame.collect());
const EXTENSIONS: readonly unknown[] = [
  "math",
  "aggregations",
  "windows",
  "strings",
  "time",
  "reshape",
  "nested",
];

/** The call is refused by a backend below the level, and accepted by any other. */
function needsLevel(level: 1 | 2, call: unknown): Check {
  return {
    roots: [syntaxOf(call)],
    expectations: (tested) => [
      tested.level < level
        ? error("UnsupportedError", `level ${level}`)
        : valueWhere("no error", () => true),
    ],
  };
}

function isText(value: unknown): boolean {
  return typeof value === "string" && value !== "";
}

function areCorrections(value: unknown): boolean {
  const corrections = value as readonly Correction[];
  const isComplete = ({ id, clause, without }: Correction): boolean =>
    [id, clause, without].every(isText);
  return (
    corrections.every(isComplete) &&
    new Set(corrections.map(({ id }) => id)).size === corrections.length
  );
}

export const levelTests = [
  fixed(
    "levels/zero/order-after-a-sort",
    "level.zero",
    holdsInOrder(sorted.head(2), { a: [1, 2] }),
    holdsInOrder(sorted.assign({ b: a.shift(), c: a.cumulativeSum() }), {
      a: [1, 2, 3],
      b: [null, 1, 2],
      c: [1, 3, 6],
    }),
    holdsInOrder(sorted.filter(a.gt(1)).rename({ a: "b" }).sliceRows(null, null, -1), {
      b: [3, 2],
    }),
    holdsInOrder(awaited(sorted.collect()).head(1), { a: [1] }),
    holdsInOrder(sorted.persist().sliceRows(1), { a: [2, 3] }),
  ),
  fixed(
    "levels/one/refused-below",
    "level.one",
    ...[
      frame.head(1),
      frame.sliceRows(1),
      frame.select(a.shift()),
      frame.select(a.cumulativeSum()),
      sorted.take([0]),
      sorted.select(a.take([0])),
      sorted.col("a").getValue(0),
      frame.select(a.sortedIndices()),
      frame.select(api.uniqueIndices("a")),
      frame.assign({ b: a.sort() }),
      backend.columnFrom([1]),
      collected.toArray(),
      collected.col("a").toArray(),
      collected.col("a").add(awaited(sorted.collect()).col("a")),
    ].map((call) => needsLevel(1, call)),
  ),
  fixed(
    "levels/one/positions-in-the-source",
    { clause: "level.one", level: 1 },
    holdsInOrder(frame.head(2), { a: [3, 1] }),
    holdsInOrder(frame.select(a.cumulativeSum()), { a: [3, 4, 6] }),
    gives(awaited(frame.col("a").getValue(1).value()), 1),
  ),
  fixed(
    "levels/two/refused-below",
    "level.two",
    needsLevel(2, collected.iterRows()),
    needsLevel(2, js.Array.from(collected.groupBy("a"))),
  ),
  fixed(
    "levels/backend/declarations",
    "level.declared",
    meets(
      backend.level,
      valueWhere("0, 1 or 2", (level) => level === 0 || level === 1 || level === 2),
    ),
    meets(
      backend.extensions,
      valueWhere(
        `some of ${EXTENSIONS.join(", ")}`,
        (names) => Array.isArray(names) && names.every((name) => EXTENSIONS.includes(name)),
      ),
    ),
  ),
  fixed(
    "levels/backend/identity",
    "backend.identity",
    meets(backend.name, valueWhere("a name", isText)),
    meets(backend.libraryVersion, valueWhere("a version", isText)),
    holds(sorted.join(collected.backend.fromColumns({ a: [1] }), { on: "a" }), { a: [1] }),
  ),
  fixed(
    "levels/backend/corrections",
    "backend.corrections",
    meets(
      backend.corrections,
      valueWhere(
        "corrections with distinct ids, each with a clause and a sentence",
        areCorrections,
      ),
    ),
    gives(backend.withoutCorrections().corrections, []),
    gives(
      js.Object.is(backend.withoutCorrections([]).corrections.length, backend.corrections.length),
      true,
    ),
    throws(backend.withoutCorrections(["no such correction"]), "ValueError"),
  ),
];
