/** Turns DuckDB's errors into the standard's. */
import type { RaisedError } from "@isoframe/sql/dialect";
import type { Hazard } from "@isoframe/sql/relation";
import {
  DTypeError,
  LimitError,
  OverflowError,
  ShapeError,
  UnsupportedError,
  ValueError,
} from "@isoframe/standard/basics/errors";
import { describeSubject, RAISED_PREFIX } from "../dialect/syntax.ts";

const RAISED = new RegExp(`^Invalid Input Error: ${RAISED_PREFIX}(\\w+): (.*)`, "s");
const RAISED_CLASSES = {
  DTypeError,
  LimitError,
  ValueError,
  OverflowError,
  ShapeError,
  UnsupportedError,
};
const OUT_OF_MEMORY =
  /^(Out of Memory Error|(\w+ Error: )?(malloc|realloc) of size|(\w+ Error: )?std::bad_alloc|Array buffer allocation failed)/;
const MAX_SUSPECTS = 4;

/** The message without the excerpt of the query. Some of DuckDB's calls give it as JSON. */
export function messageOf(error: unknown): string {
  let message = error instanceof Error ? error.message : String(error);
  if (message.startsWith('{"') && message.includes('"exception_type":')) {
    const parts = JSON.parse(message) as { exception_type: string; exception_message: string };
    message = `${parts.exception_type} Error: ${parts.exception_message}`;
  }
  return message.replace(/\s*\nLINE \d+:.*/s, "");
}

/** DuckDB names no column, so these are the ones whose operations can fail with such a message. */
function suspects(message: string, hazards: readonly Hazard[]): string {
  const matching = hazards.filter(({ clue }) => message.includes(clue));
  const subjects = new Set(
    (matching.length > 0 ? matching : hazards).map(({ subject }) => subject),
  );
  const named = [...subjects].slice(0, MAX_SUSPECTS).map(describeSubject);
  if (subjects.size > MAX_SUSPECTS) named.push("another");
  return named.join(" or ") || "a column";
}

/** Whether a query has stopped itself for having too many rows. */
export function isRowLimit(error: unknown): boolean {
  return RAISED.exec(messageOf(error))?.[1] === "LimitError";
}

export function translateError(cause: unknown, hazards: readonly Hazard[]): unknown {
  const message = messageOf(cause);
  const [, name, problem] = RAISED.exec(message) ?? [];
  if (name !== undefined && Object.hasOwn(RAISED_CLASSES, name))
    return new RAISED_CLASSES[name as RaisedError](problem!, undefined, { cause });

  const said = `DuckDB says: ${message}`;
  if (OUT_OF_MEMORY.test(message))
    return new LimitError(
      "this plan needs more memory than DuckDB has.",
      `Work on fewer rows or columns at a time. ${said}`,
      { cause },
    );
  if (/^Binder Error: (Referenced column|.* does not have a column named)/.test(message))
    return new ValueError(
      "a table or query has lost a column since its frame was made.",
      `Take it again with table() or sql(). ${said}`,
      { cause },
    );
  if (/max_expression_depth|memory exhausted/.test(message))
    return new LimitError("this plan is beyond one of DuckDB's limits.", said, { cause });
  if (!/^(Out of Range|Conversion|Invalid Input) Error/.test(message)) return cause;

  const where = suspects(message, hazards);
  const isNotFinite = /with value -?(nan|inf)/.test(message);
  const isOverflow =
    !isNotFinite && /overflow|out of range|Could not convert Timestamp/i.test(message);
  return isOverflow
    ? new OverflowError(`a value computed from ${where} does not fit its dtype.`, said, { cause })
    : new ValueError(`${where} holds a value that this operation cannot take.`, said, { cause });
}
