import { setFlagsFromString } from "node:v8";

/**
 * The suite runs a great deal of code on a few rows each. With V8's defaults, optimizing it takes
 * nearly as much processor time as running it, on threads that compete with the other jobs.
 */
const SHORT_RUN_FLAGS = ["--no-turbo-inlining", "--wasm-tiering-budget=30000000"];

/** The flags are set from within, because Node refuses to start with one that its V8 lacks. */
export function tuneForShortRuns(): void {
  for (const flag of SHORT_RUN_FLAGS) setFlagsFromString(flag);
}
