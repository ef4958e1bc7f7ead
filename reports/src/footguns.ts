/** The optional `footguns` section of a report: what each footgun costs on each backend. */
import type { Machine } from "./benchmarks.ts";

export const FOOTGUN_RULES = [
  "repeated-execution",
  "execution-in-loop",
  "early-collect",
  "unused-columns",
  "row-by-row",
  "cross-frame-alignment",
  "undefined-order",
  "emulated-step",
  "repeated-conversion",
  "join-explosion",
] as const;

/** The name of one of the tracer's rules. */
export type FootgunRule = (typeof FOOTGUN_RULES)[number];

/** A rule, with a program that breaks it and a rewrite that gives the same answer. */
export interface FootgunExample {
  readonly rule: string;
  /** Plain text: what the rule flags. */
  readonly summary: string;
  /** Plain text: how to mend it. */
  readonly rewrite: string;
  /** The source of the function that ran. */
  readonly bad: string;
  readonly good: string;
}

/** One example on one backend. */
export interface FootgunMeasurement {
  readonly rule: string;
  readonly backend: string;
  readonly libraryVersion: string;
  /** `"different"` means that the two programs gave different answers. */
  readonly status: "ok" | "different" | "unsupported" | "error";
  /** The cause of any status but `"ok"`. */
  readonly message?: string;
  /** Whether the tracer flags the bad program here. No step is emulated on some backends. */
  readonly flagged?: boolean;
  /** The median of each program, over runs that took turns. Present with the status `"ok"`. */
  readonly milliseconds?: { readonly bad: number; readonly good: number; readonly samples: number };
}

/** What `isoframe footguns --catalogue` measured. */
export interface FootgunCatalogue {
  /** Of the table that the programs read. */
  readonly rows: number;
  readonly machine: Machine;
  /** Plain text: the inputs that the programs are given. */
  readonly inputs: string;
  readonly examples: readonly FootgunExample[];
  /** No two share both rule and backend. */
  readonly measurements: readonly FootgunMeasurement[];
}

/** How many times as long the bad program takes as the good one. */
export function footgunRatio({ milliseconds }: FootgunMeasurement): number | undefined {
  return milliseconds && milliseconds.bad / milliseconds.good;
}
