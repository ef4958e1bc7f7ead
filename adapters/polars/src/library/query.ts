/** A Polars lazy frame under construction, and the places where it has to run before it can go on. */
import { OverflowError, ValueError } from "@isoframe/standard/basics/errors";
import { countUses, postOrder } from "@isoframe/standard/plan/graph";
import { prefersOwnColumn, prefersRunningFirst } from "../choices.ts";
import {
  type Frame,
  frameOf,
  type LazyFrame,
  numberSeries,
  runFrame,
  type Series,
  toRust,
} from "./binding.ts";
import { col, type Expr, leaf, type Staging } from "./expr.ts";
import type { Json } from "./json.ts";
import { seriesLiteral } from "./literals.ts";
import { temporaryName } from "./names.ts";

export type Collect = (frame: LazyFrame) => Frame;

export function collectFrame(frame: LazyFrame): Frame {
  try {
    return runFrame(frame);
  } catch (cause) {
    const reason = (cause as Error).message.split("\n")[0]!;
    const Kind = /out.of.range|overflow/i.test(reason) ? OverflowError : ValueError;
    throw new Kind(`Polars could not run the query: ${reason}`, undefined, { cause });
  }
}

export function selectFrom(frame: Frame, columns: readonly Expr[]): Series[] {
  const named = columns.map((column, at) => toRust(column.alias(temporaryName(at)).inline()));
  return collectFrame(frame.lazy().select(named)).getColumns();
}

/** An expression of `nth(0)`, computed on one series. */
export function computeFrom(series: Series, expression: Expr): Series {
  return selectFrom(frameOf([series]), [expression])[0]!;
}

/** Whether a reduction of the frame to one bool is true. */
export function holdsFor(frame: Frame, condition: Expr): boolean {
  return selectFrom(frame, [condition])[0]!.toArray()[0] === true;
}

export class Query {
  readonly lazy: LazyFrame;
  readonly #collect: Collect;
  readonly #mostRows: number;
  readonly #depth: number;
  #rows: Frame | undefined;

  constructor(lazy: LazyFrame, collect: Collect, mostRows: number, depth = 0) {
    this.lazy = lazy;
    this.#collect = collect;
    this.#mostRows = mostRows;
    this.#depth = depth;
  }

  /** A bound on the rows that is known without running the query, or Infinity. */
  get mostRows(): number {
    return this.#rows?.height ?? this.#mostRows;
  }

  /** Runs the query, once. */
  get rows(): Frame {
    return (this.#rows ??= this.#collect(this.lazy));
  }

  /** A query of the same execution that starts from rows that exist. */
  from(rows: Frame): Query {
    const query = new Query(rows.lazy(), this.#collect, rows.height);
    query.#rows = rows;
    return query;
  }

  /**
   * Goes on from the rows, if the query has run already. `others` are its further inputs. A step
   * that may give more rows than they have together, or than the one of a reduction, says how many.
   */
  pipe(
    extend: (...frames: LazyFrame[]) => LazyFrame,
    others: readonly Query[] = [],
    mostRows = Math.max(
      others.reduce((total, other) => total + other.mostRows, this.mostRows),
      1,
    ),
  ): Query {
    const inputs = [this, ...others].map((input) =>
      input.#rows !== undefined || prefersRunningFirst(input.#depth)
        ? input.from(input.rows)
        : input,
    );
    const depth = inputs.reduce((deepest, input) => Math.max(deepest, input.#depth), 0) + 1;
    return new Query(extend(...inputs.map((input) => input.lazy)), this.#collect, mostRows, depth);
  }

  drop(names: string[]): Query {
    return names.length === 0 ? this : this.pipe((frame) => frame.dropColumns(names));
  }

  /** For expressions that need no staging. */
  select(columns: readonly Expr[]): Query {
    return this.pipe((frame) => frame.select(columns.map((column) => toRust(column.inline()))));
  }

  withColumns(columns: readonly Expr[]): Query {
    const { query, roots, temporaries } = new Stages(this).prepare(columns);
    return query.pipe((frame) => frame.withColumns(roots.map(toRust))).drop(temporaries);
  }

  filter(predicate: Expr): Query {
    const { query, roots, temporaries } = new Stages(this).prepare([predicate]);
    return query.pipe((frame) => frame.filter(toRust(roots[0]!))).drop(temporaries);
  }
}

/** An expression that can be computed once `stage` rounds of temporary columns exist. */
interface Prepared {
  readonly json: Json;
  readonly stage: number;
  readonly height: number;
}

interface Check {
  readonly refused: Expr;
  readonly shown: Expr;
  readonly error: (shown: string) => Error;
}

/**
 * Turns a graph of expressions into trees, by computing each shared or deep part as a temporary
 * column. The size of a query thus stays linear in that of the plan, however its guards nest.
 *
 * No expression fails inside Polars, whose optimizer could move it above a filter or a join. A
 * check computes which rows it refuses, and the query runs up to there to see whether any are.
 */
class Stages {
  #query: Query;
  #applied = 0;
  readonly #stages: Json[][] = [];
  readonly #temporaries: string[] = [];
  readonly #checks: Check[] = [];

  constructor(query: Query) {
    this.#query = query;
  }

  prepare(roots: readonly Expr[]): { query: Query; roots: Json[]; temporaries: string[] } {
    const inputsOf = (expr: Expr): readonly Expr[] => expr.inputs;
    const order = postOrder(roots, inputsOf);
    const uses = countUses(roots, order, inputsOf);
    const prepared = new Map<Expr, Prepared>();
    for (const expr of order) {
      const inputs = expr.inputs.map((input) => prepared.get(input)!);
      const part = this.#prepareOne(expr, inputs);
      const isShared = uses.get(expr)! > 1 && part.height > 0;
      // An alias names a struct's field, and a column in its place would have another name.
      const isNamed = typeof part.json === "object" && "Alias" in part.json;
      const isDeep = prefersOwnColumn(part.height) && !isNamed && !roots.includes(expr);
      prepared.set(expr, isShared || isDeep ? this.#asColumn(part) : part);
    }
    this.#apply();
    this.#runChecks();
    const trees = roots.map((root) => prepared.get(root)!.json);
    return { query: this.#query, roots: trees, temporaries: this.#temporaries };
  }

  #prepareOne({ build, staging }: Expr, inputs: Prepared[]): Prepared {
    if (staging?.kind === "lookUp") return this.#lookUp(inputs[0]!, staging);
    if (staging?.kind === "check") {
      const [refused, shown] = inputs.slice(1).map((input) => leaf(this.#asColumn(input).json));
      this.#checks.push({ refused: refused!, shown: shown!, error: staging.error });
      return inputs[0]!;
    }
    const parts = staging === undefined ? inputs : inputs.map((input) => this.#asColumn(input));
    const isLeaf = parts.length === 0 && staging === undefined;
    return {
      json: build(...parts.map((part) => part.json)),
      stage: Math.max(0, ...parts.map((part) => part.stage)),
      height: isLeaf ? 0 : Math.max(0, ...parts.map((part) => part.height)) + 1,
    };
  }

  #asColumn(part: Prepared): Prepared {
    if (typeof part.json === "object" && "Column" in part.json) return part;
    const name = temporaryName(this.#temporaries.length);
    const stage = Math.max(part.stage, this.#applied);
    this.#temporaries.push(name);
    (this.#stages[stage] ??= []).push(leaf(part.json).alias(name).inline());
    return { json: col(name).inline(), stage: stage + 1, height: 0 };
  }

  #apply(): void {
    for (const columns of this.#stages.slice(this.#applied)) {
      this.#query = this.#query.pipe((frame) => frame.withColumns(columns.map(toRust)));
    }
    this.#applied = this.#stages.length;
  }

  #runChecks(): void {
    if (this.#checks.length === 0) return;
    const { rows } = this.#query;
    const failed = this.#checks.find(({ refused }) => holdsFor(rows, refused.any()));
    if (failed === undefined) return;
    const first = failed.shown.filter(failed.refused).aggregate("First").cast("String");
    throw failed.error(selectFrom(rows, [first])[0]!.toArray()[0] as string);
  }

  #lookUp(input: Prepared, { map }: Staging & { kind: "lookUp" }): Prepared {
    const column = this.#asColumn(input);
    const key = leaf(column.json);
    this.#apply();
    const [distinct] = selectFrom(this.#query.rows, [
      key.call("DropNulls").call({ Unique: false }),
    ]);
    if (distinct!.len() === 0) return column;
    const keys = distinct!.rechunk(false).toTypedArray() as BigInt64Array;
    const [before, after] = [keys, keys.map(map)].map((values) =>
      seriesLiteral(numberSeries("", values)).implode(),
    );
    const json = key.call("Replace", before!, after!).inline();
    return this.#asColumn({ json, stage: column.stage, height: 1 });
  }
}
