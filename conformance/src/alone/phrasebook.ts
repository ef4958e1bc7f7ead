/**
 * A phrasebook writes a case as the script that a user of one library would write. The runner runs
 * that very text, so what a report shows is what ran.
 */
import type { Dtype } from "@isoframe/standard";
import type { Argument, Case, Node } from "../case/case.ts";
import type { Cell } from "../oracle/values/cells.ts";

export interface Field {
  readonly name: string;
  readonly dtype: Dtype;
}

/** A case that is put to a library, with what the specification says of its parts. */
export interface Question extends Pick<Case, "tables" | "program"> {
  /** The columns of the result. There are none where an error is due. */
  readonly fields: readonly Field[];
  /** Whether an integer leaves the range of its dtype, which only a library with dtypes can show. */
  readonly overflows: boolean;
  /** Whether the result has an integer beyond 2^53. */
  readonly exceedsDoubles: boolean;
  /** What is due in a column of the result, which tells whether a plain reader can show it. */
  cellsOf(name: string): readonly Cell[];
  /**
   * Whether building and reading a table is itself under test, so that the library's plainest calls
   * are due. In every other question a table goes in and out by whatever way holds its values.
   */
  readonly testsRoundTrip: boolean;
  /** The columns of a frame within the program. */
  fieldsOf(frame: Node): readonly Field[];
  /** The dtype of an expression on such a frame. */
  dtypeOf(expression: Argument, frame: Node): Dtype;
  /** Notes a call of the library that the script makes, by the name that its documentation uses. */
  uses(call: string): void;
}

/** What comes after a script's opening. */
export interface Passage {
  /** Statements, which may span lines. They leave no state behind. */
  readonly statements: readonly string[];
  /** The expression that is printed. It gives plain data: arrays, objects, primitives and dates. */
  readonly result: string;
}

/** The values of each column, as the library gave them. */
export type Columns = ReadonlyMap<string, readonly unknown[]>;

export interface Script extends Passage {
  /** Finds the columns in what was printed, under the case's names. By default that is rows. */
  columnsOf?(printed: unknown): Columns;
}

/** A result that is wrong by the library's own documentation. */
export interface Bug extends Passage {
  readonly id: string;
  readonly title: string;
  /** What the documentation promises, in our words. */
  readonly documented: string;
  /** The address of the page that promises it. */
  readonly source: string;
  /** The value that the documentation promises. */
  readonly right: unknown;
  /** The value that shows the bug, or a pattern for the error that does. */
  readonly wrong: unknown;
}

/** Imports a package, from wherever the adapters would. */
export type Importer = (specifier: string) => Promise<unknown>;

export interface Phrasebook {
  /** The lines that every script starts with: its imports and any set-up. */
  readonly opening: string;
  /** Does once what `opening` does, and gives the names that it declares. */
  open(importer: Importer): Promise<Readonly<Record<string, unknown>>>;
  /** Calls `absent` or `notCompared` for a question that it has no script for. */
  write(question: Question): Script;
  /** Turns the library's own form of a value, if it is not a primitive or a `Date`, into one. */
  decode?(value: unknown, dtype: Dtype): unknown;
  /**
   * The case with null for each value that the library's type for it cannot hold, so that one such
   * value does not keep an operation from being tried on the others.
   */
  narrow?(subject: Case): Case;
  /** Those of a script's calls that were made before it threw, where the error tells. */
  callsUpTo?(error: unknown, calls: readonly string[]): readonly string[];
  /** Whether the library takes NaN for a missing value, and so cannot tell it from null. */
  readonly nanIsMissing?: boolean;
  readonly bugs: readonly Bug[];
}

/** Why a question has no script. */
export class NoScript extends Error {
  readonly isAbsent: boolean;

  constructor(reason: string, isAbsent: boolean) {
    super(reason);
    this.isAbsent = isAbsent;
  }
}

/**
 * A claim about the library: it has no such operation, option or type.
 *
 * @example absent("Arquero has no floored division.")
 */
export function absent(reason: string): never {
  throw new NoScript(reason, true);
}

/**
 * No claim about the library: the phrasebook cannot say this in one call of it.
 *
 * @example notCompared("a window within an expression")
 */
export function notCompared(what: string): never {
  throw new NoScript(`No script is written for ${what}.`, false);
}

/** The entry of a table of calls, which may be asked for any name. */
export function entryFor<Entry>(table: Readonly<Record<string, Entry>>, name: string): Entry {
  return Object.hasOwn(table, name) ? table[name]! : notCompared(`${name} in this place`);
}
