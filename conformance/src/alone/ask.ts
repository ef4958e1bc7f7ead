/** Puts one case to a library, and judges what its script gives. */
import { type Argument, call, type Case, type Node, pickRows } from "../case/case.ts";
import { describeFrame, describeTable, differenceBetween } from "../oracle/compare.ts";
import { isInteger } from "../oracle/values/dtypes.ts";
import { type Assumptions, type Expectation, expectationOf } from "../oracle/evaluate.ts";
import { judge } from "../oracle/judge.ts";
import type { Library, Ran } from "./library.ts";
import { withOneMark } from "./missing.ts";
import { type Field, NoScript, notCompared, type Question, type Script } from "./phrasebook.ts";
import { columnsOfRows, exactTable, givenTable, readableFrame } from "./results.ts";

export interface Difference {
  readonly outcome: "differs";
  readonly calls: readonly string[];
  readonly script: Script;
  readonly ran: Ran;
  /** Equal for differences of the same sort, so that shrinking does not slide to another. */
  readonly signature: string;
  describe(): { expected: string; received: string };
}

export type Answer =
  | { readonly outcome: "agrees"; readonly calls: readonly string[] }
  | { readonly outcome: "absent" | "not compared"; readonly reason: string }
  | Difference;

function fieldsIn({ frame }: Expectation): Field[] {
  return frame?.columns.map(({ name, dtype }) => ({ name: name!, dtype })) ?? [];
}

export function overflows(expectation: Expectation | undefined): boolean {
  return expectation?.wraps === true || expectation?.errors.includes("OverflowError") === true;
}

function exceedsDoubles({ frame }: Expectation): boolean {
  const isUnsafe = (cell: unknown): boolean =>
    typeof cell === "bigint" && !Number.isSafeInteger(Number(cell));
  return (
    frame?.columns.some(({ dtype, cells }) => isInteger(dtype) && cells.some(isUnsafe)) ?? false
  );
}

function questionOf(
  subject: Case,
  expectation: Expectation,
  calls: Set<string>,
  testsRoundTrip: boolean,
): Question {
  // Dtypes do not depend on values, and with no rows nothing can fail.
  const tables = subject.tables.map((table) => pickRows(table, []));
  const fieldsOf = (program: Node): Field[] => {
    const found = expectationOf({ tables, program }, { hasSourceOrder: true });
    return found?.frame === undefined ? notCompared("a part with no dtype") : fieldsIn(found);
  };
  return {
    tables: subject.tables,
    program: subject.program,
    fields: fieldsIn(expectation),
    overflows: overflows(expectation),
    exceedsDoubles: exceedsDoubles(expectation),
    cellsOf: (name) => expectation.frame?.columns.find((each) => each.name === name)?.cells ?? [],
    testsRoundTrip,
    fieldsOf,
    dtypeOf: (x: Argument, frame) => fieldsOf(call(frame, "select", { x }))[0]!.dtype,
    uses: (name) => void calls.add(name),
  };
}

function describeExpected({ frame }: Expectation): string {
  return frame === undefined ? "an error" : describeFrame(readableFrame(frame));
}

/** Gives `undefined` for a case that the specification does not settle. */
export async function ask(
  library: Library,
  subject: Case,
  assumptions: Assumptions,
  testsRoundTrip = false,
): Promise<Answer | undefined> {
  const expectation = expectationOf(subject, assumptions);
  if (expectation === undefined) return undefined;
  const used = new Set<string>();
  const question = questionOf(subject, expectation, used, testsRoundTrip);
  let script: Script;
  try {
    if (subject.gives !== undefined) notCompared(`a free-standing ${subject.gives}`);
    if (expectation.errors.includes("DTypeError")) notCompared("isoframe's rules on dtypes");
    script = library.phrasebook.write(question);
  } catch (error) {
    if (!(error instanceof NoScript)) throw error;
    return { outcome: error.isAbsent ? "absent" : "not compared", reason: error.message };
  }

  const ran = await library.run(script);
  const named = [...used];
  const calls = ("error" in ran && library.phrasebook.callsUpTo?.(ran.error, named)) || named;
  const differs = { outcome: "differs", calls, script, ran } as const;
  if ("error" in ran) {
    // A broken call would throw as well, so this vouches for none of them.
    if (expectation.errors.length > 0) return { outcome: "agrees", calls: [] };
    const received = String(ran.error);
    const describe: Difference["describe"] = () => ({
      expected: describeExpected(expectation),
      received,
    });
    return { ...differs, signature: received.split(":")[0]!, describe };
  }

  const { fields } = question;
  const given = givenTable(
    script.columnsOf?.(ran.printed) ?? columnsOfRows(ran.printed, fields),
    fields,
  );
  const exact = exactTable(given, library.phrasebook);
  const [wanted, table] = library.phrasebook.nanIsMissing
    ? withOneMark(expectation, exact)
    : [expectation, exact];
  const verdict = judge(subject, assumptions, wanted, { table });
  if (verdict.status !== "fail") return { outcome: "agrees", calls };
  const { frame } = expectation;
  const describe: Difference["describe"] = () =>
    frame === undefined
      ? { expected: describeExpected(expectation), received: describeTable(given) || "no rows" }
      : differenceBetween(wanted.frame!, table)!.describe({
          frame: readableFrame(frame),
          table: given,
        });
  return { ...differs, signature: verdict.signature, describe };
}
