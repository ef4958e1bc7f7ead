/** Works out what lies behind a failure, so that a report can show each fault once. */
import { errorCause } from "@isoframe/reports/error-kinds";
import type { Backend } from "@isoframe/standard";
import type { Table, Value } from "../case/case.ts";
import { print } from "../case/print.ts";
import type { Cause, Failure } from "../conformance-test.ts";
import { stackOf } from "./stack-frames.ts";
import { blamedOperations } from "./blamed-operations.ts";
import { type LoadingFault, loadingFaultIn } from "./loading-fault.ts";
import { type Loss, placeOfError } from "./round-trip.ts";
import { witness } from "./witness.ts";

export interface Evidence {
  readonly expected: string;
  readonly received: string;
  /** Present if that is what was received. */
  readonly thrown?: { readonly error: unknown } | undefined;
  readonly inputs: readonly Table[];
  /** Makes the same calls on another backend. Absent if they cannot be made on just one. */
  readonly rerun?: ((backend: Backend) => Promise<unknown>) | undefined;
  /** The methods that it calls, for a backend that does not tell its steps. */
  readonly methods?: readonly string[];
}

export interface Diagnosis {
  readonly notes: Pick<Failure, "stack" | "query" | "cause">;
  readonly fault?: LoadingFault | undefined;
}

const ODD_NUMBERS = /(?<![\w.-])(NaN|-0|-?Infinity|-?\d{16,}n)(?![\w.])/g;

function occurrences(text: string, word: string): number {
  return text.split(/[\s,[\]{}]+/).filter((each) => each === word).length;
}

/** A result may hold what no input did, such as the NaN of 0 / 0, and lose it on the way out. */
async function faultInResult(
  backend: Backend,
  { expected, received }: Evidence,
): Promise<LoadingFault | undefined> {
  const surplus = (word: string): number =>
    occurrences(received, word) - occurrences(expected, word);
  const missing = [...new Set(expected.match(ODD_NUMBERS))].filter((word) => surplus(word) < 0);
  for (const word of missing) {
    const value: Value = word.endsWith("n") ? BigInt(word.slice(0, -1)) : Number(word);
    const integer = (value as bigint) < 2n ** 63n ? "int64" : "uint64";
    const dtype = typeof value === "number" ? "float64" : integer;
    const fault = await loadingFaultIn(
      backend,
      [{ name: "a", dtype, values: [value] }],
      ({ back }) => back !== undefined && surplus(print(back[0]?.values[0])) > 0,
    );
    if (fault !== undefined) return fault;
  }
  return undefined;
}

async function faultInTables(
  backend: Backend,
  tables: readonly Table[],
  explains: (loss: Loss) => boolean,
): Promise<LoadingFault | undefined> {
  for (const table of tables) {
    const fault = await loadingFaultIn(backend, table, explains);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

function operationCause(operations: readonly string[]): Cause | undefined {
  if (operations.length === 0) return undefined;
  const key = operations.join(", ");
  return { kind: "operation", key, summary: `wrong results from ${key}`, operations };
}

async function inquire(
  backend: Backend,
  evidence: Evidence,
  stack: readonly string[] | undefined,
): Promise<Diagnosis> {
  const { received, thrown, inputs, rerun, methods = [] } = evidence;
  const { loaded = [], steps, query } = rerun ? await witness(backend, rerun) : {};
  // A changed value may make isoframe throw, but is no excuse for an error of the library's.
  const explains = ({ thrownAt }: Loss): boolean =>
    thrown === undefined ||
    (thrownAt === "" ? stack === undefined : thrownAt === placeOfError(received, stack));
  const fault =
    (await faultInTables(backend, [...inputs, ...loaded], explains)) ??
    (thrown ? undefined : await faultInResult(backend, evidence));
  const cause =
    fault?.cause ??
    (thrown
      ? errorCause(received, stack)
      : operationCause(steps ? blamedOperations(steps) : methods.toSorted()));
  return { notes: { ...(query !== undefined && { query }), ...(cause && { cause }) }, fault };
}

/** Never rejects: a failure that cannot be explained is still a failure. */
export async function diagnose(backend: Backend, evidence: Evidence): Promise<Diagnosis> {
  const thrown = stackOf(evidence.thrown?.error);
  const found = await inquire(backend, evidence, thrown.stack).catch(() => undefined);
  return { notes: { ...thrown, ...found?.notes }, fault: found?.fault };
}
