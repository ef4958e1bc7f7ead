/** Keys of groups and joins. Arquero joins several into one text: quoted, with `|` between. */
import type { ColumnReference } from "@isoframe/standard/plan/expression";
import type { ArqueroContext } from "../corrections.ts";
import { type ArqueroScope, computed, type Value } from "../library/scope.ts";
import { mayMatch } from "../library/value.ts";

const BAR = /\|/g;

/** Whether two different keys could have one text. It takes two strings to be ambiguous. */
export function needsEscaping(
  keys: readonly ColumnReference[],
  sides: readonly (readonly Value[])[],
  context: ArqueroContext,
): boolean {
  const isString = (_: unknown, at: number): boolean => keys[at]!.dtype === "string";
  return (
    keys.filter(isString).length > 1 &&
    sides.some((values) => values.filter(isString).some((value) => mayMatch(value, BAR))) &&
    context.corrects("key-collision")
  );
}

/** With every bar of the value doubled, a single one can only be a separator. */
export function escapedKey(value: Value): Value {
  return computed([value], `op.replace(${value.code}, ${value.scope.parameter(BAR)}, "||")`);
}

/** Code for the value with NaN as a text, since Arquero takes NaN for a missing value. */
export function nanAsText({ code }: Value): string {
  return `(${code} != ${code} ? "NaN" : ${code})`;
}

/** Arguments for `groupby`, on the scope's table. */
export function groupKeys(
  scope: ArqueroScope,
  keys: readonly ColumnReference[],
  context: ArqueroContext,
): string[] {
  const values = keys.map(({ name }) => scope.column(name));
  const isEscaped = needsEscaping(keys, [values], context);
  return values.map((value, at) =>
    scope.nameOf(
      scope.derive(isEscaped && keys[at]!.dtype === "string" ? escapedKey(value) : value),
    ),
  );
}
