import pl from "nodejs-polars";
import { expect, it } from "vitest";
import "../src/index.ts";
import { asStruct, col, element, len, nth, over, when } from "../src/library/expr.ts";
import { float, text } from "../src/library/literals.ts";
import { datetimeType } from "../src/library/types.ts";

const [a, b] = [col("a"), col("b")];
const [theirs, theirB] = [pl.col("a"), pl.col("b")];

it.each([
  ...[
    "add",
    "sub",
    "mul",
    "div",
    "eq",
    "neq",
    "lt",
    "ltEq",
    "gt",
    "gtEq",
    "and",
    "or",
    "fillNull",
    "filter",
    "gather",
  ].map((name) => [name, a[name](b), theirs[name](theirB)]),
  ...[
    "not",
    "isNull",
    "isNotNull",
    "isNan",
    "isNotNan",
    "isFinite",
    "isInfinite",
    "abs",
    "count",
  ].map((name) => [name, a[name](), theirs[name]()]),
  ["mod", a.mod(b), theirs.modulo(theirB)],
  ["max", a.extreme("Max"), theirs.max()],
  ["alias", a.alias("x"), theirs.alias("x")],
  ["cast", a.cast(datetimeType("us", "UTC"), true), theirs.cast(pl.Datetime("us", "UTC"), true)],
  ["implode", a.implode(), theirs.implode()],
  ["quantile", a.quantile(float(0.5), "Nearest"), theirs.quantile(0.5)],
  ["len", len, pl.len()],
  ["nth", nth(1), pl.nth(1)],
  ["when", when(a, b, text("x")), pl.when(theirs).then(theirB).otherwise(pl.lit("x"))],
  ["over", over(a.aggregate("Sum"), [b]), theirs.sum().over("b")],
  ["list length", a.list("Length"), theirs.lst.lengths()],
  ["list eval", a.evaluate(element.abs()), theirs.lst.eval(pl.element().abs())],
  ["struct", asStruct([a, b]), pl.struct([theirs, theirB])],
  ["field", a.field("x"), theirs.struct.field("x")],
  ["year", a.dt("Year"), theirs.dt.year()],
])("builds %s as the library's own method does", (_, built, expected) => {
  expect(built.inline()).toEqual(JSON.parse(expected.serialize("json").toString()));
});
