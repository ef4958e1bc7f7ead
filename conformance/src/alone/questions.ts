/** Which tests exercise a library's own operations, and the cases that each puts to it. */
import { type Argument, type Call, type Case, col, partsOf } from "../case/case.ts";
import { caseFromJson } from "../case/json.ts";
import type { ConformanceTest, RunOptions } from "../conformance-test.ts";
import type { FixedTest } from "../fixed/fixed-test.ts";
import type { Trial } from "../generated/generators/check.ts";
import { type GeneratedTest, kebab } from "../generated/generators/define.ts";
import { caseOfCheck } from "./fixed-cases.ts";
import { callsIn, isCall, optionsOf } from "./program.ts";

/** These check what isoframe promises of its own API, which no library is asked to do. */
const OF_THE_API =
  /^(columns|errors|interchange|laziness|levels|limits|scalars|wire)\/|^values\/(?!lit|round-trip)|^nested\/(ambiguous|inference|limits)\//;

/** These combine operations, each of which would be charged a second time for its difference. */
const OF_COMBINATIONS =
  /^(combined|computed|indirect|order|programs|scale|sizes)\/|^nested\/(programs|scale|together)\/|^nested\/carried\/computed-on-after$|^joins\/cross\/then-a-filter$/;

/** Fixed tests whose cases the oracle does not judge as their own checks do, or only very slowly. */
const BEYOND_THE_ORACLE =
  /^(broadcast\/relatedness|strings\/regex)\/|^(keys\/is-in\/numbers-the-column-cannot-hold|nested\/get\/from-one-list-for-every-row|rows\/tail\/of-no-rows)$/;

/** The method that the tests of an area or a row are about, where that is not in their id. */
const SUBJECTS: readonly (readonly [RegExp, string])[] = [
  [/^casts\//, "cast"],
  [/^nested\/build\//, "struct"],
  [/^joins\//, "join"],
  [/^groups\//, "group-by"],
  [/^sort\/(frame|column|head)\//, "sort"],
  [/^time\/truncate/, "truncate"],
];

/** In these rows each test is of another method, which the last part of its id names. */
const NAMED_BY_ASPECT = /^(names\/awkward|nested\/(carried|nulls))\//;

const TAKES_OUTPUTS = new Set(["select", "assign", "aggregate"]);

/** The calls that only name columns, or place an operation in a frame. */
const PLUMBING = new Set([
  ...TAKES_OUTPUTS,
  "col",
  "lit",
  "rename",
  "groupBy",
  "over",
  "otherwise",
]);

/** Whether the test is about values going into a table and coming out again. */
export function isOfLoading({ id }: ConformanceTest): boolean {
  return /^(values\/round-trip|nested\/values)\//.test(id);
}

/** Why a test says nothing about a library alone, if it does not. */
export function reasonLeftOut({ id }: ConformanceTest): string | undefined {
  if (OF_THE_API.test(id)) return "It tests isoframe's own API, not an operation of the library.";
  if (OF_COMBINATIONS.test(id)) return "It combines operations that have tests of their own.";
  return BEYOND_THE_ORACLE.test(id) ? "It has no case that can be put to a library." : undefined;
}

/** The outermost call in the case of the method that the test is named for. */
export function subjectCallOf({ id }: ConformanceTest, { program }: Case): Call | undefined {
  const subject =
    SUBJECTS.find(([pattern]) => pattern.test(id))?.[1] ??
    id.split("/")[NAMED_BY_ASPECT.test(id) ? 2 : 1];
  return callsIn(program).find(({ name }) => kebab(name.split(".").at(-1)!) === subject);
}

/** Whether the case does other operations beside the one that its test is named for. */
export function mixesOperations(test: ConformanceTest, subject: Case): boolean {
  const own = subjectCallOf(test, subject)?.name;
  if (own === undefined) return false;
  const { program } = subject;
  const isFollowed = isCall(program) && program.name !== own && isCall(program.receiver, own);
  if (isFollowed && TAKES_OUTPUTS.has(own)) return true;
  return callsIn(subject.program).some(({ name }) => name !== own && !PLUMBING.has(name));
}

/** A library finds a pivot's columns in the data, so the case asks for just those. */
export function withFoundPivotValues(subject: Case): Case {
  const { program, tables } = subject;
  if (!isCall(program, "pivot")) return subject;
  const options = optionsOf(program);
  const on = tables[0]!.find(({ name }) => name === options.on);
  const onValues = [...new Set(on?.values)] as Argument[];
  return { ...subject, program: { ...program, args: [{ ...options, onValues }] } };
}

export function* trialsOf(test: ConformanceTest, options: RunOptions): Generator<Trial> {
  if ("trials" in test) return yield* (test as GeneratedTest).trials(options);
  if (options.replay !== undefined)
    yield { kind: "replayed", subject: caseFromJson(options.replay) };
  for (const check of (test as Partial<FixedTest>).checks ?? []) {
    const subject = caseOfCheck(check);
    if (subject !== undefined) yield { kind: "edge", subject };
  }
}

function withNamedColumns(subject: Case): Case {
  const parts = new Set(partsOf(subject.program));
  const tables = subject.tables.map((table) => {
    const named = table.filter(({ name }) => parts.has(name));
    return named.length > 0 ? named : table.slice(0, 1);
  });
  return { ...subject, tables };
}

function separately(program: Call): Argument[] {
  return program.args.flat().flatMap((argument): Argument[] => {
    if (typeof argument === "string") return [col(argument)];
    if (isCall(argument)) return [argument];
    return Object.entries(argument as object).map((entry) => Object.fromEntries([entry]));
  });
}

/**
 * A case for each column that this one computes, or that it only loads, with no other columns than
 * it needs. A library that lacks one option or dtype is then still asked about the others.
 */
export function partsOfCase(subject: Case): Case[] {
  const { program, tables } = subject;
  if (program.kind === "source") {
    const [table] = tables;
    return table!.length < 2 ? [] : table!.map((column) => ({ program, tables: [[column]] }));
  }
  if (!isCall(program) || !TAKES_OUTPUTS.has(program.name)) return [];
  return separately(program).map((output) =>
    withNamedColumns({ ...subject, program: { ...program, args: [output] } }),
  );
}

/** The parts that still ask what the test asks. Broadcasting lies in how columns meet, so has none. */
export function partsToAsk(test: ConformanceTest, subject: Case): Case[] {
  if (test.id.startsWith("broadcast/")) return [];
  const hasSubject = (each: Case): boolean => subjectCallOf(test, each) !== undefined;
  return partsOfCase(subject).filter((part) => hasSubject(part) || !hasSubject(subject));
}
