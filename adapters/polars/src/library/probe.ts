/** A trial of a version of the library that the suite has not been run on. */
import { unsupportedVersion } from "../supported.ts";
import {
  bindLibrary,
  concatFrames,
  dialect,
  frameOf,
  joinFrames,
  type LazyFrame,
  type Library,
  numberSeries,
  runFrame,
  type RustExpr,
  stringSeries,
  toRust,
} from "./binding.ts";
import { asStruct, col, element, type Expr, len, over, rowIndex, when } from "./expr.ts";
import { float, integer, seriesLiteral, text } from "./literals.ts";
import { datetimeType } from "./types.ts";

/** Queries that use each method of the binding and each kind of expression, with their answers. */
function trials(): [LazyFrame, unknown[]][] {
  const [key, x] = [col("key"), col("x")];
  const numbers = numberSeries("x", Float64Array.of(1, 4, 2));
  const frame = frameOf([stringSeries("key", ["b", "a", "b"]), numbers]).lazy();
  const rust = (expression: Expr): RustExpr => toRust(expression.inline());
  const select = (expression: Expr, from = frame): LazyFrame => from.select([rust(expression)]);
  const sorted = (from: LazyFrame, by: Expr): LazyFrame =>
    from.sortByExprs([rust(by)], ...dialect().sortOptions(true, true, true));
  const sums = frame.groupby([rust(key)], true).agg([rust(x.aggregate("Sum"))]);
  const on = { how: "anti", leftOn: [key.inline()], rightOn: [key.inline()] } as const;
  const isIn = { Boolean: { IsIn: { nulls_equal: true } } };
  const lists = select(x.implode());
  return [
    [select(x, sorted(frame, key)), [1, 2, 4]],
    [select(x, frame.filter(rust(x.gt(float(1)))).slice(1, 1)), [2]],
    [select(x, sums), [3, 4]],
    [select(x, joinFrames(frame, frame.slice(0, 1), on)), [4]],
    [select(len, concatFrames([frame, frame])), [6]],
    [select(col("row"), frame.withRowIndex("row", 0).dropColumns(["x"])), [0, 1, 2]],
    [select(over(x.extreme("Max"), [key])), [2, 4, 2]],
    [select(x.quantile(float(0.75), "Linear")), [3]],
    [select(x.gather(integer(2).sub(rowIndex("Int64")))), [2, 4, 1]],
    [select(when(key.eq(text("a")), x.div(float(8)))), [null, 0.5, null]],
    [select(x.call(isIn, seriesLiteral(numbers).implode()).any()), [true]],
    [select(key.str("Uppercase")), ["B", "A", "B"]],
    [select(x.cast("Int64").cast(datetimeType("ms", "Asia/Tokyo")).dt("Hour")), [9, 9, 9]],
    [select(x.evaluate(element.mul(element)).elements(), lists), [1, 16, 4]],
    [lists.explode([rust(x)]), [1, 4, 2]],
    [select(asStruct([x]).alias("")).unnest([""]), [1, 4, 2]],
  ];
}

/** Binds the library, and refuses it unless it gives the right answers. */
export function probeLibrary(library: Library): void {
  try {
    bindLibrary(library);
    for (const [query, expected] of trials()) {
      const answer = JSON.stringify(runFrame(query).getColumns()[0]!.toArray());
      if (answer !== JSON.stringify(expected))
        throw new Error(`A trial query gave ${answer}, not ${JSON.stringify(expected)}.`);
    }
  } catch (cause) {
    throw unsupportedVersion(library.version, cause);
  }
}
