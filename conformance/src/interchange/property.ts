/** Runs one interchange check over generated tables, and shrinks the first that fails. */
import type { Backend } from "@isoframe/standard";
import fc from "fast-check";
import { type Case, df, type Table } from "../case/case.ts";
import { caseFromJson, caseToJson } from "../case/json.ts";
import { print } from "../case/print.ts";
import { shrink } from "../case/shrink.ts";
import type { CaseKind, Outcome, RunOptions } from "../conformance-test.ts";
import { diagnose, type Diagnosis, type Evidence } from "../diagnosis/diagnose.ts";
import { stackOf } from "../diagnosis/stack-frames.ts";
import type { ProducerLayout } from "./producer-of.ts";

export interface Sample {
  readonly table: Table;
  readonly layout?: ProducerLayout;
}

export interface Check {
  /** Tried first, whatever the seed. */
  readonly fixed: readonly Sample[];
  /** Absent for a check of particular samples, which are then not shrunk either. */
  readonly generated?: fc.Arbitrary<Sample>;
  code(sample: Sample): string;
  expected(sample: Sample): unknown;
  received(sample: Sample): unknown;
}

const SHRINK_ATTEMPTS = 60;

type Stored = Case & { readonly layout?: ProducerLayout };

function toSample({ tables, layout }: Stored): Sample {
  return { table: tables[0]!, layout };
}

function marked(kind: CaseKind, samples: readonly Sample[]): (Sample & { kind: CaseKind })[] {
  return samples.map((sample) => ({ ...sample, kind }));
}

/** Printed values are equal exactly when the values are, NaN and -0 included. */
async function mismatch(
  check: Check,
  sample: Sample,
): Promise<Pick<Evidence, "expected" | "received" | "thrown"> | undefined> {
  const expected = print(check.expected(sample));
  try {
    const received = print(await check.received(sample));
    return received === expected ? undefined : { expected, received };
  } catch (error) {
    return { expected, received: String(error), thrown: { error } };
  }
}

/** A fault of loading in any of the backends comes before what the first has to say. */
async function notesOn(
  backends: readonly Backend[],
  evidence: Evidence,
): Promise<Diagnosis["notes"]> {
  const all: Diagnosis[] = [];
  for (const backend of new Set(backends)) all.push(await diagnose(backend, evidence));
  return (all.find(({ fault }) => fault) ?? all[0])?.notes ?? stackOf(evidence.thrown?.error);
}

/** `backends` are those that the check loads its table into. */
export async function runCheck(
  check: Check,
  { seed, runs, replay, onCase }: RunOptions,
  backends: readonly Backend[] = [],
): Promise<Outcome> {
  const replayed = replay === undefined ? [] : [toSample(caseFromJson(replay))];
  const generated =
    check.generated === undefined ? [] : fc.sample(check.generated, { seed, numRuns: runs });
  const samples = [
    ...marked("replayed", replayed),
    ...marked("edge", check.fixed),
    ...marked("random", generated),
  ];
  for (const { kind, table, layout } of samples) {
    onCase?.(kind);
    if ((await mismatch(check, { table, layout })) === undefined) continue;
    const stillFails = async ({ tables }: Case): Promise<boolean> =>
      (await mismatch(check, { table: tables[0]!, layout })) !== undefined;
    const { tables } = await shrink(
      { tables: [table], program: df },
      stillFails,
      check.generated ? SHRINK_ATTEMPTS : 0,
    );
    const smallest: Stored = { tables, program: df, ...(layout && { layout }) };
    const sample = toSample(smallest);
    const { thrown, ...difference } = (await mismatch(check, sample)) ?? {
      expected: "the same result each time",
      received: "a failure that did not repeat",
    };
    const rows = sample.table[0]?.values.length ?? 0;
    return {
      status: "fail",
      failure: {
        code: check.code(sample),
        ...difference,
        counterexample: caseToJson(smallest),
        rows,
        ...(await notesOn(backends, { ...difference, thrown, inputs: tables })),
      },
    };
  }
  return { status: "pass" };
}
