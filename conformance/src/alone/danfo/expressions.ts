/** Expressions as calls on the Series of one frame. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, type Call, isNode, type Node } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import { isNumeric, isTemporal } from "../../oracle/values/dtypes.ts";
import { absent, entryFor, notCompared } from "../phrasebook.ts";
import { columnNameOf, isCall } from "../program.ts";
import { type Draft, type Operand, series } from "./draft.ts";
import { NO_NESTING, NO_WIDE_INTEGERS } from "./values.ts";

/** A constant as the argument of a method that is called on values of this dtype. */
export function constant(given: Argument | undefined, beside: Dtype): string {
  const value = isCall(given, "lit") ? given.args[0] : given;
  if (isTemporal(beside)) absent("The methods of Danfo.js take no date as an argument.");
  if (value === null || value === undefined)
    return isNumeric(beside) ? "NaN" : absent("The methods of Danfo.js take no null argument.");
  if (Number.isNaN(value)) absent("Danfo.js takes NaN for a missing value.");
  if (typeof value !== "bigint") return print(value);
  return Number.isSafeInteger(Number(value)) ? print(Number(value)) : absent(NO_WIDE_INTEGERS);
}

export function isConstant(expression: Argument | undefined): boolean {
  return !isNode(expression) || isCall(expression, "lit");
}

export type Write = (call: Call, writer: ExpressionWriter) => Operand;

/** How each function is written, by its name in the API. */
export type Functions = Readonly<Record<string, Write>>;

export class ExpressionWriter {
  readonly draft: Draft;
  /** The part of the program that `frame` stands for. */
  readonly node: Node;
  /** The name of the DataFrame. */
  readonly frame: string;
  readonly #functions: Functions;

  constructor(functions: Functions, draft: Draft, node: Node, frame: string) {
    this.#functions = functions;
    this.draft = draft;
    this.node = node;
    this.frame = draft.named("frame", frame);
  }

  dtypeOf(expression: Argument): Dtype {
    return this.draft.question.dtypeOf(expression, this.node);
  }

  /** A frame of just these columns. */
  only(names: readonly string[]): string {
    return this.draft.call(this.frame, "DataFrame", "loc", `{ columns: ${print(names)} }`);
  }

  column(name: string, frame = this.frame): Operand {
    return series(this.draft.call(frame, "DataFrame", "column", print(name)));
  }

  write(expression: Argument): Operand {
    if (isConstant(expression)) absent("Danfo.js does not make a column of a constant.");
    if (!isCall(expression)) return notCompared("a frame as an operand");
    const { name, receiver, args } = expression;
    if (name === "col" && receiver !== undefined && receiver !== this.node)
      notCompared("a column of another frame");
    if (name === "col") return this.column(columnNameOf(expression) ?? (args[0] as string));
    if (name.startsWith("list.")) absent(NO_NESTING);
    return entryFor(this.#functions, name)(expression, this);
  }

  /** The Series that the method is called on. */
  receiver({ receiver }: Call): string {
    if (isConstant(receiver))
      absent("The methods of Danfo.js are those of a Series, not a constant.");
    const { kind, code } = this.write(receiver!);
    return kind === "series" ? code : notCompared("an operation on a single value");
  }

  /** An argument of a method that is called on `receiver`. */
  argument(expression: Argument | undefined, receiver: Argument): Operand {
    if (!isConstant(expression)) return this.write(expression!);
    return { kind: "scalar", code: constant(expression, this.dtypeOf(receiver)) };
  }

  /** A method of the receiver's Series. */
  method(call: Call, name: string, ...args: readonly string[]): string {
    return this.draft.call(this.receiver(call), "Series", name, ...args);
  }
}
