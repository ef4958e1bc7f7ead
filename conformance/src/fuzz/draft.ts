/** A program as far as it has been written, with what the oracle says that it gives. */
import { type Dtype, scan } from "@isoframe/standard";
import { type Case, df, type Node, type Table } from "../case/case.ts";
import { buildProgram } from "../case/run.ts";
import { type Assumptions, type Expectation, expectationOf } from "../oracle/evaluate.ts";
import type { Frame } from "../oracle/values/model.ts";
import { countOf } from "./rewrite.ts";

/** One more step, as the whole program that ends with it. */
export interface Step extends Pick<Case, "program" | "gives"> {
  /** Tables that it adds to those that the draft has. */
  readonly tables?: readonly Table[];
  /** How many times the work on a row may grow through its arguments. */
  readonly size?: number;
}

const MOST_ROWS = 150;
const MOST_COLUMNS = 28;
const MOST_CALLS = 120;

/** An argument that the API refuses, such as a window of no rows, says nothing of a backend. */
export function isAllowed({ tables, program }: Case): boolean {
  const schemaOf = (table: Table): Map<string, Dtype> =>
    new Map(table.map(({ name, dtype }) => [name, dtype]));
  try {
    buildProgram(
      program,
      tables.map((table, at) => scan(String(at), schemaOf(table))),
    );
    return true;
  } catch {
    return false;
  }
}

export class Draft {
  tables: readonly Table[];
  /** What the program gives on the short tables. */
  frame: Frame;
  readonly steps: Step[] = [{ program: df }];
  readonly #assumptions: Assumptions;
  #named = 0;

  constructor(tables: readonly Table[], assumptions: Assumptions) {
    this.tables = tables;
    this.#assumptions = assumptions;
    this.frame = expectationOf({ tables, program: df }, assumptions)!.frame!;
  }

  get program(): Node {
    return this.steps.at(-1)!.program;
  }

  newName(): string {
    return `n${this.#named++}`;
  }

  expect({ program, gives, tables = [] }: Step): Expectation | undefined {
    const subject = { tables: [...this.tables, ...tables], program, gives };
    if (countOf(program, () => true) > MOST_CALLS || !isAllowed(subject)) return undefined;
    return expectationOf(subject, this.#assumptions);
  }

  /** Takes the step if the specification settles its result. One that need leave no rows is the last, and may fail. */
  add(step: Step, fewestRows: number): boolean {
    const isLast = fewestRows === 0;
    const expectation = step.gives && !isLast ? undefined : this.expect(step);
    if (expectation === undefined || expectation.errors.includes("DTypeError")) return false;
    const { frame, errors } = expectation;
    const length = frame?.rows.runs.length ?? 0;
    if (length > MOST_ROWS || (frame?.columns.length ?? 0) > MOST_COLUMNS) return false;
    if (length < fewestRows || (!isLast && errors.length > 0)) return false;
    this.tables = [...this.tables, ...(step.tables ?? [])];
    this.frame = frame ?? this.frame;
    this.steps.push(step);
    return true;
  }
}
