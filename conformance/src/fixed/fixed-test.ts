import type { Backend, Extension, Level } from "@isoframe/standard";
import { dtypeName } from "@isoframe/standard/dtypes/dtype";
import type { Table } from "../case/case.ts";
import type { ConformanceTest, Failure, Outcome, RunOptions } from "../conformance-test.ts";
import { diagnose } from "../diagnosis/diagnose.ts";
import { tableOfData } from "../diagnosis/witness.ts";
import { type Check, describeValue, isErrorNamed } from "./checks.ts";
import { compile, tablesOf } from "./script/compile.ts";
import { type Observed, runStatements } from "./script/evaluate.ts";
import { printStatement } from "./script/print.ts";

export interface FixedTest extends ConformanceTest {
  readonly checks: readonly Check[];
}

/** The id of a clause, with the level if it is not 0 and the extension if there is one. */
export type Subject =
  string | { readonly clause: string; readonly level?: Level; readonly extension?: Extension };

function codeOf({ roots }: Check): string {
  return compile(roots).map(printStatement).join("\n");
}

function describeObserved(observed: Observed): string {
  if ("value" in observed) return describeValue(observed.value);
  return String(observed.error) + (observed.early ? " (before the last statement)" : "");
}

function failureOf(check: Check, backend: Backend, observed: Observed): Failure {
  const lengths = tablesOf(check.roots).map(({ rows }) => rows);
  const texts = check.expectations(backend).map(({ text }) => text);
  return {
    code: codeOf(check),
    expected: texts.join(", or "),
    received: describeObserved(observed),
    ...(lengths.length > 0 && { rows: Math.max(...lengths) }),
  };
}

function inputsOf({ roots }: Check): Table[] {
  return tablesOf(roots).flatMap(({ data }) => {
    try {
      return [tableOfData(data())];
    } catch {
      // The check is about how such a table is refused.
      return [];
    }
  });
}

/** A script that fails half-way would otherwise leave its observer on the backend for ever. */
async function runCheck({ roots }: Check, backend: Backend): Promise<Observed> {
  const stops: (() => void)[] = [];
  const observe: Backend["observe"] = (observer) => {
    stops.push(backend.observe(observer));
    return stops.at(-1)!;
  };
  const observed = await runStatements(compile(roots), { ...backend, observe });
  if ("error" in observed) for (const stop of stops) stop();
  return observed;
}

/** A wrong result counts for more than a refusal, so the checks go on after one of those. */
async function runChecks(
  checks: readonly Check[],
  backend: Backend,
  options?: RunOptions,
): Promise<Outcome> {
  let choice: string | undefined;
  let unsupported: string | undefined;
  for (const check of checks) {
    options?.onCase?.("edge");
    const observed = await runCheck(check, backend);
    const met = check.expectations(backend).find((expectation) => expectation.accepts(observed));
    if (met !== undefined) choice ??= met.choice;
    else if ("error" in observed && isErrorNamed(observed.error, "UnsupportedError"))
      unsupported ??= observed.error.message;
    else {
      const failure = failureOf(check, backend, observed);
      if (options?.shrinks === false) return { status: "fail", failure };
      const { notes } = await diagnose(backend, {
        ...failure,
        thrown: "error" in observed ? observed : undefined,
        inputs: inputsOf(check),
        rerun: (twin) => runCheck(check, twin),
      });
      return { status: "fail", failure: { ...failure, ...notes } };
    }
  }
  if (unsupported !== undefined) return { status: "unsupported", reason: unsupported };
  return choice === undefined ? { status: "pass" } : { status: "pass", choice };
}

/**
 * A test with fixed inputs. Its checks run apart from each other, and the first to fail is reported.
 *
 * @example
 * fixed("nulls/add/null-is-not-zero", "null.propagate",
 *   holds(table({ a: [null] }, { a: "int32" }).select(col("a").add(1)), { a: [null] }))
 */
export function fixed(id: string, subject: Subject, ...checks: readonly Check[]): FixedTest {
  const {
    clause,
    level = 0,
    extension,
  } = typeof subject === "string" ? { clause: subject } : subject;
  const tables = tablesOf(checks.flatMap(({ roots }) => roots));
  return {
    id,
    clause,
    level,
    ...(extension !== undefined && { extension }),
    dtypes: [...new Set(tables.flatMap(({ dtypes }) => dtypes.map(dtypeName)))],
    checks,
    example: () => codeOf(checks[0]!),
    run: (backend, options) => runChecks(checks, backend, options),
  };
}
