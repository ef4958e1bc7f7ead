/** The families together. Each is put together on demand, since a spread would stay in every bundle. */
import type { AnyFunctionName, WindowFunctionName } from "../expression.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { CAST } from "./cast.ts";
import { COMPARISON } from "./comparison.ts";
import type { AnyDefinition, Definition } from "./definition.ts";
import { LISTS } from "./lists.ts";
import { LOGIC } from "./logic.ts";
import { MATH } from "./math.ts";
import { NULLS } from "./nulls.ts";
import { REDUCTIONS } from "./reductions.ts";
import { STRINGS } from "./strings.ts";
import { STRUCTS } from "./structs.ts";
import { TIME } from "./time.ts";
import { ORDERED_FUNCTIONS } from "./windows.ts";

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
