/** A lowered expression: the text of an Arquero table expression, and what is known of it. */
import type { Context } from "@isoframe/standard/backend/contract";
import type { FunctionLowerings } from "@isoframe/standard/backend/lower-expression";
import type { AnyFunctionName, FunctionName } from "@isoframe/standard/plan/expression";
import { type Column, type Facts, holdsMatch, UNBOUNDED } from "./column.ts";
import type { CorrectionId } from "./corrections.ts";
import type { Scope } from "./scope.ts";

export type ArqueroContext = Context<CorrectionId>;
export type Functions<Names extends AnyFunctionName> = FunctionLowerings<
  Value,
  CorrectionId,
  Names
>;

export interface Value extends Facts {
  readonly scope: Scope;
  /** Gives the value, provided that no guard holds. */
  readonly code: string;
  /** The conditions under which the value is null. Each may assume that earlier ones are false. */
  readonly guards: readonly string[];
  readonly big: boolean;
  /** Whether `code` is a name, which is cheap to repeat and is itself null where a guard holds. */
  readonly named?: boolean;
  /** The column that the value is, if it is one. */
  readonly column?: Column;
  /** A cheaper test for "is true" than computing the value. */
  readonly truth?: string;
}

export type Traits = Partial<Pick<Value, "big" | "nan" | "low" | "high">>;

/** Nothing is known of a float result unless its lowering says so. */
export const ANY_FLOAT: Traits = { nan: true };

/** A function of `args` that is null where one of them is, or where an extra guard holds. */
export function computed(
  args: readonly Value[],
  code: string,
  traits: Traits = {},
  extraGuards: readonly string[] = [],
): Value {
  const guards = [...new Set([...args.flatMap((arg) => arg.guards), ...extraGuards])];
  const { big = false, nan = false } = traits;
  const { low = -Infinity, high = Infinity } = big ? UNBOUNDED : traits;
  const nullable = guards.length > 0;
  return { scope: args[0]!.scope, code: `(${code})`, guards, nullable, big, nan, low, high };
}

/** The value as one expression, which gives `null` by itself. */
export function whole({ code, guards, named }: Value): string {
  return named || guards.length === 0 ? code : `(${guards.join(" || ")} ? null : ${code})`;
}

/** An expression that is truthy where the value is true, and falsy where it is false or null. */
export function truthOf(value: Value): string {
  if (value.truth !== undefined) return value.truth;
  if (value.named || !value.nullable) return value.code;
  return `(!(${value.guards.join(" || ")}) && ${value.code})`;
}

/** Whether a string value may hold a match. Only a column can rule that out. */
export function mayMatch({ column }: Value, pattern: RegExp): boolean {
  return column === undefined || holdsMatch(column, pattern);
}

/** Makes lowerings, written for operands that are not null, give null for a null operand. */
export function propagatingNulls<Names extends AnyFunctionName>(
  functions: Functions<Names>,
): Functions<Names> {
  const entries = Object.entries<Functions<FunctionName>[FunctionName]>(functions as never);
  return Object.fromEntries(
    entries.map(([name, lower]) => [
      name,
      (args: Value[], call: never, context: ArqueroContext): Value => {
        const isBare = args.some((arg) => arg.nullable) && !context.corrects("null-operand");
        const unguarded = (arg: Value): Value => ({ ...arg, code: whole(arg), guards: [] });
        return lower(isBare ? args.map(unguarded) : args, call, context);
      },
    ]),
  ) as never;
}
