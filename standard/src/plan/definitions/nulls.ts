import type { Family } from "./definition.ts";

export const NULLS = {
  isNull: { operands: ["any"], result: "bool" },
  isNaN: { operands: ["float"], result: "bool" },
  coalesce: { operands: ["any", "same"], result: "same" },
  when: { operands: ["bool", "any", "same"], result: ([, chosen]) => chosen, extension: "math" },
} as const satisfies Family;
