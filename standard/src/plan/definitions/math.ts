import type { Family } from "./definition.ts";

/** A function from one float to another. */
const OF_FLOAT = { operands: ["float"], result: "same", extension: "math" } as const;

export const MATH = {
  isFinite: { operands: ["float"], result: "bool", extension: "math" },
  floor: OF_FLOAT,
  ceil: OF_FLOAT,
  /** To a whole number, with a half going to the even one. */
  round: OF_FLOAT,
  sqrt: OF_FLOAT,
  exp: OF_FLOAT,
  log: OF_FLOAT,
  sin: OF_FLOAT,
  cos: OF_FLOAT,
  tan: OF_FLOAT,
  asin: OF_FLOAT,
  acos: OF_FLOAT,
  atan: OF_FLOAT,
  atan2: { operands: ["float", "same"], result: "same", extension: "math" },
  sinh: OF_FLOAT,
  cosh: OF_FLOAT,
  tanh: OF_FLOAT,
  asinh: OF_FLOAT,
  acosh: OF_FLOAT,
  atanh: OF_FLOAT,
} as const satisfies Family;
