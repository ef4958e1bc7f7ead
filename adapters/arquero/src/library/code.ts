/** The text of an Arquero table expression, and what is known of the values that it gives. */
import type { Column, Facts } from "./column.ts";

export interface Code extends Facts {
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

export type Traits = Partial<Pick<Code, "big" | "nan" | "low" | "high">>;

/** Nothing is known of a float result unless its lowering says so. */
export const ANY_FLOAT: Traits = { nan: true };

/** The value as one expression, which gives `null` by itself. */
export function whole({ code, guards, named }: Code): string {
  return named || guards.length === 0 ? code : `(${guards.join(" || ")} ? null : ${code})`;
}

/** An expression that is truthy where the value is true, and falsy where it is false or null. */
export function truthOf(value: Code): string {
  if (value.truth !== undefined) return value.truth;
  if (value.named || !value.nullable) return value.code;
  return `(!(${value.guards.join(" || ")}) && ${value.code})`;
}
