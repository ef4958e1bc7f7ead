/** fast-check generators of values, columns and frames that favour what libraries get wrong. */
import { datetime, type Dtype, duration } from "@isoframe/standard";
import {
  checkBoolean,
  checkInteger,
  checkOptions,
  entriesOf,
} from "@isoframe/standard/basics/arguments";
import { checkArguments } from "@isoframe/standard/basics/signature";
import fc from "fast-check";
import { parseDtype } from "@isoframe/standard/dtypes/parse";
import type { InputColumn, NestedValue as Value, Table } from "../case/case.ts";
import { isListDtype, isStructDtype } from "../oracle/values/dtypes.ts";
import { arrayOf, nestedDtype, recordOf } from "./nested.ts";
import { AWKWARD_NAMES } from "./pools.ts";
import { hardValue, listOfValues, orNull, plainValue } from "./values.ts";

export type { InputColumn, NestedValue as Value, Table } from "../case/case.ts";
export { frameOf } from "../case/run.ts";

export interface ValueOptions {
  /** Whether nulls occur, at every level of a list or a struct. True by default. */
  readonly nulls?: boolean;
  /** Whether NaN, infinities, extremes and awkward strings occur. True by default. */
  readonly hard?: boolean;
}

export interface DtypeOptions {
  /** Whether lists and structs occur, which need the `nested` extension. False by default. */
  readonly nested?: boolean;
}

export interface RowOptions extends ValueOptions {
  /** 0 by default. */
  readonly minRows?: number;
  /** By default 12, or `minRows` if that is more. */
  readonly maxRows?: number;
}

export const GENERATOR_OPTIONS = ["nulls", "hard", "nested", "minRows", "maxRows"] as const;

/** The generators share one object of options. A number is the index that a loop passes. */
function checkGeneratorOptions(generator: string, options: RowOptions & DtypeOptions): void {
  if (typeof options === "number") return;
  const given = checkOptions(generator, options, GENERATOR_OPTIONS);
  for (const name of ["nulls", "hard", "nested"] as const)
    checkBoolean(`${name} of ${generator}`, given[name] ?? false);
  const least = checkInteger(`minRows of ${generator}`, given.minRows ?? 0, 0);
  checkInteger(`maxRows of ${generator}`, given.maxRows ?? least, least);
}

/** Any dtype that can be declared. */
export function arbitraryDtype(options: DtypeOptions = {}): fc.Arbitrary<Dtype> {
  checkArguments("arbitraryDtype(options?)", arguments);
  checkGeneratorOptions("arbitraryDtype", options);
  if (options.nested) return nestedDtype(arbitraryDtype(), arbitraryName());
  return fc.constantFrom<Dtype[]>(
    ...(["float64", "int32", "string", "bool", "int64", "float32", "date"] as const),
    ...(["int8", "int16", "uint8", "uint16", "uint32", "uint64"] as const),
    ...[datetime("ms"), datetime("ns"), datetime("us", "America/New_York"), duration("us")],
  );
}

/** A column name such as `""`, `"2"` or `"__proto__"`. */
export function arbitraryName(): fc.Arbitrary<string> {
  checkArguments("arbitraryName()", arguments);
  return fc.constantFrom(...AWKWARD_NAMES);
}

function presentValue(dtype: Dtype, options: ValueOptions): fc.Arbitrary<Value> {
  if (isListDtype(dtype)) return arrayOf(arbitraryValue(dtype.inner, options));
  if (isStructDtype(dtype))
    return recordOf(
      dtype.fields.map((field) => [field.name, arbitraryValue(field.dtype, options)]),
    );
  return options.hard === false ? plainValue(dtype) : hardValue(dtype);
}

/** One value of the dtype, in the form that `{ exact: true }` gives. */
export function arbitraryValue(dtype: Dtype, options: ValueOptions = {}): fc.Arbitrary<Value> {
  checkArguments("mappable arbitraryValue(dtype, options?)", arguments);
  if (dtype === "unknown") throw new RangeError('values of dtype "unknown" cannot be generated.');
  checkGeneratorOptions("arbitraryValue", options);
  const value = presentValue(parseDtype(dtype), options);
  return options.nulls === false ? value : orNull(value);
}

function arbitraryLength({ minRows = 0, maxRows }: RowOptions): fc.Arbitrary<number> {
  return fc.integer({ min: minRows, max: maxRows ?? Math.max(12, minRows) });
}

/** The values of one column. They often repeat, and are sometimes all null. */
export function arbitraryColumn(dtype: Dtype, options: RowOptions = {}): fc.Arbitrary<Value[]> {
  checkArguments("mappable arbitraryColumn(dtype, options?)", arguments);
  checkGeneratorOptions("arbitraryColumn", options);
  const value = arbitraryValue(dtype, options);
  return arbitraryLength(options).chain((length) => listOfValues(value, length));
}

/**
 * A table of this schema, or of one to four random columns. `frameOf` puts it on a backend.
 *
 * @example fc.asyncProperty(arbitraryTable({ mass: "float64" }), (table) => check(frameOf(backend, table)))
 */
export function arbitraryTable(
  schema?: Readonly<Record<string, Dtype>>,
  options: RowOptions & DtypeOptions = {},
): fc.Arbitrary<Table> {
  checkArguments("mappable arbitraryTable(schema?, options?)", arguments);
  checkGeneratorOptions("arbitraryTable", options);
  const field = fc.tuple(arbitraryName(), arbitraryDtype(options));
  const fields =
    schema === undefined
      ? fc.uniqueArray(field, { minLength: 1, maxLength: 4, selector: ([name]) => name })
      : fc.constant(entriesOf("arbitraryTable", schema) as [string, Dtype][]);
  return fields.chain((all) => {
    // Whole rows, so that fast-check can shrink a table by dropping some.
    const row = fc.tuple(...all.map(([, dtype]) => arbitraryValue(dtype, options)));
    const { minRows = 0, maxRows = Math.max(12, minRows) } = options;
    return fc.array(row, { minLength: minRows, maxLength: maxRows, size: "max" }).map((rows) =>
      all.map(([name, dtype], at): InputColumn => {
        return { name, dtype, values: rows.map((values) => values[at]!) };
      }),
    );
  });
}
