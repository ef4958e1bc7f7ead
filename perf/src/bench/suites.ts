import type { BenchmarkSuite } from "@isoframe/reports/benchmarks";
import { InputError } from "@isoframe/reports/input-error";
import { TPCH_CASES } from "../tpch/cases.ts";
import type { Case } from "../cases/case.ts";
import { NESTED_CASES } from "./nested-cases.ts";
import { OPS_CASES } from "./ops/cases.ts";
import { SCALING_CASES } from "./scaling-cases.ts";

export type LibraryName = "arquero" | "danfo" | "duckdb" | "polars" | "loops";

export interface Suite {
  readonly cases: readonly Case[];
  readonly defaultRows: number;
  /** The libraries for which every case has hand-written code. */
  readonly handWritten: readonly LibraryName[];
}

export const SUITES: Readonly<Record<BenchmarkSuite, Suite>> = {
  ops: {
    cases: OPS_CASES,
    defaultRows: 1_000_000,
    handWritten: ["arquero", "danfo", "duckdb", "polars"],
  },
  tpch: { cases: TPCH_CASES, defaultRows: 600_000, handWritten: ["arquero", "duckdb"] },
  scaling: { cases: SCALING_CASES, defaultRows: 1_000_000, handWritten: [] },
  nested: { cases: NESTED_CASES, defaultRows: 1_000_000, handWritten: ["loops"] },
};

/** The cases whose id matches. To match none is an error. */
export function selectCases(suite: BenchmarkSuite, grep = ""): Case[] {
  let pattern: RegExp;
  try {
    pattern = new RegExp(grep);
  } catch (error) {
    throw new InputError(`--grep takes a regular expression. ${(error as Error).message}.`);
  }
  const { cases } = SUITES[suite];
  const selected = cases.filter(({ id }) => pattern.test(id));
  if (selected.length > 0) return selected;
  throw new InputError(
    `No case of ${suite} matches --grep ${JSON.stringify(grep)}.\n` +
      `  Its cases are ${cases.map(({ id }) => id).join(", ")}.`,
  );
}
