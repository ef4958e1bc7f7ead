/** The arguments that a DataFrame and a Series take alike. */
import type { Dtype } from "@isoframe/standard";
import { type Call, isList } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import { isFloat, isTemporal } from "../../oracle/values/dtypes.ts";
import { absent, notCompared } from "../phrasebook.ts";
import { columnNameOf, optionsOf, sortKeysOf } from "../program.ts";
import { valuesOf } from "./draft.ts";
import type { ExpressionWriter } from "./expressions.ts";
import { NO_NESTING } from "./values.ts";

/** Entries for the operations that Danfo.js lacks, from what each is called in a sentence. */
export function lacking(whatByName: Readonly<Record<string, string>>): Record<string, () => never> {
  return Object.fromEntries(
    Object.entries(whatByName).map(([name, what]) => [
      name,
      () => absent(`Danfo.js has no ${what}.`),
    ]),
  );
}

export const lackingEverywhere = lacking({
  floorDiv: "floored division",
  at: "divmod",
  neg: "negation",
  not: "logical not",
  isNaN: "test for NaN apart from other missing values",
  fillNaN: "way to fill NaN and keep other missing values",
  prod: "product but the cumulative one",
  any: "logical any",
  all: "logical all",
  quantile: "quantile",
  nullCount: "count of missing values",
});

export function requirePlainReduction(call: Call): void {
  const { skipNulls = true, correction = 1 } = optionsOf(call);
  if (!skipNulls) absent(`The ${call.name} of Danfo.js has no option for missing values.`);
  if (correction !== 1) absent(`The ${call.name} of Danfo.js takes no correction.`);
}

/** Danfo.js refuses text here by design, with an error that says so. */
export function requireNumbers(method: string, result: Dtype): void {
  if (result === "string") absent(`The ${method} of Danfo.js is not for strings.`);
}

/** The options of `sortValues` and `argSort`, if any are needed. */
export function sortOptions(call: Call): string[] {
  const [key, ...rest] = sortKeysOf(call);
  if (rest.length > 0) absent("Danfo.js sorts by one column only.");
  if (key!.nullsFirst) absent("The sortValues of Danfo.js has no option for where nulls go.");
  return key!.descending ? ["{ ascending: false }"] : [];
}

/** The rows of `iloc` for a slice. */
export function rangeOf({ args: [start, stop, step] }: Call): string {
  if ((step ?? 1) !== 1) absent("The iloc of Danfo.js takes no step.");
  if ([start, stop].some((end) => ((end ?? 0) as number) < 0))
    absent("The iloc of Danfo.js does not count from the end.");
  return print([`${(start ?? 0) as number}:${(stop ?? "") as number}`]);
}

/** The rows of `iloc` for positions that are written out, or are a column of the frame. */
export function positionsOf({ args: [positions] }: Call, writer: () => ExpressionWriter): string {
  if (columnNameOf(positions) !== undefined) return valuesOf(writer().write(positions!));
  if (!isList(positions)) return notCompared("computed positions");
  if (positions.includes(null)) absent("The iloc of Danfo.js takes no missing position.");
  return print(positions.map(Number));
}

/** The dtype that `asType` is given. */
export function castTarget(from: Dtype, to: Dtype): string {
  if (isTemporal(from) || isTemporal(to)) absent("The asType of Danfo.js does not convert times.");
  if (isFloat(to)) return print("float32");
  if (to === "bool") return print("boolean");
  if (to === "int32" || to === "string") return print(to);
  return absent(typeof to === "string" ? `Danfo.js has no ${to}.` : NO_NESTING);
}
