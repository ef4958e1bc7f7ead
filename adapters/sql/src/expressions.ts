/** Writes the elementwise expressions of one step, and the blocks that they need beneath them. */
import type { Context } from "@isoframe/standard/contract/contract";
import type { Call, Expression } from "@isoframe/standard/plan/expression";
import { columnsIn } from "@isoframe/standard/plan/inspect";
import { type Dialect, takes } from "./dialect.ts";
import { type Facts, factsOfCall, factsOfDtype, factsOfLiteral } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import {
  type Block,
  blockOver,
  columnOf,
  fenced,
  type Hazard,
  liveIds,
  type Opaque,
  type Relation,
  type Statement,
} from "./relation.ts";
import { SharedValues } from "./shared-values.ts";
import type { CallSite, FunctionName, Operands } from "./sites.ts";
import { column, item, named, passed, select } from "./tree/build.ts";
import type { Sql } from "./tree/nodes.ts";
import { namesIn } from "./tree/walk.ts";

/** Each layer of a lambda is a call around the one before, and a database limits that depth. */
const MAX_LAMBDA_LAYERS = 64;

export interface Value {
  readonly sql: Sql;
  readonly facts: Facts;
  readonly opaque?: Opaque | undefined;
}

/** A row of the query, or a call of a lambda. */
interface Scope {
  /** The column to name in an error, where the function reads none. */
  readonly subject: string;
  readonly shared: SharedValues;
}

const isLambda = (expression: Expression): boolean =>
  expression.kind === "call" && expression.fn === "lambda";

/** The name for an error to give: the first that a user chose, rather than one like "#1". */
export function subjectAmong(names: readonly string[]): string {
  return names.find((name) => !/^#\d+$/.test(name)) ?? "";
}

/** The same relation, fenced if its expressions have grown too far. */
export function grownBy(input: Relation, values: readonly Sql[], dialect: Dialect): Relation {
  const references = values.reduce((most, value) => Math.max(most, namesIn(value).length), 2);
  const growth = input.exposure.growth * references;
  if (growth > dialect.limits.maxGrowth) return fenced(input);
  return { ...input, exposure: { ...input.exposure, growth } };
}

export class ExpressionWriter {
  readonly #hazards: Hazard[] = [];
  readonly #input: Relation;
  readonly #dialect: Dialect;
  readonly #context: Context;
  readonly #identifiers: Identifiers;
  /** The row's shared values, which become columns. */
  readonly #columns: SharedValues;
  readonly #variables = new Map<number, { sql: Sql; facts?: Facts }>();
  #mayReorder = false;

  constructor(input: Relation, dialect: Dialect, context: Context) {
    this.#input = input;
    this.#dialect = dialect;
    this.#context = context;
    this.#identifiers = new Identifiers(liveIds(input));
    this.#columns = new SharedValues(this.#identifiers, dialect.limits.maxRepeatedLength, column);
  }

  /** `output` is the column that the expression is for, if any. */
  write(expression: Expression, output = ""): Value {
    return this.#write(expression, { subject: output, shared: this.#columns });
  }

  #write(expression: Expression, scope: Scope): Value {
    if (expression.kind === "call") {
      if (expression.fn !== "variable")
        return this.#writeCall(expression as Call<FunctionName>, scope);
      return {
        facts: factsOfDtype(expression.dtype),
        ...this.#variables.get(expression.options.id)!,
      };
    }
    if (expression.kind === "literal") {
      const sql = this.#dialect.literal(expression, this.#context);
      return { sql, facts: factsOfLiteral(expression) };
    }
    const { id, facts, opaque } = columnOf(this.#input, expression);
    return { sql: column(id), facts, opaque };
  }

  #writeCall(call: Call<FunctionName>, scope: Scope): Value {
    const operands = call.args
      .filter((arg) => !isLambda(arg))
      .map((arg) => this.#write(arg, scope));
    const facts = operands.map((operand) => operand.facts);
    const context = this.#context.within(call);
    const subject = subjectAmong([...columnsIn(call).map(({ name }) => name), scope.subject]);
    const site: CallSite = {
      call,
      subject,
      args: operands.map((operand) => operand.sql) as readonly Sql[] as Operands<Sql>,
      facts: facts as readonly Facts[] as Operands<Facts>,
      opaque: operands[0]?.opaque,
      corrects: (id) => context.corrects(id),
      composes: () => context.composes(),
      mayFail: (clue) => void this.#hazards.push({ clue, subject }),
      mayReorder: () => void (this.#mayReorder = true),
      share: (sql) => scope.shared.share(sql),
      fresh: (purpose) => named(this.#identifiers.fresh(purpose)),
      apply: (at, ...parameters) =>
        this.#writeBody(call.args[at] as Call<"lambda">, parameters, subject),
    };
    const write = this.#dialect.functions[call.fn] as (site: CallSite) => Sql;
    return { sql: write(site), facts: factsOfCall(call, facts) };
  }

  /** What a lambda shares stays inside it, and so is computed only for the elements that it sees. */
  #writeBody(lambda: Call<"lambda">, parameters: readonly Sql[], subject: string): Sql {
    const { args, options } = lambda;
    const lambdas = this.#dialect.lambdas!;
    const values = named(this.#identifiers.fresh("values"));
    const shared = new SharedValues(
      this.#identifiers,
      this.#dialect.limits.maxRepeatedLength,
      (id) => lambdas.bound(values, id),
    );
    const scope = { subject, shared };
    options.parameters.forEach((id, at) => this.#variables.set(id, { sql: parameters[at]! }));
    options.locals.forEach((id, at) => {
      const { sql, facts } = this.#write(args[at]!, scope);
      this.#variables.set(id, { sql: shared.share(sql), facts });
    });
    const { sql } = this.#write(args.at(-1)!, scope);
    if (shared.layers.length > MAX_LAMBDA_LAYERS)
      this.#context.emulate("a lambda is too long a chain for one SQL expression");
    return shared.layers.length === 0 ? sql : lambdas.bind(values, shared.layers, sql);
  }

  /** A block that holds some of what has been written. */
  blockOver(input: Relation, statement: Statement): Block {
    return { ...blockOver([input], statement, this.#hazards), keepsScanOrder: !this.#mayReorder };
  }

  /** The input, ready for a block that holds what has been written. */
  finish(): Relation {
    let relation = this.#input;
    const couldSeeDroppedRows = this.#hazards.length > 0 && relation.exposure.dropsRows;
    if (couldSeeDroppedRows && takes("fenceDroppedRows", this.#dialect, this.#context))
      relation = fenced(relation);
    const kept = liveIds(relation);
    for (const layer of this.#columns.layers) {
      const items = [...passed(kept), ...[...layer].map(([id, sql]) => item(sql, id))];
      const block = this.blockOver(relation, (from) => select(items, from));
      relation = grownBy({ ...relation, block }, [...layer.values()], this.#dialect);
      kept.push(...layer.keys());
    }
    return relation;
  }
}
