/** How the API's classes reach each other's state. The keys are shared by all copies of isoframe. */
import type { Runtime } from "../../execution/runtime.ts";
import type { FrameRelation } from "../../terms/term.ts";
import { OPERAND } from "../../basics/arguments.ts";
import type { Recipe } from "./recipe.ts";

const RELATION = Symbol.for("isoframe.relation");
const RUNTIME = Symbol.for("isoframe.runtime");

/** From the narrowest to the widest: operands combine into the widest kind among them. */
export type Kind = "literal" | "scalar" | "column" | "expr";

export interface OperandState {
  readonly kind: Kind;
  readonly recipe: Recipe;
  /** An operand of the same kind and parent for another recipe. */
  derive(recipe: Recipe): unknown;
}

function hide(object: object, key: symbol, value: unknown): void {
  Object.defineProperty(object, key, { value });
}

function peek<State>(value: unknown, key: symbol): State | undefined {
  return (value as Record<symbol, State> | null | undefined)?.[key];
}

export function setOperandState(operand: object, state: OperandState): void {
  hide(operand, OPERAND, state);
}

export function operandState(value: unknown): OperandState | undefined {
  return peek(value, OPERAND);
}

export function setRelation(frame: object, relation: FrameRelation): void {
  hide(frame, RELATION, relation);
}

export function isRelation(value: unknown): value is FrameRelation {
  return (value as Partial<FrameRelation> | null | undefined)?.runtime?.held !== undefined;
}

export function relationOf(value: unknown): FrameRelation | undefined {
  return peek(value, RELATION);
}

/** Enumerable, so that a backend can be wrapped by spreading it. */
export function withRuntime<Target extends object>(backend: Target, runtime: Runtime): Target {
  return Object.assign(backend, { [RUNTIME]: runtime });
}

export function runtimeOf(value: unknown): Runtime | undefined {
  return peek(value, RUNTIME);
}
