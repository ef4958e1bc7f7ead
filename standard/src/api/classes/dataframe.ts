import type { Backend } from "./backend.ts";
import { type Dtype, formatDtype, isFloat } from "../../dtypes/dtype.ts";
import { parseDtype } from "../../dtypes/parse.ts";
import { DTypeError, ShapeError, show, UnsupportedError, ValueError } from "../../basics/errors.ts";
import { collectPlans, planToNative } from "../../execution/execute.ts";
import { explainSchedule } from "../../execution/explain.ts";
import { schedule } from "../../execution/schedule.ts";
import { joinFrames } from "../../frames/join.ts";
import {
  assignTerms,
  dropColumns,
  renameColumns,
  requireOwnMask,
  requireOwnRows,
  selectTerms,
} from "../../frames/projection.ts";
import { type Keep, uniqueRows, unpivotFrame } from "../../frames/reshape.ts";
import { checkDepth } from "../../basics/limits.ts";
import * as build from "../../plan/build.ts";
import { fieldNames, requireField } from "../../plan/fields.ts";
import type { JoinKind, Plan } from "../../plan/plan.ts";
import { combineAll, expectExactly, expectKnown, isNullTerm, notTerm } from "../../terms/call.ts";
import { logic } from "../../terms/comparison.ts";
import { filterPlan, sortPlan } from "../../terms/lower.ts";
import { tracer } from "../../terms/observers.ts";
import { indicesPlan } from "../../terms/positional.ts";
import { frameColumn, requireOrder, rowsOf } from "../../terms/rows.ts";
import type { FrameRelation, Term } from "../../terms/term.ts";
import {
  checkChoice,
  checkFunction,
  checkInteger,
  checkKey,
  checkKeys,
  checkNames,
  checkNotEmpty,
  checkOptions,
  checkString,
  entriesOf,
} from "../../basics/arguments.ts";
import { Column } from "./column.ts";
import type { EagerFrame } from "./eager-frame.ts";
import { columnRecipes, type Expr, makeExpr } from "./expr.ts";
import { factoryOf, type FrameFactory } from "./frame-factory.ts";
import { FrameOperators, type ScalarInput } from "./frame-operators.ts";
import { GroupBy } from "./group-by.ts";
import {
  isArrayOfValues,
  positionsBuilder,
  remedyForFrame,
  selectionRecipes,
} from "../recipes/inputs.ts";
import { isRelation, operandState, relationOf, setRelation } from "../recipes/internal.ts";
import { type JoinOptions, readJoinOptions } from "../options/join-options.ts";
import {
  checkSortKeys,
  sliceBounds,
  sortDirections,
  type SortOptions,
} from "../options/method-options.ts";
import { pivot, type PivotOptions } from "./pivot.ts";
import { bind, columnRecipe, outputName, type Recipe } from "../recipes/recipe.ts";
import type { Positions } from "./series.ts";
import type {
  ColumnInput,
  Dropped,
  Merged,
  OnlyColumns,
  Renamed,
  Schema,
  Selected,
  Selection,
  Typed,
} from "./types.ts";
import { histogramPlan } from "../../frames/histogram.ts";
import { expectList } from "../../terms/lists.ts";
import { type HistogramOptions, readHistogramOptions } from "../options/histogram-options.ts";
import type { ElementOf } from "./nested-types.ts";
import { DATA_FRAME } from "./method-signatures.ts";
import { checkClass, refuseConstruction } from "../../basics/signature.ts";

type Name<S extends Schema> = keyof S & string;
type Names<S extends Schema> = Name<S> | readonly Name<S>[];

export interface ColumnNamesOption<S extends Schema> {
  /** The columns to look at. All of them by default. */
  readonly columnNames?: readonly Name<S>[];
}

export interface UnpivotOptions<S extends Schema> {
  /** The columns to stack. By default, all that are not in `index`. */
  readonly on?: Names<S>;
  /** The columns to repeat beside each value. */
  readonly index?: Names<S>;
  readonly variableName?: string;
  readonly valueName?: string;
}

/**
 * A table that has not been computed. Its methods build a plan and check it against the schema at
 * once; only those that return a promise run it.
 */
export class DataFrame<out S extends Schema = Schema> extends FrameOperators<S> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(DataFrame, DATA_FRAME);

  /** @internal */
  constructor(relation: FrameRelation) {
    super();
    if (!isRelation(relation))
      refuseConstruction(
        new.target.name,
        "Make a frame with backend.fromColumns(), fromRows() or fromNative().",
      );
    setRelation(this, relation);
  }

  /** The backend that it runs on. */
  get backend(): Backend {
    return this.factory.backend;
  }

  /** The names of the columns, in order. */
  get columnNames(): Name<S>[] {
    return fieldNames(this.relation.plan.fields);
  }

  /** The dtype of each column, by name. */
  get schema(): S {
    return Object.fromEntries(
      this.relation.plan.fields.map(({ name, dtype }) => [name, dtype]),
    ) as S;
  }

  /** One column, with this frame as its parent. */
  col<N extends Name<S>>(name: N): Column<S[N], N> {
    return new Column(
      columnRecipe(checkString("the name for col", name)),
      this.relation,
      this as DataFrame,
    );
  }

  /** Each column in turn. Computes nothing. */
  iterColumns(): IterableIterator<Column<S[Name<S>], Name<S>>> {
    return this.columnNames.map((name) => this.col(name)).values();
  }

  /**
   * A frame of these columns. Reductions alone give one row; beside a full column they broadcast.
   *
   * @example df.select("species", { ratio: (c) => c.length.div(c.depth) })
   */
  select<const I extends readonly Selection<S>[]>(
    ...columns: I
  ): DataFrame<Selected<S, I[number]>> {
    const recipes = selectionRecipes("select", columns, makeExpr, this.relation.plan.fields);
    return this.derive(selectTerms(this.relation, this.bind(recipes), recipes.map(outputName)));
  }

  /** Adds or replaces columns. Each expression sees the frame as it was before the call. */
  assign<const I extends readonly Selection<S>[]>(
    ...columns: I
  ): DataFrame<Merged<S, Selected<S, I[number]>>> {
    const recipes = selectionRecipes("assign", columns, makeExpr, this.relation.plan.fields);
    return this.derive(assignTerms(this.relation, this.bind(recipes), recipes.map(outputName)));
  }

  /** The rows where every mask is true. A null drops the row. */
  filter(...masks: readonly (ColumnInput<S> | boolean)[]): DataFrame<S> {
    const terms = this.bind(
      columnRecipes(checkNotEmpty("filter", masks, "mask"), this.relation.plan.fields),
    );
    for (const term of terms) requireOwnMask(this.relation, term);
    return this.keepRows(terms.map((term) => expectExactly("filter", term, "bool")));
  }

  /** The frame without these columns. */
  drop<const N extends Name<S>>(...names: readonly (N | readonly N[])[]): DataFrame<Dropped<S, N>> {
    return this.derive(dropColumns(this.relation, checkNames("a name for drop", names)));
  }

  /** Renames columns, all at once, so that two can swap names. */
  rename<const M extends { readonly [N in keyof S]?: string }>(
    mapping: M & OnlyColumns<S, M>,
  ): DataFrame<Renamed<S, M>> {
    const pairs = entriesOf("rename", mapping).map(
      ([from, to]) => [from, checkString("a new name for rename", to)] as const,
    );
    return this.derive(renameColumns(this.relation, new Map(pairs)));
  }

  /** Casts the named columns. */
  cast<const M extends { readonly [N in keyof S]?: Dtype }>(
    dtypes: M & OnlyColumns<S, M>,
  ): DataFrame<Merged<S, Extract<M, Schema>>> {
    const casts = entriesOf("cast", dtypes).map(([name, dtype]) =>
      this.expr(name).cast(parseDtype(dtype)),
    );
    return this.assign(casts) as never;
  }

  /** Orders the rows by the keys, or by every column if there are none. Ties keep their order. */
  sort(keys: ColumnInput<S> | readonly ColumnInput<S>[] = [], options?: SortOptions): DataFrame<S> {
    checkSortKeys("sort", [keys].flat(2));
    const given = columnRecipes(keys, this.relation.plan.fields);
    const terms = this.bind(given.length > 0 ? given : columnRecipes(this.columnNames));
    requireOwnRows(this.relation, terms);
    const sortKeys = sortDirections("sort", terms.length, options).map((direction, at) => ({
      term: expectKnown("sort", terms[at]!),
      ...direction,
    }));
    return this.deriveRows((plan) => sortPlan(plan, sortKeys));
  }

  /** The rows at these positions. One that is out of range is a `ValueError`. Level 1. */
  take(indices: Positions | ((columns: never) => Typed)): DataFrame<S> {
    const scope = { relation: this.relation };
    const term = isArrayOfValues(indices)
      ? positionsBuilder(indices)(scope)
      : this.bindOne("take", indices);
    const positions = indicesPlan(term, scope);
    return this.deriveRows((plan) => build.take(plan, positions));
  }

  /** The rows from `start` up to `stop`, every `step`, as in a Python slice. */
  sliceRows(start?: number | null, stop?: number | null, step?: number | null): DataFrame<S> {
    const bounds = sliceBounds(start, stop, step);
    requireOrder(rowsOf(this.relation), { relation: this.relation }, "taking a slice of the rows");
    return this.deriveRows((plan) => build.slice(plan, bounds.start, bounds.stop, bounds.step));
  }

  /** The first `count` rows, or all but the last `-count`. */
  head(count = 5): DataFrame<S> {
    return this.sliceRows(0, checkInteger("the count of head", count));
  }

  /** The last `count` rows, or all but the first `-count`. */
  tail(count = 5): DataFrame<S> {
    const rows = checkInteger("the count of tail", count);
    return rows === 0 ? this.head(0) : this.sliceRows(-rows);
  }

  /** The rows that have no null. */
  dropNulls(options?: ColumnNamesOption<S>): DataFrame<S> {
    const columns = this.chosenColumns("dropNulls", options).map((name) =>
      frameColumn(this.relation, name),
    );
    return this.keepRows(columns.map((column) => notTerm(isNullTerm(column))));
  }

  /** Replaces nulls. Every column that is looked at must be able to hold the value. */
  fillNull(value: ScalarInput, options?: ColumnNamesOption<S>): DataFrame<S> {
    const names = this.chosenColumns("fillNull", options);
    return this.mapEach((column) => column.fillNull(value as number), value, names);
  }

  /** Replaces NaN in the float columns. */
  fillNaN(value: ScalarInput, options?: ColumnNamesOption<S>): DataFrame<S> {
    const { fields } = this.relation.plan;
    const names = this.chosenColumns("fillNaN", options).filter((name) =>
      isFloat(requireField(fields, name).dtype),
    );
    return this.mapEach((column) => column.fillNaN(value as number), value, names);
  }

  /**
   * Matches rows by key. A null key matches nothing, and the order of the result is not defined.
   *
   * @example orders.join(customers, { how: "left", on: "customer" })
   */
  join<T extends Schema, const How extends JoinKind = "inner">(
    other: DataFrame<T>,
    options: JoinOptions<Name<S>, Name<T>, How>,
  ): DataFrame<How extends "semi" | "anti" ? S : Merged<T, S>> {
    const right = relationOf(other);
    if (right === undefined)
      throw new ValueError(`join needs a frame, not ${show(other)}.`, remedyForFrame(other));
    const { how, leftOn, rightOn } = readJoinOptions(options);
    return this.derive(joinFrames(this.relation, right, how, leftOn, rightOn), right.depth);
  }

  /** The groups of rows that share these keys. Null is a key of its own, and so is NaN. */
  groupBy<const N extends Name<S>>(...keys: readonly (N | readonly N[])[]): GroupBy<S, N> {
    return new GroupBy(
      this.relation,
      checkNotEmpty("groupBy", checkKeys("a key of groupBy", keys), "key"),
    );
  }

  /** One row for each distinct value of `subset`, which is every column by default. Names alone are the subset. */
  unique(given?: Names<S> | { readonly subset?: Names<S>; readonly keep?: Keep }): DataFrame<S> {
    const options = (
      typeof given === "string" || Array.isArray(given) ? { subset: given } : given
    ) as { subset?: unknown; keep?: Keep } | undefined;
    const { subset, keep = "any" } = checkOptions("unique", options, ["subset", "keep"]);
    checkChoice("keep of unique", keep, ["any", "first", "last", "none"]);
    const keys =
      subset === undefined
        ? this.columnNames
        : checkNotEmpty("unique", checkKeys("a key of unique", subset), "column");
    return this.derive(uniqueRows(this.relation, keys, keep));
  }

  /** Stacks columns into one of names and one of values, column after column. */
  unpivot(options?: UnpivotOptions<S>): DataFrame {
    const given = checkOptions("unpivot", options, ["on", "index", "variableName", "valueName"]);
    const index = checkKeys("an index column of unpivot", given.index ?? []);
    const on = checkKeys(
      "a column for unpivot",
      given.on ?? this.columnNames.filter((name) => !index.includes(name)),
    );
    const variableName = checkString("variableName of unpivot", given.variableName ?? "variable");
    const valueName = checkString("valueName of unpivot", given.valueName ?? "value");
    return this.derive(
      unpivotFrame(
        this.relation,
        index,
        checkNotEmpty("unpivot", on, "column"),
        variableName,
        valueName,
      ),
    );
  }

  /** Spreads one column over several, one for each of `onValues`. The rows have no defined order. */
  pivot(options: PivotOptions<Name<S>>): DataFrame {
    return pivot(this as DataFrame, options);
  }

  /** A row for each element of a list column, with the other columns repeated. An empty or null list gives none. */
  explode<N extends Name<S>>(name: N): DataFrame<Merged<S, { [Column in N]: ElementOf<S[N]> }>> {
    const column = frameColumn(this.relation, checkKey("the column for explode", name));
    // Each row of an untyped column is a null list, which gives no rows.
    if (column.untyped) return this.keepRows([notTerm(isNullTerm(column))]);
    expectList("explode", column);
    return this.derive(build.explode(this.relation.plan, name));
  }

  /**
   * Counts values, within any lists, into equal bins that hold their `lower` edge but not their
   * `upper` one. The first and last rows count what lies outside `range`, and have null for their
   * open edge, so Observable Plot draws no bar for them. Null and NaN are not counted.
   *
   * @example Plot.rectY((await df.histogram("mass", options).collect()).toRows(), { x1: "lower", x2: "upper", y: "count" })
   */
  histogram(
    values: ColumnInput<S>,
    options: HistogramOptions,
  ): DataFrame<{ lower: "float64"; upper: "float64"; count: "int64" }> {
    const { bins, range } = readHistogramOptions(options);
    return this.derive(
      histogramPlan(this.relation, this.bindOne("histogram", values), bins, range),
    );
  }

  /** Calls `transform` with this frame, so that a function of frames can stand in a chain. */
  pipe<Result, Args extends unknown[]>(
    transform: (frame: this, ...args: Args) => Result,
    ...args: Args
  ): Result {
    checkFunction("pipe", transform);
    return transform(this, ...args);
  }

  /** The same frame, with the hint not to compute it more than once. Computes nothing now. */
  persist(): DataFrame<S> {
    const { runtime, plan } = this.relation;
    tracer()?.persisted(plan);
    // On a lazy engine even a source may be a query, unless its rows were given as data.
    const isComputed =
      plan.kind === "persist" ||
      (plan.kind === "source" && runtime.held.get(plan.key)?.data !== undefined);
    return this.derive(isComputed ? plan : build.persist(plan));
  }

  /** Computes the frame. */
  async collect(): Promise<EagerFrame<S>> {
    const { runtime, plan } = this.relation;
    const { results, schedule: ran } = await collectPlans(runtime, [plan]);
    return this.factory.eager(results[0]!, plan, ran);
  }

  /** Computes the frame, as the library's own table. Name that type as `Native` to use it. */
  async toNative<Native = unknown>(): Promise<Native> {
    const { runtime, plan } = this.relation;
    if (plan.fields.length === 0 && runtime.settings.engine.lazy !== undefined) {
      throw new UnsupportedError(`${this.backend.name} has no table without columns.`);
    }
    return (await planToNative(runtime, plan)) as Native;
  }

  /** The optimized plan, the way each step will run, and the query if there is one. Computes nothing. */
  explain(): string {
    const { runtime, plan } = this.relation;
    return explainSchedule(runtime, schedule(runtime, plan.fields.length === 0 ? [] : [plan]));
  }

  /** Refuses a loop, which could mean rows or columns and would have to compute them. */
  [Symbol.iterator](): never {
    throw new DTypeError(
      "a frame is not iterable, because a loop could mean its rows or its columns.",
      "Use iterColumns(), or (await frame.collect()).toRows().",
    );
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** Its backend and schema. A collected frame shows its rows instead. */
  override toString(): string {
    const columns = this.relation.plan.fields.map(
      ({ name, dtype }) => `${show(name)}: ${formatDtype(dtype)}`,
    );
    return `DataFrame on ${this.backend.name}, not yet collected { ${columns.join(", ")} }`;
  }

  /** @internal */
  protected get factory(): FrameFactory {
    return factoryOf(this.relation.runtime);
  }

  /** @internal */
  protected get relation(): FrameRelation {
    return relationOf(this)!;
  }

  /** @internal */
  protected reduceEach(reduce: (column: Expr) => Typed): never {
    // Where there is no column to reduce, nothing else would look at the options.
    if (this.columnNames.length === 0) reduce(this.expr(""));
    return this.select(this.columnNames.map((name) => reduce(this.expr(name)))) as never;
  }

  /** @internal */
  protected mapEach(
    map: (column: Expr) => Typed,
    operand?: unknown,
    names: readonly string[] = this.columnNames,
  ): never {
    // Where there is no column to meet it, nothing else would look at the value.
    if (names.length === 0 && operand !== undefined) map(this.expr(""));
    const kind = operandState(operand)?.kind;
    if (
      kind === "column" ||
      (kind === "expr" && this.bind([operandState(operand)!.recipe])[0]!.rows !== null)
    ) {
      throw new ShapeError(
        "a frame can be combined only with a single value, not with a column.",
        "Use assign() with an expression for each column.",
      );
    }
    return this.assign(names.map((name) => map(this.expr(name)))) as never;
  }

  /** @internal */
  private expr(name: string): Expr {
    return makeExpr(columnRecipe(name));
  }

  /** @internal */
  private bind(recipes: readonly Recipe[]): Term[] {
    return bind(recipes, { relation: this.relation });
  }

  /** @internal */
  private bindOne(method: string, input: unknown): Term {
    const recipes = columnRecipes(input, this.relation.plan.fields);
    if (recipes.length !== 1)
      throw new ValueError(`${method} needs one expression, not ${recipes.length}.`);
    return this.bind(recipes)[0]!;
  }

  /** @internal */
  private derive(plan: Plan, otherDepth = 0): never {
    return this.factory.lazy(
      plan,
      checkDepth(Math.max(this.relation.depth, otherDepth) + 1, "plan"),
    );
  }

  /** @internal A frame with no columns has no rows to work on. */
  private deriveRows(change: (plan: Plan) => Plan): never {
    const { plan } = this.relation;
    return this.derive(plan.fields.length === 0 ? plan : change(plan));
  }

  /** @internal */
  private keepRows(masks: readonly Term[]): never {
    const both = (left: Term, right: Term): Term => logic("and", left, right);
    return this.deriveRows((plan) =>
      masks.length === 0 ? plan : filterPlan(plan, combineAll(masks, both)),
    );
  }

  /** @internal */
  private chosenColumns(method: string, options: ColumnNamesOption<S> | undefined): string[] {
    const { columnNames } = checkOptions(method, options, ["columnNames"]);
    return [...new Set(checkNames(`a column for ${method}`, columnNames ?? this.columnNames))];
  }
}
