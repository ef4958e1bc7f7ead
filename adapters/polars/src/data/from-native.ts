/** Takes a user's DataFrame or LazyFrame, without running it. */
import type { Field } from "@isoframe/standard/data/column-data";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { isOfOtherCopy, type LazyFrame, toRust, unwrapFrame } from "../library/binding.ts";
import { col, type Expr } from "../library/expr.ts";
import { polarsName } from "../library/names.ts";
import {
  isCategoricalType,
  isDecimalType,
  polarsType,
  shapedType,
  withoutArrays,
} from "../library/types.ts";
import type { PolarsTable } from "../library/table.ts";
import { NULL_TYPE, SourceColumn } from "./came-as.ts";
import { withFieldNames } from "./field-names.ts";
import { type NativeType, nativeTypes } from "./native-types.ts";

function nativeField(source: LazyFrame, name: string, found: NativeType): Field {
  const { type, dtype } = found;
  if (dtype === "unknown") return { name, dtype, native: { type, decimal: isDecimalType(type) } };
  if (!found.saysMore) return { name, dtype };
  if (type === "null") return { name, dtype, untyped: true, cameAs: NULL_TYPE };
  const cameAs = new SourceColumn(source, name, dtype);
  if (type === "enum") return { name, dtype, cameAs, categories: cameAs.declaredCategories() };
  if (isCategoricalType(type)) return { name, dtype, cameAs, categories: cameAs.usedCategories() };
  return { name, dtype, cameAs };
}

function adoptedColumn(name: string, type: NativeType): Expr | undefined {
  const { dtype, isAsHeld, stored } = type;
  // Polars' joins panic on some arrays that lie in several chunks.
  if (dtype === "unknown" && type.hasArray) return col(name).call("Rechunk");
  if (isAsHeld) return undefined;
  const held = shapedType(dtype, polarsType, (field) => field);
  // One cast that changed both an array and its leaves would show a Categorical as its codes.
  const lists = col(name).cast(stored).cast(withoutArrays(stored));
  return withFieldNames(lists.cast(held), dtype, polarsName);
}

export function adoptNative(native: unknown): PolarsTable {
  const frame = unwrapFrame(native);
  if (frame === undefined && isOfOtherCopy(native)) {
    throw new ValueError(
      "this frame was made by another copy of nodejs-polars than the one that isoframe has loaded.",
      "Install one version only; npm ls nodejs-polars lists them.",
    );
  }
  if (frame === undefined) {
    throw new ValueError(
      `fromNative needs a nodejs-polars DataFrame or LazyFrame, not ${show(native)}.`,
      "Use fromRows or fromColumns for plain data, or await from() for another library's table.",
    );
  }
  let source = "lazy" in frame ? frame.lazy() : frame;
  let names: string[];
  let types: NativeType[];
  try {
    names = source.columns;
    types = nativeTypes(source);
  } catch (cause) {
    const reason = (cause as Error).message.split("\n")[0]!;
    throw new ValueError(`Polars cannot plan this LazyFrame: ${reason}`, undefined, { cause });
  }
  const fields = names.map((name, at) => nativeField(source, name, types[at]!));
  const converted = names.map((name, at) => adoptedColumn(name, types[at]!));
  if (names.some((name, at) => converted[at] !== undefined || polarsName(name) !== name)) {
    const columns = names.map((name, at) => (converted[at] ?? col(name)).alias(polarsName(name)));
    source = source.select(columns.map((column) => toRust(column.inline())));
  }
  return {
    fields,
    foreign: new Map(),
    source,
    mostRows: "lazy" in frame ? frame.height : Infinity,
  };
}
