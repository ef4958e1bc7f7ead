import type { Descriptions, Mishap, Reply, Task } from "../../tasks.ts";

/** From the runner to a worker: first the targets to load, then one task at a time. */
export type Request = { readonly load: readonly unknown[] } | { readonly task: Task };

/** From a worker: `started` once, and then one answer to each request. */
export type Answer =
  | { readonly started: true }
  | { readonly loaded: Descriptions }
  /** The target loaded, and is not something that can be tested. */
  | { readonly refused: string }
  | { readonly reply: Reply }
  /** The process is in an unknown state, and must be replaced. */
  | { readonly mishap: Mishap };

/** Keeps our messages apart from any that a target sends on the same channel. */
export interface Envelope {
  readonly isoframe?: Answer;
}

/** The descriptor of a pipe that carries nothing, and closes when the runner's process ends. */
export const LIFELINE = 4;
