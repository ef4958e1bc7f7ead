/** What one script gathers while it is written, and the things that its code can stand for. */
import { print } from "../../case/print.ts";
import { objectOf } from "../literals.ts";
import { notCompared, type Question } from "../phrasebook.ts";

type Owner = "DataFrame" | "Series" | "Series.str" | "Series.dt" | "Groupby";

/** The code for one column of a result. */
export interface Operand {
  readonly kind: "series" | "array" | "scalar";
  readonly code: string;
}

export interface DataFrame {
  readonly kind: "frame";
  readonly code: string;
  /** The case's name for each column that Danfo.js names in its own way. */
  readonly aliases?: ReadonlyMap<string, string>;
}

/** What Danfo.js gives where isoframe gives a frame. */
export type Result =
  | DataFrame
  /** A Series with a value for each column, whose names are its index. */
  | { readonly kind: "summary"; readonly code: string }
  | { readonly kind: "columns"; readonly columns: readonly (readonly [string, Operand])[] };

export class Draft {
  readonly question: Question;
  readonly statements: string[] = [];
  readonly #counts = new Map<string, number>();

  constructor(question: Question) {
    this.question = question;
  }

  /** A call of a method of `owner`, which is `receiver` itself or one of its accessors. */
  call(receiver: string, owner: Owner, method: string, ...args: readonly string[]): string {
    this.question.uses(`${owner}.${method}`);
    return `${[receiver, ...owner.split(".").slice(1), method].join(".")}(${args.join(", ")})`;
  }

  /** Gives the code a name, unless it is one. */
  named(stem: string, code: string): string {
    if (/^\w+$/.test(code)) return code;
    const count = (this.#counts.get(stem) ?? 0) + 1;
    this.#counts.set(stem, count);
    const name = count === 1 ? stem : `${stem}${count}`;
    this.statements.push(`const ${name} = ${code};`);
    return name;
  }

  /** The result as a frame with the case's names, for a further call. */
  frameOf(result: Result): string {
    if (result.kind !== "frame") return notCompared("a frame that is put together from columns");
    const renamed = [...(result.aliases ?? [])].filter(([theirs, ours]) => theirs !== ours);
    if (renamed.length === 0) return result.code;
    const mapping = objectOf(renamed.map(([theirs, ours]) => [theirs, print(ours)]));
    return this.call(result.code, "DataFrame", "rename", mapping);
  }
}

export function frame(code: string): DataFrame {
  return { kind: "frame", code };
}

export function series(code: string): Operand {
  return { kind: "series", code };
}

export function valuesOf({ kind, code }: Operand): string {
  return kind === "series" ? `${code}.values` : code;
}
