import type { ColumnTable } from "arquero";
import { type Column, constantColumn, factsOf, isSafe, type Naming, UNBOUNDED } from "./column.ts";
import { library } from "./binding.ts";
import { type Code, type Traits, truthOf, whole } from "./code.ts";
import { type Relation, tableOf, valuesAt } from "./relation.ts";

/** Code with the scope that its names belong to. */
export interface Value extends Code {
  readonly scope: ArqueroScope;
}

/** A function of `args` that is null where one of them is, or where an extra guard holds. */
export function computed(
  args: readonly Value[],
  code: string,
  traits: Traits = {},
  extraGuards: readonly string[] = [],
): Value {
  const guards = [...new Set([...args.flatMap((arg) => arg.guards), ...extraGuards])];
  const { big = false, nan = false } = traits;
  const { low = -Infinity, high = Infinity } = big ? UNBOUNDED : traits;
  const nullable = guards.length > 0;
  return { scope: args[0]!.scope, code: `(${code})`, guards, nullable, big, nan, low, high };
}

/**
 * The columns, parameters and local variables of the table expressions over one relation. All that
 * comes from a user enters an expression through here, as `d.c0`, `$.p0` or a number.
 */
export class ArqueroScope implements Naming {
  readonly relation: Relation;
  readonly #names = new Map<Column, string>();
  readonly #parameters: Record<string, unknown> = {};
  readonly #locals: [name: string, code: string][] = [];
  #parameterCount = 0;

  constructor(relation: Relation) {
    this.relation = relation;
  }

  parameter(value: unknown): string {
    const name = `p${this.#parameterCount++}`;
    this.#parameters[name] = value;
    return `$.${name}`;
  }

  /** A finite number is written out, so that the JS compiler can fold it into the loop. */
  #literal(value: unknown): string {
    return Number.isFinite(value) && !Object.is(value, -0)
      ? `(${value as number})`
      : this.parameter(value);
  }

  /** The name that the column has in `table()`. */
  nameOf(column: Column): string {
    if (!this.#names.has(column)) this.#names.set(column, `c${this.#names.size}`);
    return this.#names.get(column)!;
  }

  #read(column: Column): string {
    const { constant, perGroup } = column;
    if (constant) return this.#literal(constant.value);
    if (perGroup)
      return `${this.parameter(perGroup.results)}[${this.#read(perGroup.groupNumbers)}]`;
    return `d.${this.nameOf(column)}`;
  }

  valueOf(column: Column, formula?: string): Value {
    const { big } = column;
    const code = formula ?? this.#read(column);
    const facts = factsOf(column);
    const guards = facts.nullable ? [`${code} == null`] : [];
    return { ...facts, scope: this, code, guards, big, named: true, column };
  }

  column(name: string): Value {
    return this.valueOf(this.relation.columns.get(name)!);
  }

  /** A bigint becomes a number where that is exact, unless `big` asks for it as it is. */
  constant(value: unknown, big = false): Value {
    const number = typeof value === "bigint" ? Number(value) : undefined;
    const isBig = big || (number !== undefined && !isSafe({ low: number, high: number }));
    const held = isBig ? value : (number ?? value);
    return this.valueOf(constantColumn(held, this.relation.total, isBig));
  }

  /** A local variable for code that gives `null` by itself. */
  local(code: string, nullable: boolean, traits: Traits = {}): Value {
    const name = `t${this.#locals.length}_`;
    this.#locals.push([name, code]);
    const { big = false, nan = false, low = -Infinity, high = Infinity } = traits;
    const guards = nullable ? [`${name} == null`] : [];
    return { scope: this, code: name, guards, nullable, big, nan, low, high, named: true };
  }

  /** The value in a form that can be used twice without being computed twice. */
  share(value: Value): Value {
    return value.named ? value : this.local(whole(value), value.nullable, value);
  }

  /** A table expression that gives `code`, with the local variables that it needs. */
  expression(code: string): string {
    let body = `return ${code};`;
    for (const [name, definition] of this.#locals.toReversed()) {
      if (body.includes(name)) body = `const ${name} = ${definition}; ${body}`;
    }
    return body.startsWith("return") ? `(d, $) => ${code}` : `(d, $) => { ${body} }`;
  }

  /** A table of the columns that have been named so far. */
  table(): ColumnTable {
    const { mask, total } = this.relation;
    // A table takes its row count from its first column.
    const columns =
      this.#names.size > 0 ? [...this.#names.keys()] : [{ values: { length: total } }];
    return tableOf(columns, mask).params(this.#parameters) as ColumnTable;
  }

  /** Computes the value for every row. */
  derive(value: Value): Column {
    if (value.column !== undefined) return value.column;
    const table = this.table().derive({ out: this.expression(whole(value)) }, { drop: true });
    const { nullable, nan, low, high, big } = value;
    // A float that may be NaN rarely is, so it is left to be looked at when that matters.
    return {
      values: valuesAt(table, 0),
      big,
      facts: nan ? undefined : { nullable, nan, low, high },
    };
  }

  /**
   * As `derive`, but a plain formula waits until its values are asked for. A `rollup` never asks,
   * since it can compute them on its way: `op.sum(d.c0 * d.c1)`.
   */
  defer(value: Value): Column {
    const code = whole(value);
    const operands = [...this.#names.keys()];
    // Formulas do not wait for each other, so a long chain of them needs no deep recursion.
    const isPlain = this.#locals.length === 0 && !operands.some(({ formula }) => formula);
    if (!isPlain || value.nan || value.column !== undefined) return this.derive(value);
    const { nullable, nan, low, high, big } = value;
    const parameters = this.#parameters;
    let values: ArrayLike<unknown> | undefined;
    const compute = (): ArrayLike<unknown> => this.derive(value).values;
    return {
      get values() {
        this.formula = undefined;
        return (values ??= compute());
      },
      big,
      facts: { nullable, nan, low, high },
      formula: (scope) =>
        code.replace(/d\.c(\d+)|\$\.(p\d+)/g, (_, at: string | undefined, name: string) =>
          at ? `d.${scope.nameOf(operands[Number(at)]!)}` : scope.parameter(parameters[name]),
        ),
    };
  }

  /** As `column`, for the operand of an aggregate function. */
  operand(name: string): Value {
    const column = this.relation.columns.get(name)!;
    return this.valueOf(column, column.formula?.(this));
  }

  /** Computes the value, to learn its true bounds. */
  measured(value: Value): Value {
    return this.valueOf({ values: this.derive(value).values, big: value.big });
  }

  filter(condition: Value): ColumnTable {
    return this.table().filter(this.expression(truthOf(condition)));
  }

  /** Throws for the first value, not null, for which the condition holds. */
  refuse(
    value: Value,
    condition: (code: string) => string,
    error: (found: unknown) => Error,
  ): void {
    const shared = this.share(value);
    const failing = this.filter(computed([shared], condition(shared.code)));
    if (failing.numRows() === 0) return;
    throw error(failing.derive({ out: this.expression(shared.code) }).get("out", 0));
  }

  /** Calls a function that table expressions lack, on each row whose operands are not null. */
  escaped<First, Second>(
    args: readonly [Value, Value?],
    apply: (first: First, second: Second) => unknown,
    big = false,
  ): Value {
    const columns = args.map((arg) => this.derive(arg!));
    const out = library.escape(({ c0, c1 }: { c0: First; c1: Second }) =>
      c0 === null || c1 === null ? null : apply(c0, c1),
    );
    const table = tableOf(columns, this.relation.mask).derive({ out }, { drop: true });
    return this.valueOf({ values: valuesAt(table, 0), big });
  }
}
