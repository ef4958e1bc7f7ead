import type { Family } from "./definition.ts";

const UNARY = { operands: ["number"], result: "same" } as const;
const BINARY = { operands: ["number", "same"], result: "same" } as const;

export const ARITHMETIC = {
  add: BINARY,
  sub: BINARY,
  mul: BINARY,
  div: { operands: ["float", "same"], result: "same" },
  floorDiv: BINARY,
  mod: BINARY,
  pow: BINARY,
  neg: UNARY,
  abs: UNARY,
} as const satisfies Family;
