import { col } from "@isoframe/standard";
import { expect, it } from "vitest";
import { call, column, infix, prefix, sql } from "../src/tree/build.ts";
import { printerFor } from "../src/tree/print.ts";
import { nodesIn } from "../src/tree/walk.ts";
import { sqlOf, tinyBackend, tinyDialect } from "./tiny-dialect.ts";

const frameOn = (dialect) => tinyBackend(undefined, dialect).fromColumns({ k: [1], x: [2] });
const frame = frameOn(tinyDialect);
const [k, x, y] = [col("k"), col("x"), col("y")];

it("writes a filter, a computed column, a group-by and a top-k as one SELECT", () => {
  const totals = frame
    .filter(x.gt(1).or(k.gt(2)))
    .filter(k.gt(0))
    .assign({ y: x.add(1).mul(k) })
    .groupBy("k")
    .aggregate(y.sum().rename("total"));
  expect(sqlOf(totals.sort("total").head(3))).toBe(
    'SELECT "k", sum(("x" + 1) * "k") AS "total" FROM t WHERE ("x" > 1 OR "k" > 2) AND "k" > 0 ' +
      'GROUP BY "k" ORDER BY "total" ASC NULLS LAST LIMIT 3',
  );
});

it("filters after a limit or an aggregate in a SELECT of its own", () => {
  expect(sqlOf(frame.sort("x").head(2).filter(k.gt(1)))).toMatch(
    /LIMIT 2\) SELECT .* WHERE "k" > 1/,
  );
  expect(sqlOf(frame.groupBy("k").aggregate(x.sum()).filter(x.gt(1)))).toMatch(
    /GROUP BY "k"\) SELECT .* WHERE "x" > 1/,
  );
});

it("never tests what may fail beside the filter that guards it", () => {
  const fencing = { ...tinyDialect, syntax: { ...tinyDialect.syntax, fence: "FENCE" } };
  const roots = frameOn(fencing).filter(x.gt(0)).assign({ y: x.sqrt() });
  expect(sqlOf(roots)).toBe('SELECT "k", "x", sqrt("x") AS "y" FROM t WHERE "x" > 0');
  expect(sqlOf(roots.filter(y.gt(1)))).toMatch(
    /WHERE "x" > 0 FENCE\) SELECT .* WHERE sqrt\("x"\) > 1$/,
  );
});

it("computes a costly column once, and copies a cheap one only within a bound", () => {
  expect(sqlOf(frame.assign({ y: x.exp() }).select(y.mul(y))).match(/exp/g)).toHaveLength(1);
  const doubled = (times) => (times === 0 ? frame : doubled(times - 1).assign({ x: x.add(x) }));
  expect(sqlOf(doubled(2).select("x"))).toBe('SELECT "x" + "x" + ("x" + "x") AS "x" FROM t');
  expect(sqlOf(doubled(60)).length).toBeLessThan(3 * sqlOf(doubled(30)).length);
});

it("does not take a constant key for a position, nor an alias for the column that it hides", () => {
  expect(sqlOf(frame.assign({ y: 2 }).groupBy("y").aggregate(x.sum()))).toMatch(/GROUP BY "y"$/);
  expect(sqlOf(frame.sort("x").select(k.rename("x")))).toBe(
    'SELECT "k" AS "x" FROM t ORDER BY "t"."x" ASC NULLS LAST',
  );
});

it("prints brackets only where they are needed, from nodes that cannot be changed", () => {
  const print = printerFor(tinyDialect.syntax);
  const [a, b] = [column("a"), column("b")];
  const [less, both] = [infix(a, "-", b), infix(a, "AND", b)];
  const tree = sql`f(${less}, ${less} // ${call("g", both)})`;
  expect(print(tree)).toBe('f("a" - "b", ("a" - "b") // g("a" AND "b"))');
  expect(print(infix(less, "-", less))).toBe('"a" - "b" - ("a" - "b")');
  expect(print(prefix("NOT", both))).toBe('NOT ("a" AND "b")');
  expect(print(prefix("-", prefix("-", a)))).toBe('- (- "a")');
  expect(print(infix(infix(a, "<", b), "=", a))).toBe('("a" < "b") = "a"');
  expect(nodesIn(tree).every(Object.isFrozen)).toBe(true);
});
