/**
 * Where the footgun tracer listens. Every call has the form `tracer()?.event(…)`, so while nobody
 * listens it is one failed lookup, and not even its arguments are evaluated.
 */

/** Shared by all copies of isoframe. */
export const TRACING = Symbol.for("isoframe.tracing");

/** The tracer that is listening, if any. Each layer declares the events that it sends. */
export function tracerOf<Events>(): Events | undefined {
  return (globalThis as { [TRACING]?: { current(): Events | undefined } })[TRACING]?.current();
}
