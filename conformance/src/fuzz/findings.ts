/** What a run of the fuzzer gives, which is also the format of the file that it saves. */
import { InputError } from "@isoframe/reports/input-error";
import type { Json } from "../conformance-test.ts";

export const FUZZ_FORMAT = { format: "isoframe-fuzz", version: 1 } as const;

export interface Finding {
  /** The number of the first program that showed it, under the seed of the run. */
  readonly index: number;
  readonly status: "fail" | "error" | "timeout" | "crash";
  /** The operations that are left in the smallest program. */
  readonly operations: readonly string[];
  /** How many programs went wrong in the same way, with all of those operations in them. */
  readonly occurrences: number;
  /** Whether it showed again when the program was run again. */
  readonly recurs: boolean;
  readonly code: string;
  readonly expected: string;
  readonly received: string;
  /** As in the failure of a test. */
  readonly stack?: readonly string[];
  readonly query?: string;
  /** The smallest program and its tables, as data. */
  readonly counterexample: Json;
}

export interface Tally {
  /** The programs that the backend ran, and that were judged. */
  programs: number;
  /** Those of them with a table of more than a thousand rows. */
  long: number;
  /** The programs that it refused with an `UnsupportedError`, which are not among `programs`. */
  unsupported: number;
}

export interface FuzzedTarget extends Tally {
  readonly target: string;
  readonly backend: string;
  readonly libraryVersion: string;
  /** As in a run of the suite. */
  readonly workingCopy?: string;
  readonly seconds: number;
  readonly findings: readonly Finding[];
}

export type FuzzReport = typeof FUZZ_FORMAT & {
  readonly seed: number;
  readonly targets: readonly FuzzedTarget[];
};

function isFinding(finding: Partial<Finding> | null): boolean {
  return Number.isInteger(finding?.index) && typeof finding?.counterexample === "object";
}

export function parseFuzzReport(text: string, file: string): FuzzReport {
  let report: Partial<Record<keyof FuzzReport, unknown>> | null;
  try {
    report = JSON.parse(text) as typeof report;
  } catch (error) {
    throw new InputError(`${file} is not JSON: ${(error as Error).message}.`);
  }
  if (report?.format !== FUZZ_FORMAT.format)
    throw new InputError(`${file} was not written by isoframe fuzz --out.`);
  if (report.version !== FUZZ_FORMAT.version)
    throw new InputError(
      `${file} has version ${String(report.version)}, and this isoframe reads version ${FUZZ_FORMAT.version}.`,
    );
  const isWhole = (each: Partial<FuzzedTarget> | null): boolean =>
    typeof each?.target === "string" &&
    Array.isArray(each.findings) &&
    each.findings.every(isFinding);
  if (
    !Number.isSafeInteger(report.seed) ||
    !Array.isArray(report.targets) ||
    !report.targets.every(isWhole)
  )
    throw new InputError(`${file} lacks its seed, its targets or a part of their findings.`);
  return report as FuzzReport;
}
