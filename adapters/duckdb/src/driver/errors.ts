/** Turns DuckDB's errors into the standard's. */
import {
  LimitError,
  OverflowError,
  ShapeError,
  UnsupportedError,
  ValueError,
} from "@isoframe/standard/errors";
import type { RaisedError } from "../sql/dialect.ts";
import { describeSubject, RAISED_PREFIX } from "../sql/duckdb/syntax.ts";
import type { Hazard } from "../sql/relation.ts";

const RAISED = new RegExp(`^Invalid Input Error: ${RAISED_PREFIX}(\\w+): (.*)`, "s");
const RAISED_CLASSES = { ValueError, OverflowError, ShapeError, UnsupportedError };
const MAX_SUSPECTS = 4;

/** The message without the excerpt of the query. Some of DuckDB's calls give it as JSON. */
export function messageOf(error: unknown): string {
  let message = error instanceof Error ? error.message : String(error);
  if (message.startsWith('{"exception_type"')) {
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

export function translateError(cause: unknown, hazards: readonly Hazard[]): unknown {
  const message = messageOf(cause);
  const [, name, problem] = RAISED.exec(message) ?? [];
  if (name !== undefined && Object.hasOwn(RAISED_CLASSES, name))
    return new RAISED_CLASSES[name as RaisedError](problem!, undefined, { cause });

  const said = `DuckDB says: ${message}`;
  if (/^Out of Memory Error|max_expression_depth|memory exhausted/.test(message))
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
