/** Joins what went wrong and, on its own line, what to write instead. */
abstract class IsoframeError extends Error {
  constructor(problem: string, remedy?: string, options?: ErrorOptions) {
    super(remedy === undefined ? problem : `${problem}\n  ${remedy}`, options);
  }
}

/** A name that is not a column of the frame. */
export class ColumnNotFoundError extends IsoframeError {
  override readonly name = "ColumnNotFoundError";
}

/** Two columns of one frame would share a name. */
export class DuplicateColumnError extends IsoframeError {
  override readonly name = "DuplicateColumnError";
}

/** An operation that the dtype does not have, or dtypes that do not mix. */
export class DTypeError extends IsoframeError {
  override readonly name = "DTypeError";
}

/** Lengths that do not match. */
export class ShapeError extends IsoframeError {
  override readonly name = "ShapeError";
}

/** Columns whose rows could only be matched by a hidden join. */
export class UnrelatedColumnsError extends IsoframeError {
  override readonly name = "UnrelatedColumnsError";
}

/** Lists whose elements do not correspond, so that it must be said how to iterate over them. */
export class AmbiguousIterationError extends IsoframeError {
  override readonly name = "AmbiguousIterationError";
}

/** A value or an argument that is of the right type but not allowed. */
export class ValueError extends IsoframeError {
  override readonly name = "ValueError";
}

/** A value that its destination cannot hold exactly. */
export class OverflowError extends IsoframeError {
  override readonly name = "OverflowError";
}

/** A call above the backend's level, or something its library cannot do. */
export class UnsupportedError extends IsoframeError {
  override readonly name = "UnsupportedError";
}

/** Input beyond one of the documented limits. */
export class LimitError extends IsoframeError {
  override readonly name = "LimitError";
}

/** Shows a name or a value in a message: quoted if it is text, and cut short if it is long. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (value instanceof Date) return Number.isNaN(+value) ? "Invalid Date" : value.toISOString();
  if (Array.isArray(value)) return "an array";
  if (value instanceof Promise) return "a promise";
  if (typeof value === "object" && value !== null) return "an object";
  return Object.is(value, -0) ? "-0" : String(value);
}
