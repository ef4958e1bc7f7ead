/** What the lowerings of functions and steps do alike with their values. */
import type { FunctionLowerings } from "@isoframe/standard/contract/lower-expression";
import type { AnyFunctionName, FunctionName } from "@isoframe/standard/plan/expression";
import { holdsMatch } from "./column.ts";
import type { ArqueroContext, CorrectionId } from "../corrections.ts";
import { whole } from "./code.ts";
import type { Value } from "./scope.ts";
export type Functions<Names extends AnyFunctionName> = FunctionLowerings<
  Value,
  CorrectionId,
  Names
>;

/** Whether a string value may hold a match. Only a column can rule that out. */
export function mayMatch({ column }: Value, pattern: RegExp): boolean {
  return column === undefined || holdsMatch(column, pattern);
}

/** Makes lowerings, written for operands that are not null, give null for a null operand. */
export function propagatingNulls<Names extends AnyFunctionName>(
  functions: Functions<Names>,
): Functions<Names> {
  const entries = Object.entries<Functions<FunctionName>[FunctionName]>(
    functions as Functions<FunctionName>,
  );
  return Object.fromEntries(
    entries.map(([name, lower]) => [
      name,
      (args: Value[], call: never, context: ArqueroContext): Value => {
        const isBare = args.some((arg) => arg.nullable) && !context.corrects("null-operand");
        const unguarded = (arg: Value): Value => ({ ...arg, code: whole(arg), guards: [] });
        return lower(isBare ? args.map(unguarded) : args, call, context);
      },
    ]),
  ) as Functions<Names>;
}

export function toBigint(value: Value): Value {
  if (value.big) return value;
  const held = value.column?.constant?.value as number | null | undefined;
  if (held !== undefined) return value.scope.constant(held === null ? null : BigInt(held), true);
  return value.scope.escaped([value], BigInt, true);
}

export function toNumber(value: Value): Value {
  return value.big ? value.scope.escaped([value], Number) : value;
}

/** The values, all as bigints if any of them is. */
export function alike<Values extends readonly Value[]>(values: Values): Values {
  return values.some((value) => value.big)
    ? (values.map(toBigint) as readonly Value[] as Values)
    : values;
}
