/** Runs one test on a library's own calls. */
import { type Case, df, rowCount } from "../case/case.ts";
import { caseToJson } from "../case/json.ts";
import { printCase } from "../case/print.ts";
import { shrink } from "../case/shrink.ts";
import type { ConformanceTest, Failure, Outcome, RunOptions } from "../conformance-test.ts";
import { type Assumptions, expectationOf } from "../oracle/evaluate.ts";
import { topFrames } from "../diagnosis/stack-frames.ts";
import { type Answer, ask, type Difference, overflows } from "./ask.ts";
import type { Library } from "./library.ts";
import { isAboutNaN, withoutNaNRows } from "./missing.ts";
import {
  isOfLoading,
  mixesOperations,
  partsToAsk,
  reasonLeftOut,
  subjectCallOf,
  trialsOf,
  withFoundPivotValues,
} from "./questions.ts";

const SHRINK_ATTEMPTS = 80;
/** From this many columns on, a case that differs is first taken apart. */
const WIDE = 6;

type Refusal = Extract<Answer, { reason: string }>;

class Inquiry {
  readonly calls = new Set<string>();
  readonly refusals: Refusal[] = [];
  /** How many scripts have run and been judged. */
  judged = 0;
  readonly #library: Library;
  readonly #test: ConformanceTest;
  readonly #assumptions: Assumptions;

  constructor(library: Library, test: ConformanceTest) {
    this.#library = library;
    this.#test = test;
    this.#assumptions = { hasSourceOrder: test.level > 0 };
  }

  #ask(subject: Case): Promise<Answer | undefined> {
    const isRoundTrip = subject.program.kind === "source" && isOfLoading(this.#test);
    return ask(this.#library, withFoundPivotValues(subject), this.#assumptions, isRoundTrip);
  }

  /** An input that does not come back as it went in is charged once, to the tests of loading. */
  async #refusalOfInput({ tables, program }: Case): Promise<Refusal | undefined> {
    if (program.kind === "source") return undefined;
    for (const table of tables) {
      const answer = await ask(this.#library, { tables: [table], program: df }, this.#assumptions);
      if (answer?.outcome !== "differs") continue;
      const { expected, received } = answer.describe();
      const reason = `The library cannot hold the input: ${expected} comes back as ${received}`;
      return { outcome: "absent", reason };
    }
    return undefined;
  }

  async #smallest(subject: Case, first: Difference): Promise<[Case, Difference]> {
    let last = first;
    const stillDiffers = async (candidate: Case): Promise<boolean | undefined> => {
      const answer = await this.#ask(candidate);
      if (answer === undefined || "reason" in answer) return undefined;
      if (answer.outcome !== "differs" || answer.signature !== first.signature) return false;
      // Taking rows away can make an input that the library cannot hold, such as one of only nulls.
      if ((await this.#refusalOfInput(candidate)) !== undefined) return false;
      last = answer;
      return true;
    };
    return [withFoundPivotValues(await shrink(subject, stillDiffers, SHRINK_ATTEMPTS)), last];
  }

  /** Not if the difference is there without the test's operation, or arises only in a later step. */
  async #isChargedHere(subject: Case, smallest: Case): Promise<boolean> {
    if (subjectCallOf(this.#test, subject) === undefined) return true;
    const program = subjectCallOf(this.#test, smallest);
    if (program === undefined) return false;
    return (await this.#ask({ tables: smallest.tables, program }))?.outcome !== "agrees";
  }

  async #failure(subject: Case, difference: Difference): Promise<Failure> {
    const { script, ran } = difference;
    const stack = "error" in ran ? topFrames(ran.error) : [];
    return {
      code: printCase(subject),
      ...difference.describe(),
      counterexample: caseToJson(subject),
      rows: Math.max(...subject.tables.map(rowCount)),
      ...(await this.#library.transcribe(script, ran)),
      ...(stack.length > 0 && { stack }),
    };
  }

  /** A wide case is slow to shrink, and nearly always one of its columns shows the difference. */
  async #tryOneByOne(subject: Case): Promise<Outcome | undefined> {
    const parts = partsToAsk(this.#test, subject);
    if (parts.length < WIDE) return undefined;
    for (const part of parts) {
      if ((await this.#ask(part))?.outcome !== "differs") continue;
      return this.try(part, false);
    }
    return undefined;
  }

  /** Gives the outcome of the whole test if the library differs in this case. */
  async try(subject: Case, maySplit = true): Promise<Outcome | undefined> {
    // Agreeing on the cases that stay in range would say nothing about overflow.
    const isOfOverflow = this.#test.clause === "arithmetic.overflow";
    if (isOfOverflow && !overflows(expectationOf(subject, this.#assumptions))) return undefined;
    let answer = await this.#ask(subject);
    if (answer?.outcome === "differs" && maySplit) {
      const narrower = await this.#tryOneByOne(subject);
      if (narrower !== undefined) return narrower;
    }
    if (answer?.outcome === "differs") answer = (await this.#refusalOfInput(subject)) ?? answer;
    if (answer === undefined) return undefined;
    if (answer.outcome === "agrees") {
      if (!mixesOperations(this.#test, subject))
        for (const call of answer.calls) this.calls.add(call);
      this.judged++;
      return undefined;
    }
    if (answer.outcome === "differs") {
      const [smallest, difference] = await this.#smallest(subject, answer);
      if (await this.#isChargedHere(subject, smallest)) {
        this.judged++;
        const failure = await this.#failure(smallest, difference);
        // Shrinking may bring in a call that the test itself does not rest on.
        const made = new Set(answer.calls);
        // The test's operation may have agreed in another form: of a frame, before that of groups.
        const words = this.#test.id.split("/");
        const agreed = [...this.calls].filter((call) => words.includes(call.split(".").at(-1)!));
        const calls = new Set([...agreed, ...difference.calls.filter((call) => made.has(call))]);
        return { status: "fail", failure, calls: [...calls].sort() };
      }
      answer = { outcome: "not compared", reason: "Another operation in it differs by itself." };
    }
    const parts = maySplit ? partsToAsk(this.#test, subject) : [];
    if (parts.length === 0) this.refusals.push(answer);
    for (const part of parts) {
      const outcome = await this.try(part, false);
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  }
}

/** The library agrees if it does so in every case that it has a call for, and there is one. */
export async function runAlone(
  library: Library,
  test: ConformanceTest,
  options: RunOptions,
): Promise<Outcome> {
  const leftOut = reasonLeftOut(test);
  if (leftOut !== undefined) return { status: "skip", reason: leftOut };
  const { nanIsMissing } = library.phrasebook;
  if (nanIsMissing && isAboutNaN(test))
    return { status: "unsupported", reason: "The library takes NaN for a missing value." };
  const inquiry = new Inquiry(library, test);
  for (const { kind, subject } of trialsOf(test, options)) {
    const before = inquiry.judged;
    const held = isOfLoading(test) ? subject : (library.phrasebook.narrow?.(subject) ?? subject);
    const outcome = await inquiry.try(nanIsMissing ? withoutNaNRows(held) : held);
    if (inquiry.judged > before) options.onCase?.(kind);
    if (outcome !== undefined) return outcome;
  }
  const { judged, calls, refusals } = inquiry;
  if (judged > 0) return { status: "pass", calls: [...calls].sort() };
  const absence = refusals.find(({ outcome }) => outcome === "absent");
  if (absence !== undefined) return { status: "unsupported", reason: absence.reason };
  return {
    status: "skip",
    reason: refusals[0]?.reason ?? "It has no case that can be put to a library.",
  };
}
