import { fileURLToPath } from "node:url";
import type { Place, SourceFiles } from "./source-files.ts";

/** The innermost line of the user's code at some moment, worked out when it is first asked for. */
export type Site = () => Place;

/** Enough to see past isoframe and a few libraries on top of it. */
const STACK_DEPTH = 60;
const FRAME =
  /^\s*at (?:async )?(?:.*? \()??((?:file:\/\/|\/|[A-Za-z]:[\\/]|\\\\).*):(\d+):(\d+)\)?$/;

function placeOf(frame: string): Place | undefined {
  const [, location, line, column] = FRAME.exec(frame) ?? [];
  if (location === undefined || frame.includes("(eval at ")) return undefined;
  const file = location.startsWith("file:") ? fileURLToPath(location) : location;
  return { file, line: Number(line), column: Number(column) };
}

/**
 * The stack is read as text, because that is where Node, tsx and test runners apply their source
 * maps. V8 writes the text only on demand, and most sites are never asked for.
 */
export function captureSite(files: SourceFiles, fallback: Site): Site {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = STACK_DEPTH;
  let error: Error | undefined = new Error();
  Error.stackTraceLimit = stackTraceLimit;

  let place: Place | undefined;
  return () => {
    for (const frame of String(error?.stack ?? "").split("\n")) {
      const generated = placeOf(frame);
      place ??= generated && files.usersPlace(generated);
      if (place !== undefined) break;
    }
    error = undefined;
    return (place ??= fallback());
  };
}

export function siteKey(site: Site): string {
  const { file, line, column } = site();
  return `${file}:${line}:${column}`;
}
