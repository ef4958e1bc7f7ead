/** Tries cases on a backend, and shrinks the first that goes wrong. */
import type { Backend } from "@isoframe/standard";
import { type Case, rowCount } from "../case/case.ts";
import { caseToJson } from "../case/json.ts";
import { printCase } from "../case/print.ts";
import { type Observation, runCase } from "../case/run.ts";
import { shrink } from "../case/shrink.ts";
import type { CaseKind, Failure, Outcome, RunOptions } from "../conformance-test.ts";
import { type Assumptions, expectationOf } from "../oracle/evaluate.ts";
import { type Choices, judge, type Verdict, type Wrong } from "../oracle/judge.ts";

const SHRINK_ATTEMPTS = 80;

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

async function smallestFailure(
  backend: Backend,
  subject: Case,
  assumptions: Assumptions,
  first: Wrong,
  attempts: number,
): Promise<Failure> {
  let wrong = first;
  const stillFails = async (candidate: Case): Promise<boolean | undefined> => {
    const verdict = (await attempt(backend, candidate, assumptions))?.verdict;
    if (verdict === undefined) return undefined;
    if (verdict.status !== "fail" || verdict.signature !== first.signature) return false;
    wrong = verdict;
    return true;
  };
  const smallest = attempts === 0 ? subject : await shrink(subject, stillFails, attempts);
  return {
    code: printCase(smallest),
    ...wrong.describe(),
    counterexample: caseToJson(smallest),
    rows: Math.max(...smallest.tables.map(rowCount)),
  };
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
      const attempts = shrinks ? SHRINK_ATTEMPTS : 0;
      const failure = await smallestFailure(backend, subject, assumptions, verdict, attempts);
      return { status: "fail", failure };
    }
    if (verdict.status === "unsupported") refusal ??= verdict;
    else taken.push([choiceOf?.(verdict.choices, observation) ?? []].flat());
  }
  if (refusal !== undefined) return refusal;
  if (taken.length === 0) throw new Error("the oracle settles none of the cases of this test.");
  const choice = choiceAmong(taken);
  return choice === "" ? { status: "pass" } : { status: "pass", choice };
}
