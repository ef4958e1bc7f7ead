/** Writes the elementwise expressions of one step, and the blocks that they need beneath them. */
import type { Call, Expression, FunctionName } from "@isoframe/standard/plan/expression";
import { columnsIn } from "@isoframe/standard/plan/inspect";
import type { CallSite, Dialect, SqlContext } from "./dialect.ts";
import { type Facts, factsOfCall, factsOfLiteral } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import {
  blockOver,
  columnOf,
  fenced,
  type Hazard,
  liveIds,
  type Opaque,
  type Relation,
} from "./relation.ts";

/** Longer SQL is computed once, into a column, so that guards within guards do not multiply. */
const MAX_REPEATED_LENGTH = 64;
/** The optimizer writes a column's definition into each filter that reads it, without any bound. */
const MAX_GROWTH = 256;

export interface Value {
  readonly sql: string;
  readonly facts: Facts;
  readonly opaque?: Opaque | undefined;
}

/** The name for an error to give: the first that a user chose, rather than one like "#1". */
export function subjectAmong(names: readonly string[]): string {
  return names.find((name) => !/^#\d+$/.test(name)) ?? "";
}

/** The same relation, fenced if its expressions have grown too far. */
export function grownBy(input: Relation, sql: readonly string[], dialect: Dialect): Relation {
  const references = sql.reduce((most, text) => Math.max(most, text.split('"').length >> 1), 2);
  const growth = input.exposure.growth * references;
  if (growth > MAX_GROWTH) return fenced(input, dialect);
  return { ...input, exposure: { ...input.exposure, growth } };
}

export class ExpressionWriter {
  readonly hazards: Hazard[] = [];
  readonly #input: Relation;
  readonly #dialect: Dialect;
  readonly #context: SqlContext;
  readonly #identifiers: Identifiers;
  /** The shared values, as identifier by SQL. Those of one layer read only earlier layers. */
  readonly #layers: Map<string, string>[] = [];
  readonly #layerOf = new Map<string, number>();
  #mayReorder = false;

  constructor(input: Relation, dialect: Dialect, context: SqlContext) {
    this.#input = input;
    this.#dialect = dialect;
    this.#context = context;
    this.#identifiers = new Identifiers(dialect, liveIds(input));
  }

  /** `output` is the column that the expression is for, if any. */
  write(expression: Expression, output?: string): Value {
    // Functions of lists and structs are emulated before a step gets here.
    if (expression.kind === "call")
      return this.#writeCall(expression as Call<FunctionName>, output);
    if (expression.kind === "literal") {
      const sql = this.#dialect.literal(expression, this.#context);
      return { sql, facts: factsOfLiteral(expression) };
    }
    const { id, facts, opaque } = columnOf(this.#input, expression);
    return { sql: id, facts, opaque };
  }

  #writeCall(call: Call<FunctionName>, output: string | undefined): Value {
    const operands = call.args.map((arg) => this.write(arg, output));
    const facts = operands.map((operand) => operand.facts);
    const context = this.#context.within(call);
    const subject = subjectAmong([...columnsIn(call).map(({ name }) => name), output ?? ""]);
    const site: CallSite = {
      call,
      subject,
      args: operands.map((operand) => operand.sql) as never,
      facts: facts as never,
      opaque: operands[0]!.opaque,
      corrects: (id) => context.corrects(id),
      mayFail: (clue) => void this.hazards.push({ clue, subject }),
      mayReorder: () => void (this.#mayReorder = true),
      share: (sql) => this.#share(sql),
    };
    return {
      sql: this.#dialect.functions[call.fn](site as never),
      facts: factsOfCall(call, facts),
    };
  }

  #share(sql: string): string {
    if (sql.length <= MAX_REPEATED_LENGTH) return sql;
    const read = sql.match(/.#shared\d+./g) ?? [];
    const at = read.reduce((next, id) => Math.max(next, (this.#layerOf.get(id) ?? -1) + 1), 0);
    const layer = (this.#layers[at] ??= new Map<string, string>());
    if (!layer.has(sql)) {
      const id = this.#identifiers.fresh("shared");
      layer.set(sql, id);
      this.#layerOf.set(id, at);
    }
    return layer.get(sql)!;
  }

  /** The input, ready for a block that holds what has been written. */
  finish(): Relation {
    let relation = this.#input;
    const couldSeeDroppedRows = this.hazards.length > 0 && relation.exposure.dropsRows;
    if (
      (couldSeeDroppedRows && this.#context.corrects("dropped-rows-stay-dropped")) ||
      (this.#mayReorder && relation.order.ties === "arrive")
    ) {
      relation = fenced(relation, this.#dialect);
    }
    const kept = liveIds(relation);
    for (const layer of this.#layers) {
      const items = [...kept, ...[...layer].map(([sql, id]) => `${sql} AS ${id}`)].join(", ");
      const block = blockOver([relation], (from) => `SELECT ${items} FROM ${from}`);
      relation = grownBy({ ...relation, block }, [...layer.keys()], this.#dialect);
      kept.push(...layer.values());
    }
    return relation;
  }
}
