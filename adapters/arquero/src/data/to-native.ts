import { type Field, packColumn } from "@isoframe/standard/data/column-data";
import { converterFor, typedArrayDtype } from "@isoframe/standard/data/from-values";
import { givenBack } from "./given-back.ts";
import { libraryValues } from "@isoframe/standard/data/library-values";
import {
  formatDtype,
  isDuration,
  isTemporal,
  MILLISECONDS_PER_DAY,
  type TemporalDtype,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import { show, UnsupportedError } from "@isoframe/standard/basics/errors";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { asCarrier } from "@isoframe/standard/basics/side-table";
import type { ColumnTable } from "arquero";
import { Decimal } from "./arrow-source.ts";
import type { Column } from "../library/column.ts";
import { knownTables } from "./from-native.ts";
import { library } from "../library/binding.ts";
import { columnsOf, type Relation } from "../library/relation.ts";
import { ArqueroScope } from "../library/scope.ts";

/** Gives a `Date`, or milliseconds for a duration; `undefined` where that would not be exact. */
function plainTime(dtype: TemporalDtype): (ticks: number | bigint) => Date | number | undefined {
  const toDate = (milliseconds: number): Date | undefined =>
    Math.abs(milliseconds) <= 8.64e15 ? new Date(milliseconds) : undefined;
  if (dtype === "date") return (days) => toDate(Number(days) * MILLISECONDS_PER_DAY);
  const bigScale = TICKS_PER_MILLISECOND[dtype.unit];
  const scale = Number(bigScale);
  const toTicks = converterFor(dtype);
  return (ticks) => {
    const rest = typeof ticks === "bigint" ? Number(ticks % bigScale) : ticks % scale;
    const whole = typeof ticks === "bigint" ? Number(ticks / bigScale) : (ticks - rest) / scale;
    if (!isDuration(dtype)) return rest === 0 ? toDate(whole) : undefined;
    const milliseconds = typeof ticks === "bigint" ? whole + rest / scale : ticks / scale;
    return toTicks(milliseconds) === BigInt(ticks) ? milliseconds : undefined;
  };
}

function nativeValues(field: Field, column: Column, relation: Relation): unknown {
  const given = column.carried && givenBack(field, column.carried.origin);
  if (given !== undefined) return given;
  const { name, dtype, native } = field;
  if (native?.decimal) {
    return Array.from(column.values, (value) => (value instanceof Decimal ? value.shown : value));
  }
  if (isNested(dtype)) {
    const { mask } = relation;
    const visible = Array.from(column.values, (value, row) =>
      (mask?.get(row) ?? true) ? value : null,
    );
    return libraryValues("an Arquero table", name, packColumn(dtype, visible));
  }
  if (!isTemporal(dtype)) {
    // A cast may have kept a typed array, whose own type would then mislead.
    return (typedArrayDtype(column.values) ?? dtype) === dtype
      ? column.values
      : Array.from(column.values);
  }
  const toPlain = plainTime(dtype);
  const scope = new ArqueroScope(relation);
  const converted = scope.escaped([scope.valueOf(column)], (ticks: number | bigint) => {
    const plain = toPlain(ticks);
    if (plain !== undefined) return plain;
    throw new UnsupportedError(
      `an Arquero table cannot hold the ${formatDtype(dtype)} value ${show(ticks)} of column ${show(name)}.`,
      'Cast it to "int64", or use dt.truncate("millisecond") on a datetime that is only too fine.',
    );
  });
  return converted.column!.values;
}

/** A table that shares the relation's columns and its filter, as the result of a verb does. */
export function toNative(relation: Relation, fields: readonly Field[]): ColumnTable {
  const names = fields.map(({ name }) => name);
  if (names.includes("__proto__")) {
    throw new UnsupportedError(
      'Arquero\'s verbs lose a column named "__proto__".',
      "Rename it before toNative().",
    );
  }
  const entries = columnsOf(relation, fields).map((column, at) => [
    names[at],
    nativeValues(fields[at]!, column, relation),
  ]);
  const table = new library.ColumnTable(
    Object.fromEntries(entries),
    names,
    relation.mask ?? undefined,
  );
  knownTables.set(asCarrier(table), { table: relation, fields });
  return table;
}
