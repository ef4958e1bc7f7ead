/** A check is a recorded script, and what its last statement must give. */
import type { Backend } from "@isoframe/standard";
import { isPlainObject } from "@isoframe/standard/basics/arguments";
import type { Observed } from "./script/evaluate.ts";
import { printSyntax } from "./script/print.ts";
import { standIn, type Syntax, syntaxOf } from "./script/syntax.ts";
import { awaited } from "./stand-ins.ts";

export interface Expectation {
  readonly text: string;
  /** The permitted outcome of an open clause that this stands for. */
  readonly choice?: string;
  accepts(observed: Observed): boolean;
}

export interface Check {
  readonly roots: readonly Syntax[];
  /** Any one of these will do. */
  expectations(backend: Backend): readonly Expectation[];
}

/** All that a check needs of a frame. */
export interface Collectable {
  collect(): Promise<{ toColumns(reading?: Reading): unknown }>;
}

export type ExpectedColumns = Readonly<Record<string, readonly unknown[]>>;
type ErrorName = `${string}Error`;

/** A copy that is only data. Trees are remembered by identity, and a result may change later. */
function snapshot(value: unknown, keepsZeroSign: boolean): unknown {
  if (value === 0 && !keepsZeroSign) return 0;
  if (Object(value) !== value) return value;
  if (Array.isArray(value)) return Array.from(value, (item) => snapshot(item, keepsZeroSign));
  if (value instanceof Date || ArrayBuffer.isView(value)) return structuredClone(value);
  if (!isPlainObject(value)) return standIn({ kind: "name", name: `[${value!.constructor.name}]` });
  const entries = Object.entries(value).map(([key, item]) => [key, snapshot(item, keepsZeroSign)]);
  return Object.fromEntries(entries);
}

/** A value as code. */
export function describeValue(value: unknown): string {
  return printSyntax(syntaxOf(snapshot(value, true)));
}

/** Text that is equal for equal values. The sign of a zero is open, and so is left out. */
function fingerprint(value: unknown): string {
  return printSyntax(syntaxOf(snapshot(value, false)));
}

function unorderedFingerprint(columns: unknown): string {
  const arrays = Object.values(columns as ExpectedColumns);
  const rows = (arrays[0] ?? []).map((_, row) => fingerprint(arrays.map((values) => values[row])));
  const lengths = arrays.map((values) => values.length);
  return fingerprint([Object.keys(columns as ExpectedColumns), lengths, rows.sort()]);
}

export function valueWhere(text: string, test: (value: unknown) => boolean): Expectation {
  return { text, accepts: (observed) => "value" in observed && test(observed.value) };
}

export function value(expected: unknown): Expectation {
  return valueWhere(
    describeValue(expected),
    (found) => fingerprint(found) === fingerprint(expected),
  );
}

export function isErrorNamed(error: unknown, name: string): error is Error {
  return (error as Partial<Error> | null | undefined)?.name === name;
}

/** An error from any statement, whose message holds each of the fragments. */
export function refusal(name: ErrorName, ...fragments: string[]): Expectation {
  const mentions = fragments.length === 0 ? "" : ` that mentions ${fragments.join(" and ")}`;
  return {
    text: name + mentions,
    accepts: (observed) =>
      "error" in observed &&
      isErrorNamed(observed.error, name) &&
      fragments.every((fragment) => (observed.error as Error).message.includes(fragment)),
  };
}

/** As `refusal`, but from the last statement. */
export function error(name: ErrorName, ...fragments: string[]): Expectation {
  const anywhere = refusal(name, ...fragments);
  return {
    text: `${anywhere.text}, from the last statement`,
    accepts: (observed) => anywhere.accepts(observed) && "early" in observed && !observed.early,
  };
}

/** Marks an expectation as one outcome of an open clause. */
export function choosing(choice: string, expectation: Expectation): Expectation {
  return { ...expectation, choice };
}

/** The subject meets one of the expectations. */
export function meets(subject: unknown, ...expectations: Expectation[]): Check {
  return { roots: [syntaxOf(subject)], expectations: () => expectations };
}

export function gives(subject: unknown, expected: unknown): Check {
  return meets(subject, value(expected));
}

/** With no `awaited` around the subject, this also checks that the error comes when it is built. */
export function throws(subject: unknown, name: ErrorName, ...fragments: string[]): Check {
  return meets(subject, error(name, ...fragments));
}

/** The frame can be built, and collecting it fails. */
export function failsToCollect(frame: Collectable, name: ErrorName, ...mentions: string[]): Check {
  return after([frame], throws(awaited(frame.collect()), name, ...mentions));
}

/** The check, with these statements before it. */
export function after(statements: readonly unknown[], check: Check): Check {
  return { ...check, roots: [...statements.map(syntaxOf), ...check.roots] };
}

export interface Reading {
  readonly exact?: boolean;
}

/** `(await frame.collect()).toColumns()`. */
export function columnsOf(frame: Collectable, reading?: Reading): unknown {
  const collected = awaited(frame.collect());
  return reading === undefined ? collected.toColumns() : collected.toColumns({ ...reading });
}

export function inAnyOrder(expected: ExpectedColumns): Expectation {
  const isOneRow = Object.values(expected).every((values) => values.length < 2);
  return valueWhere(
    describeValue(expected) + (isOneRow ? "" : ", with the rows in any order"),
    (found) => unorderedFingerprint(found) === unorderedFingerprint(expected),
  );
}

/** The frame holds these rows in any order, as level 0 allows. */
export function holds(frame: Collectable, expected: ExpectedColumns, reading?: Reading): Check {
  return meets(columnsOf(frame, reading), inAnyOrder(expected));
}

/** The frame holds these rows in this order. That takes a sort, or level 1. */
export function holdsInOrder(
  frame: Collectable,
  expected: ExpectedColumns,
  reading?: Reading,
): Check {
  return gives(columnsOf(frame, reading), expected);
}
