import type { Family } from "./definition.ts";

const CONNECTIVE = { operands: ["bool", "bool"], result: "bool" } as const;

export const LOGIC = {
  and: CONNECTIVE,
  or: CONNECTIVE,
  not: { operands: ["bool"], result: "bool" },
} as const satisfies Family;
