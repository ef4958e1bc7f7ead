/** Turns terms into steps, so that what is left for an engine is elementwise and shallow. */

import { checkNesting } from "../basics/limits.ts";
import * as build from "../plan/build.ts";
import type { Aggregation, ColumnReference, Expression, WindowColumn } from "../plan/expression.ts";
import { isNested } from "../dtypes/nested.ts";
import { fieldNames, nameSource, requireField } from "../plan/fields.ts";
import { countUses, groupItems, postOrder } from "../plan/graph.ts";
import type { Plan } from "../plan/plan.ts";
import { bareNull } from "../plan/untyped.ts";
import { canMatchByPosition, countableRows } from "./rows.ts";
import type { ColumnTerm, FrameRelation, ReduceTerm, SortTerm, Term } from "./term.ts";
import { LambdaLowering } from "./lower-lambdas.ts";
import { applyRound, emptyRound, leaf, type Lowered, type Round } from "./round.ts";

/** Higher expressions are cut into steps. The optimizer may add a few levels to this. */
const MAX_HEIGHT = 24;
/** A shared expression with more nodes than this is computed once, into a column. */
const MAX_REPEATED_SIZE = 6;

/** A column of another plan, which has one row or else as many as the plan that it joins. */
interface Outside {
  readonly plan: Plan;
  readonly name: string;
  readonly how: "broadcast" | "zip";
}

/** Each reduction of a whole frame, once lowered, so that all who use it share its plan. */
const reducedColumns = new WeakMap<Term, Outside>();

function lowerReductions(terms: readonly ReduceTerm[], nesting: number): void {
  const pending = terms.filter((term) => !reducedColumns.has(term));
  for (const [input, reductions] of groupItems(pending, (term) => term.over.plan)) {
    const lowering = new Lowering(
      input,
      checkNesting(
        nesting + 1,
        "scalars of other frames",
        "Part of the way, await scalar.value(), and go on from that.",
      ),
    );
    const { plan, references } = lowering.aggregate([], reductions);
    reductions.forEach((term, at) => {
      reducedColumns.set(term, { plan, name: references[at]!.name, how: "broadcast" });
    });
  }
}

/** Lowers terms onto one plan, which grows by the steps and temporary columns that they need. */
class Lowering {
  plan: Plan;
  readonly #base: Plan;
  readonly #nesting: number;
  readonly #freshName: (preferred?: string) => string;
  readonly #lowered = new Map<Term, Lowered>();
  readonly #lambdas = new LambdaLowering();
  readonly #preferredNames = new Map<Term, string>();

  constructor(base: Plan, nesting = 0) {
    this.plan = base;
    this.#base = base;
    this.#nesting = nesting;
    this.#freshName = nameSource(base.fields);
  }

  /** Says that a term is a column of the base already. */
  know(term: Term, reference: ColumnReference): void {
    this.#lowered.set(term, leaf(reference));
  }

  /** Asks for these names where the terms get columns, which makes a plan easier to read. */
  prefer(terms: readonly Term[], names: readonly string[]): this {
    terms.forEach((term, at) => this.#preferredNames.set(term, names[at]!));
    return this;
  }

  #newColumn(term: Term): ColumnReference {
    return {
      kind: "column",
      name: this.#freshName(this.#preferredNames.get(term)),
      dtype: term.dtype,
    };
  }

  #isOutside(term: Term): term is ColumnTerm | ReduceTerm {
    if (term.kind === "reduce") return term.groups === undefined && term.over.plan !== this.#base;
    return term.kind === "column" && term.plan !== this.#base && this.#standIn(term) === undefined;
  }

  /** What to compute in place of a persisted column whose rows might not line up with the base. */
  #standIn(term: Term): Term | undefined {
    if (term.kind !== "column" || term.plan === this.#base || term.original === undefined)
      return undefined;
    const rows = term.original.rows!;
    return rows.plan === this.#base && !canMatchByPosition(rows) ? term.original : undefined;
  }

  #bringIn(terms: readonly (ColumnTerm | ReduceTerm)[]): void {
    lowerReductions(
      terms.filter((term) => term.kind === "reduce"),
      this.#nesting,
    );
    const placeOf = (term: ColumnTerm | ReduceTerm): Outside =>
      term.kind === "reduce"
        ? reducedColumns.get(term)!
        : { plan: term.plan, name: term.field.name, how: term.single ? "broadcast" : "zip" };
    for (const [plan, group] of groupItems(terms, (term) => placeOf(term).plan)) {
      for (const [how, same] of groupItems(group, (term) => placeOf(term).how)) {
        const columns = same.map((term) => placeOf(term).name);
        if (plan === this.#base) {
          same.forEach((term, at) =>
            this.know(term, { kind: "column", name: columns[at]!, dtype: term.dtype }),
          );
          continue;
        }
        const references = same.map((term) => this.#newColumn(term));
        same.forEach((term, at) => this.know(term, references[at]!));
        this.plan = build.beside(
          how,
          this.plan,
          build.select(plan, columns, fieldNames(references)),
        );
      }
    }
  }

  /** Gives each term as an expression over `this.plan`. */
  expressions(terms: readonly Term[]): Expression[] {
    const operandsOf = (term: Term): readonly Term[] => {
      if (this.#lowered.has(term) || this.#isOutside(term)) return [];
      const standIn = this.#standIn(term);
      return standIn === undefined ? term.args : [standIn];
    };
    const all = postOrder(terms, operandsOf).filter((term) => !this.#lowered.has(term));
    const uses = countUses(terms, all, operandsOf);
    this.#bringIn(all.filter((term) => this.#isOutside(term)));

    const rounds: Round[] = [];
    for (const term of all) {
      if (!this.#lowered.has(term))
        this.#lowered.set(term, this.#lower(term, uses.get(term)! > 1, rounds));
    }
    for (const round of rounds) this.plan = applyRound(this.plan, round, this.#freshName);
    const expressions = terms.map((term) => this.#lowered.get(term)!.expression);
    for (const [term, lowered] of this.#lowered) this.#lowered.set(term, { ...lowered, round: 0 });
    return expressions;
  }

  #lower(term: Term, isShared: boolean, rounds: Round[]): Lowered {
    const { dtype } = term;
    if (term.kind === "literal" && term.written && term.value === null) return leaf(bareNull());
    if (term.kind === "literal") return leaf({ kind: "literal", dtype, value: term.value });
    if (term.kind === "column") {
      const standIn = this.#standIn(term);
      return standIn
        ? this.#lowered.get(standIn)!
        : leaf({ kind: "column", dtype, name: term.field.name });
    }
    const operands = term.args.map((arg) => this.#lowered.get(arg)!);
    const ready = operands.reduce((latest, operand) => Math.max(latest, operand.round), 0);
    const round = (): Round => (rounds[ready] ??= emptyRound());
    const columnOf = (
      operand: Term,
      { expression } = this.#lowered.get(operand)!,
    ): ColumnReference => {
      if (expression.kind === "column") return expression;
      let column = round().computed.get(expression);
      if (column === undefined)
        round().computed.set(expression, (column = this.#newColumn(operand)));
      return column;
    };

    if (term.kind === "call" && (term.fn === "variable" || term.fn === "lambda"))
      return this.#lambdas.lower(term, operands[0]);
    if (term.kind === "call") {
      const args = operands.map((operand) => operand.expression);
      const inline: Lowered = {
        expression: { kind: "call", fn: term.fn, dtype, args, options: term.options } as Expression,
        round: ready,
        height: operands.reduce((height, operand) => Math.max(height, operand.height + 1), 1),
        // Anything that makes or walks a list is worth computing only once.
        size: operands.reduce(
          (size, operand) => size + operand.size,
          term.fn.startsWith("list") ? MAX_REPEATED_SIZE + 1 : 1,
        ),
      };
      const needsColumn =
        inline.height >= MAX_HEIGHT || (isShared && inline.size > MAX_REPEATED_SIZE);
      if (!needsColumn) return inline;
      return term.free === undefined
        ? leaf(columnOf(term, inline), ready + 1)
        : this.#lambdas.local(term, inline);
    }

    const output = this.#newColumn(term);
    if (term.kind === "member") {
      round().lookups.push({
        output: output.name,
        key: columnOf(term.args[0]!),
        values: term.values,
      });
      return leaf(output, ready + 1);
    }
    const input = term.input && columnOf(term.input);
    const column = {
      name: output.name,
      dtype,
      fn: term.fn,
      input,
      options: term.options,
    } as WindowColumn;
    if (term.kind === "reduce" && term.groups === undefined) {
      round().totals.push(column as Aggregation);
    } else {
      const partitionBy = (term.kind === "reduce" ? term.groups!.keys : term.partitionBy).map(
        (key) => columnOf(key),
      );
      const orderBy = (term.kind === "reduce" ? [] : term.orderBy).map(
        ({ term: key, ...direction }) => ({
          column: columnOf(key),
          ...direction,
        }),
      );
      round().windows.push({ partitionBy, orderBy, column });
    }
    return leaf(output, ready + 1);
  }

  /** Gives each term as a column of `this.plan`. */
  columns(terms: readonly Term[]): ColumnReference[] {
    const computed = new Map<Expression, ColumnReference>();
    const references = this.expressions(terms).map((expression, at) => {
      // A column whose dtype has gained computed fields needs a field of its own to say so.
      const isAsStored =
        expression.kind === "column" &&
        (!isNested(expression.dtype) ||
          requireField(this.plan.fields, expression.name).dtype === expression.dtype);
      if (isAsStored) return expression;
      if (!computed.has(expression)) computed.set(expression, this.#newColumn(terms[at]!));
      return computed.get(expression)!;
    });
    this.plan = build.assign(
      this.plan,
      [...computed].map(([expression, { name }]) => ({ name, expression })),
    );
    return references;
  }

  /** The plan that reduces the base by `keys`, which are distinct columns of it. */
  aggregate(
    keys: readonly Term[],
    reductions: readonly ReduceTerm[],
  ): { plan: Plan; references: ColumnReference[] } {
    const operands = [...keys, ...reductions.flatMap((term) => term.input ?? [])];
    const read = this.columns(operands);
    const columnOf = new Map(operands.map((term, at) => [term, read[at]!]));
    const keyColumns = read.slice(0, keys.length);
    const freshName = nameSource(keyColumns);
    const distinct = new Map<string, Aggregation>();
    const references = reductions.map((term): ColumnReference => {
      const { fn, dtype, options } = term;
      const input = term.input && columnOf.get(term.input)!;
      const signature = JSON.stringify([fn, input?.name, options]);
      if (!distinct.has(signature)) {
        const name = freshName(this.#preferredNames.get(term));
        distinct.set(signature, { name, dtype, fn, input, options } as Aggregation);
      }
      return { kind: "column", name: distinct.get(signature)!.name, dtype };
    });
    return { plan: build.aggregate(this.plan, keyColumns, [...distinct.values()]), references };
  }
}

/** `base` with a column for each term, and their names, which are the preferred ones where free. */
export function lowerColumns(
  base: Plan,
  terms: readonly Term[],
  preferred: readonly string[],
): { plan: Plan; columns: string[] } {
  const lowering = new Lowering(base).prefer(terms, preferred);
  const columns = fieldNames(lowering.columns(terms));
  return { plan: lowering.plan, columns };
}

/** Exactly these terms, under these names, on the rows of `base`. */
export function columnsPlan(base: Plan, terms: readonly Term[], names: readonly string[]): Plan {
  const { plan, columns } = lowerColumns(base, terms, names);
  return build.select(plan, columns, names);
}

/** The reductions and one-row columns that single values are computed from. */
function singleInputs(terms: readonly Term[]): (ReduceTerm | ColumnTerm)[] {
  const all = postOrder(terms, (term) => (term.kind === "reduce" ? [] : term.args));
  return all.filter((term) => term.kind === "reduce" || term.kind === "column");
}

/** One row of these single values. `relation` supplies that row where they are all literals. */
export function singleRowPlan(
  terms: readonly Term[],
  names: readonly string[],
  relation?: FrameRelation,
): Plan {
  const inputs = singleInputs(terms);
  lowerReductions(
    inputs.filter((term) => term.kind === "reduce"),
    0,
  );
  const first = inputs[0];
  if (first !== undefined) {
    return columnsPlan(
      first.kind === "column" ? first.plan : reducedColumns.get(first)!.plan,
      terms,
      names,
    );
  }
  const count: Aggregation = { name: "len", dtype: "int64", fn: "len", input: null, options: {} };
  return columnsPlan(build.aggregate(countableRows(relation!).plan, [], [count]), terms, names);
}

/** A plan with the term as its only column. */
export function columnPlan(term: Term, name: string, relation?: FrameRelation): Plan {
  return term.rows === null
    ? singleRowPlan([term], [name], relation)
    : columnsPlan(term.rows.plan, [term], [name]);
}

/** `base` with these terms added, or in place of the columns of the same names. */
export function assignPlan(base: Plan, terms: readonly Term[], names: readonly string[]): Plan {
  const lowering = new Lowering(base).prefer(terms, names);
  const expressions = lowering.expressions(terms);
  if (lowering.plan === base) {
    return build.assign(
      base,
      expressions.map((expression, at) => ({ name: names[at]!, expression })),
    );
  }
  // There are temporary columns to drop, and the same step can put the new ones in place.
  const origins = new Map(base.fields.map(({ name }) => [name, name]));
  lowering.columns(terms).forEach(({ name }, at) => origins.set(names[at]!, name));
  return build.select(lowering.plan, [...origins.values()], [...origins.keys()]);
}

function withoutTemporaries(plan: Plan, base: Plan): Plan {
  return plan.fields.length === base.fields.length
    ? plan
    : build.select(plan, fieldNames(base.fields));
}

export function filterPlan(base: Plan, mask: Term): Plan {
  const lowering = new Lowering(base);
  const [predicate] = lowering.expressions([mask]);
  return withoutTemporaries(build.filter(lowering.plan, predicate!), base);
}

export function sortPlan(base: Plan, keys: readonly SortTerm[]): Plan {
  const lowering = new Lowering(base);
  const all = lowering.columns(keys.map((key) => key.term)).map((column, at) => ({
    column,
    descending: keys[at]!.descending,
    nullsFirst: keys[at]!.nullsFirst,
  }));
  // A column that is a key already can break no tie.
  const distinct = [...groupItems(all, (key) => key.column.name).values()].map((same) => same[0]!);
  return withoutTemporaries(build.sort(lowering.plan, distinct), base);
}

/** One row for each group of `keys`, which are distinct columns of `base`, and then the terms. */
export function groupsPlan(
  base: Plan,
  keys: readonly ColumnTerm[],
  terms: readonly Term[],
  names: readonly string[],
): Plan {
  const reductions = singleInputs(terms).filter(
    (term): term is ReduceTerm => term.kind === "reduce" && !!term.groups,
  );
  const { plan, references } = new Lowering(base).prefer(terms, names).aggregate(keys, reductions);
  const lowering = new Lowering(plan).prefer(terms, names);
  reductions.forEach((term, at) => lowering.know(term, references[at]!));
  const keyNames = keys.map((key) => key.field.name);
  const columns = fieldNames(lowering.columns(terms));
  return build.select(lowering.plan, [...keyNames, ...columns], [...keyNames, ...names]);
}
