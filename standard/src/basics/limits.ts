import { LimitError } from "./errors.ts";

/** How many steps deep an expression or a plan may be. */
export const MAX_DEPTH = 10_000;

/** How deep `over` and callbacks may nest, and scalars of one frame may reach through other frames. */
export const MAX_NESTING = 100;

/** How deep lists and structs may nest, and how many parts one dtype may have. */
export const MAX_DTYPE_DEPTH = 32;
export const MAX_DTYPE_SIZE = 10_000;

export function checkDepth(depth: number, what: "expression" | "plan"): number {
  if (depth <= MAX_DEPTH) return depth;
  throw new LimitError(
    `this ${what} is more than ${MAX_DEPTH} steps deep.`,
    what === "plan"
      ? "Call collect() part of the way, and go on from its result."
      : "Part of the way, assign() it to a column, and go on from col(name).",
  );
}

export function checkNesting(
  nesting: number,
  what: string,
  remedy = "Assign the inner result to a column first.",
): number {
  if (nesting <= MAX_NESTING) return nesting;
  throw new LimitError(`${what} nest more than ${MAX_NESTING} deep.`, remedy);
}
