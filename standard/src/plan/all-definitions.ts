/** The families together. Each is put together on demand, since a spread would stay in every bundle. */
import type { AnyFunctionName, WindowFunctionName } from "./expression.ts";
import { ARITHMETIC } from "./definitions/arithmetic.ts";
import { CAST } from "./definitions/cast.ts";
import { COMPARISON } from "./definitions/comparison.ts";
import type { AnyDefinition, Definition } from "./definitions/definition.ts";
import { LISTS } from "./definitions/lists.ts";
import { LOGIC } from "./definitions/logic.ts";
import { MATH } from "./definitions/math.ts";
import { NULLS } from "./definitions/nulls.ts";
import { REDUCTIONS } from "./definitions/reductions.ts";
import { STRINGS } from "./definitions/strings.ts";
import { STRUCTS } from "./definitions/structs.ts";
import { TIME } from "./definitions/time.ts";
import { ORDERED_FUNCTIONS } from "./definitions/windows.ts";

/** A lambda and a variable are syntax, and have no definition. */
export type CallName = Exclude<AnyFunctionName, "lambda" | "variable">;

export function elementwiseDefinitions(): Readonly<Record<CallName, AnyDefinition>> {
  return {
    ...ARITHMETIC,
    ...COMPARISON,
    ...LOGIC,
    ...NULLS,
    ...CAST,
    ...TIME,
    ...MATH,
    ...STRINGS,
    ...STRUCTS,
    ...LISTS,
  };
}

export function windowDefinitions(): Readonly<Record<WindowFunctionName, Definition>> {
  return { ...REDUCTIONS, ...ORDERED_FUNCTIONS };
}

let all: ReadonlyMap<string, AnyDefinition> | undefined;

/** Every function, reduction and window function, by its name. */
export function allDefinitions(): ReadonlyMap<string, AnyDefinition> {
  return (all ??= new Map(Object.entries({ ...elementwiseDefinitions(), ...windowDefinitions() })));
}
