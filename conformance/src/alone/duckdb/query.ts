/** One SELECT, whose clauses are filled in turn, and the statement that holds it. */
import type { Node } from "../../case/case.ts";
import type { Question } from "../phrasebook.ts";
import { identifier } from "./syntax.ts";

export interface Item {
  /** Left out where the SQL names its columns, as `*` does. */
  readonly name?: string;
  readonly sql: string;
}

export interface Query {
  /** The part of the program that it stands for. */
  readonly frame: Node;
  readonly from: string;
  /** The terms that order its rows. With none, they come as DuckDB gives them. */
  readonly order: readonly string[];
  readonly where?: string;
  readonly distinct?: string;
  readonly items?: readonly Item[];
  /** A GROUP BY or a QUALIFY. */
  readonly grouping?: string;
  readonly limit?: string;
}

function itemText({ name, sql }: Item): string {
  return name === undefined || sql === identifier(name) ? sql : `${sql} AS ${identifier(name)}`;
}

export function clausesOf(query: Query): string[] {
  const { distinct, items = [{ sql: "*" }], from, where, grouping, order, limit } = query;
  return [
    `SELECT ${distinct ? `${distinct} ` : ""}${items.map(itemText).join(", ")}`,
    `FROM ${from}`,
    where && `WHERE ${where}`,
    grouping,
    order.length > 0 && `ORDER BY ${order.join(", ")}`,
    limit,
  ].filter((clause) => typeof clause === "string");
}

/** The common table expressions of one script. */
export class Statement {
  readonly question: Question;
  /** The column that numbers the rows, if the program depends on their order in a way that SQL does not. */
  readonly position: string | undefined;
  readonly #definitions = new Map<string, readonly string[]>();
  /** The name of each step, by its SQL. */
  readonly #steps = new Map<string, string>();

  constructor(question: Question, position: string | undefined) {
    this.question = question;
    this.position = position;
  }

  uses(call: string): void {
    this.question.uses(call);
  }

  namesIn(frame: Node): string[] {
    return this.question.fieldsOf(frame).map(({ name }) => name);
  }

  define(name: string, lines: () => readonly string[]): string {
    if (!this.#definitions.has(name)) this.#definitions.set(name, lines());
    return name;
  }

  /** Defines a step by its SQL, and gives its name. */
  step(sql: string): string {
    const name = this.#steps.get(sql) ?? `step${this.#steps.size + 1}`;
    this.#steps.set(sql, name);
    return this.define(name, () => [`${name} AS (${sql})`]);
  }

  /** The query's own columns, without the one that numbers its rows. */
  itemsOf(query: Query): readonly Item[] {
    if (query.items !== undefined) return query.items;
    if (this.position === undefined) return [{ sql: "*" }];
    return this.namesIn(query.frame).map((name) => ({ name, sql: identifier(name) }));
  }

  /** A name for the query's rows, which keep their order but lose their numbers. */
  nameOf(query: Query): string {
    const isWhole = clausesOf(query).length === 2 && /^\w+$/.test(query.from);
    if (isWhole && query.items === undefined && query.distinct === undefined) return query.from;
    return this.step(clausesOf({ ...query, items: this.itemsOf(query) }).join(" "));
  }

  /** The rows of a table or a step, numbered if the program needs that. */
  over(from: string, frame: Node): Query {
    const { position } = this;
    if (position === undefined) return { frame, from, order: [] };
    const numbered = this.step(`SELECT *, row_number() OVER () AS ${position} FROM ${from}`);
    return { frame, from: numbered, order: [position] };
  }

  /** The same rows, in a query that still has every clause but WHERE and ORDER BY to fill. */
  opened(query: Query): Query {
    const isOpen = [query.items, query.distinct, query.grouping, query.limit].every(
      (part) => !part,
    );
    return isOpen ? query : this.over(this.nameOf(query), query.frame);
  }

  linesOf(query: Query): string[] {
    const definitions = [...this.#definitions.values()].flatMap((lines, at, all) =>
      at === all.length - 1 ? lines : [...lines.slice(0, -1), `${lines.at(-1)!},`],
    );
    const [first, ...rest] = definitions;
    const clauses = clausesOf(query);
    const line = clauses.join(" ");
    return [`WITH ${first!}`, ...rest, ...(line.length <= 90 ? [line] : clauses)];
  }
}
