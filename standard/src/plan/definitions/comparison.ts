import type { Family } from "./definition.ts";

const ORDERING = { operands: ["flat", "same"], result: "bool" } as const;

export const COMPARISON = {
  eq: ORDERING,
  ne: ORDERING,
  lt: ORDERING,
  le: ORDERING,
  gt: ORDERING,
  ge: ORDERING,
  /** `values` is of the operand's dtype and may be empty, or hold null or NaN. Never gives null. */
  isIn: { operands: ["flat"], options: { values: { kind: "values" } }, result: "bool" },
} as const satisfies Family;
