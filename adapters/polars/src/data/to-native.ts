/** A result as a DataFrame, with the types that its columns came as. */
import type { Field } from "@isoframe/standard/data/column-data";
import { type Dtype, formatDtype, isDatetime } from "@isoframe/standard/dtypes/dtype";
import { show, UnsupportedError } from "@isoframe/standard/basics/errors";
import type { DataFrame } from "nodejs-polars";
import { type Frame, frameOf, type Series, wrapFrame } from "../library/binding.ts";
import { nth } from "../library/expr.ts";
import type { Json } from "../library/json.ts";
import { requireWellFormed } from "../library/literals.ts";
import { computeFrom } from "../library/query.ts";
import { asTicks, datetimeType, polarsType, shapedType, withoutArrays } from "../library/types.ts";
import { polarsZone } from "../library/zones.ts";
import type { ForeignValues } from "../library/table.ts";
import { typeThatCame, withNullTypes } from "./came-as.ts";
import { withFieldNames } from "./field-names.ts";
import { isDecimal } from "./load.ts";
import { displayedType } from "./native-types.ts";
import { restoreDecimals, restoreNativeValues } from "./native-values.ts";
import { readColumn } from "./read.ts";

function naturalLeafType(name: string, dtype: Dtype): Json {
  if (!isDatetime(dtype) || dtype.timeZone === undefined) return polarsType(dtype);
  const zone = polarsZone(dtype.timeZone);
  if (zone !== undefined) return datetimeType(dtype.unit, zone);
  throw new UnsupportedError(
    `Polars has no time zone ${show(dtype.timeZone)}, which column ${show(name)} is in as ${formatDtype(dtype)}.`,
    'Cast the column to a named zone such as "UTC" first, which keeps its instants.',
  );
}

/** Puts back the zones, the names of fields and the type that the column came as. */
function withNaturalType(series: Series, field: Field): Series {
  const { name, dtype } = field;
  const held = nth(0);
  const type = shapedType(dtype, (leaf) => naturalLeafType(name, leaf));
  const hasZone = JSON.stringify(type) !== JSON.stringify(polarsType(dtype));
  const zoned = hasZone ? held.cast(shapedType(dtype, asTicks)).cast(type) : held;
  const original = typeThatCame(field);
  const named = withFieldNames(
    original === undefined ? zoned : withNullTypes(zoned, original),
    dtype,
    (member) => requireWellFormed(member, "the name of a field"),
  );
  const natural =
    original === undefined ? named : named.cast(withoutArrays(original), true).cast(original, true);
  return natural === held ? series : computeFrom(series, natural);
}

function naturalSeries(series: Series, field: Field, foreign: ForeignValues): Series {
  const { name, dtype } = field;
  if (dtype !== "unknown") return withNaturalType(series, field);
  if (foreign.has(name))
    return restoreNativeValues(readColumn(series, field, foreign).values as unknown[], field);
  const isText = isDecimal(field) && displayedType(series) === "str";
  return isText ? restoreDecimals(series, field) : series;
}

export function toNativeFrame(
  frame: Frame,
  fields: readonly Field[],
  foreign: ForeignValues,
): DataFrame {
  const columns = frame.getColumns().map((series, at) => {
    const field = fields[at]!;
    const natural = naturalSeries(series, field, foreign);
    natural.rename(requireWellFormed(field.name, "a column name"));
    return natural;
  });
  return wrapFrame(frameOf(columns));
}
