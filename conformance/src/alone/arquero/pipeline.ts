/** A table and the verbs that are called on it. */
import type { Node } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import { chainOf } from "../literals.ts";
import { absent } from "../phrasebook.ts";
import { columnNameOf, type SortKey } from "../program.ts";
import { type Draft, ExpressionWriter } from "./expressions.ts";
import { FUNCTIONS } from "./functions.ts";

export class Pipeline {
  readonly draft: Draft;
  /** The part of the program that the verbs so far stand for. */
  frame: Node;
  /** The arguments of the `orderby` that is in force. */
  order: readonly string[] = [];
  readonly #table: string;
  readonly #calls: string[] = [];

  constructor(draft: Draft, frame: Node, table: string) {
    this.draft = draft;
    this.frame = frame;
    this.#table = table;
  }

  get writer(): ExpressionWriter {
    return new ExpressionWriter(FUNCTIONS, this.draft, this.frame);
  }

  get code(): string {
    return chainOf(this.#table, this.#calls);
  }

  verb(name: string, ...args: readonly string[]): void {
    this.draft.question.uses(`Table.${name}`);
    this.#calls.push(`${name}(${args.join(", ")})`);
  }

  /** A call of one of the functions that Arquero exports. */
  helper(name: string, ...args: readonly string[]): string {
    this.draft.question.uses(`aq.${name}`);
    return `aq.${name}(${args.join(", ")})`;
  }

  /** A column as `groupby` and `orderby` take it. */
  key(expression: SortKey["expression"]): string {
    const name = columnNameOf(expression);
    return name === undefined ? this.writer.lambda(expression) : print(name);
  }

  sortKeys(keys: readonly SortKey[]): string[] {
    return keys.map(({ expression, descending, nullsFirst }) => {
      if (nullsFirst) absent("Arquero's orderby has no option for where nulls go.");
      return descending ? this.helper("desc", this.key(expression)) : this.key(expression);
    });
  }
}
