/** Tries cases on a backend, and shrinks the first that goes wrong. */
import type { Backend } from "@isoframe/standard";
import { type Case, type NestedValue, rowCount } from "../../case/case.ts";
import { caseToJson } from "../../case/json.ts";
import { printCase } from "../../case/print.ts";
import { type Observation, runCase } from "../../case/run.ts";
import { shrink } from "../../case/shrink.ts";
import type { CaseKind, Failure, Outcome, RunOptions } from "../../conformance-test.ts";
import { methodsIn } from "../../diagnosis/blamed-operations.ts";
import { diagnose } from "../../diagnosis/diagnose.ts";
import { plainValue } from "../../diagnosis/value-kinds.ts";
import { type Assumptions, expectationOf } from "../../oracle/evaluate.ts";
import { type Choices, judge, type Verdict, type Wrong } from "../../oracle/judge.ts";

const SHRINK_ATTEMPTS = 80;
const LOST_KINDS_TRIED = 3;

export interface Trial {
  readonly kind: CaseKind;
  readonly subject: Case;
}

/** Names the permitted outcome that a backend took in one case, or each that it may have taken. */
export type ChoiceOf = (
  choices: Choices,
  observation: Observation,
) => string | readonly string[] | undefined;

/** The outcome that explains every case, or else one for each. */
function choiceAmong(taken: readonly (readonly string[])[]): string {
  const shown = taken.filter((choices) => choices.length > 0);
  const shared = shown[0]?.find((choice) => shown.every((choices) => choices.includes(choice)));
  return shared ?? [...new Set(shown.map(([first]) => first))].sort().join(" or ");
}

/** Gives `undefined`, and runs nothing, for a case that the specification does not settle. */
export async function attempt(
  backend: Backend,
  subject: Case,
  assumptions: Assumptions,
): Promise<{ verdict: Verdict; observation: Observation } | undefined> {
  const expectation = expectationOf(subject, assumptions);
  if (expectation === undefined) return undefined;
  for (let left = subject.repeats ?? 1; ; left--) {
    const observation = await runCase(backend, subject);
    const verdict = judge(subject, assumptions, expectation, observation);
    if (left <= 1 || verdict.status !== "pass") return { verdict, observation };
  }
}

/** A case that has gone wrong. */
interface Failing {
  readonly subject: Case;
  readonly verdict: Wrong;
  readonly observation: Observation;
}

/** `undefined` for a case that the specification does not settle. */
async function failsAlike(
  backend: Backend,
  subject: Case,
  assumptions: Assumptions,
  { signature }: Wrong,
): Promise<Failing | false | undefined> {
  const result = await attempt(backend, subject, assumptions);
  if (result === undefined) return undefined;
  const { verdict, observation } = result;
  return (
    verdict.status === "fail" &&
    verdict.signature === signature && { subject, verdict, observation }
  );
}

async function smallest(
  backend: Backend,
  first: Failing,
  assumptions: Assumptions,
): Promise<Failing> {
  let last = first;
  const stillFails = async (candidate: Case): Promise<boolean | undefined> => {
    const failing = await failsAlike(backend, candidate, assumptions, first.verdict);
    if (failing) last = failing;
    return failing && true;
  };
  await shrink(first.subject, stillFails, SHRINK_ATTEMPTS);
  return last;
}

function failureOf({ subject, verdict }: Failing): Failure {
  return {
    code: printCase(subject),
    ...verdict.describe(),
    counterexample: caseToJson(subject),
    rows: Math.max(...subject.tables.map(rowCount)),
  };
}

/** The case with harmless values in the place of those that `isLost`, if it has any. */
function without(subject: Case, isLost: (value: NestedValue) => boolean): Case | undefined {
  if (!subject.tables.flat().some(({ values }) => values.some(isLost))) return undefined;
  const tables = subject.tables.map((table) =>
    table.map((column) => {
      const harmless = (value: NestedValue): NestedValue =>
        value === 0 ? 0 : plainValue(column.dtype);
      return {
        ...column,
        values: column.values.map((value) => (isLost(value) ? harmless(value) : value)),
      };
    }),
  );
  return { ...subject, tables };
}

/** A case that fails just as well without the value that loading loses shows another fault. */
async function explained(
  backend: Backend,
  failing: Failing,
  assumptions: Assumptions,
  tries = LOST_KINDS_TRIED,
): Promise<Failure> {
  const { subject, verdict, observation } = failing;
  const failure = failureOf(failing);
  const { notes, fault } = await diagnose(backend, {
    ...failure,
    thrown: "error" in observation ? observation : undefined,
    inputs: subject.tables,
    rerun: (twin) => runCase(twin, subject),
    methods: methodsIn(subject),
  });
  const mayBeOther = tries > 0 && fault?.loss.back !== undefined;
  const cleaned = mayBeOther && fault.matches && without(subject, fault.matches);
  const other = cleaned && (await failsAlike(backend, cleaned, assumptions, verdict));
  return other ? explained(backend, other, assumptions, tries - 1) : { ...failure, ...notes };
}

export async function check(
  backend: Backend,
  trials: Iterable<Trial>,
  assumptions: Assumptions,
  choiceOf: ChoiceOf | undefined,
  { shrinks = true, onCase }: RunOptions,
): Promise<Outcome> {
  const taken: string[][] = [];
  let refusal: Outcome | undefined;
  for (const { kind, subject } of trials) {
    const result = await attempt(backend, subject, assumptions);
    if (result === undefined) continue;
    onCase?.(kind);
    const { verdict, observation } = result;
    if (verdict.status === "fail") {
      const failing = { subject, verdict, observation };
      if (!shrinks) return { status: "fail", failure: failureOf(failing) };
      const shrunk = await smallest(backend, failing, assumptions);
      return { status: "fail", failure: await explained(backend, shrunk, assumptions) };
    }
    if (verdict.status === "unsupported") refusal ??= verdict;
    else taken.push([choiceOf?.(verdict.choices, observation) ?? []].flat());
  }
  if (refusal !== undefined) return refusal;
  if (taken.length === 0) throw new Error("the oracle settles none of the cases of this test.");
  const choice = choiceAmong(taken);
  return choice === "" ? { status: "pass" } : { status: "pass", choice };
}
