/** Expressions as the bodies of Arquero's table expressions, whose row is `d`. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, type Call, isList, isNode, type Node } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import {
  bitsOf,
  isInteger,
  isListDtype,
  isPointInTime,
  isTemporal,
} from "../../oracle/values/dtypes.ts";
import { arrayOf, memberOf } from "../literals.ts";
import { absent, entryFor, notCompared, type Question } from "../phrasebook.ts";
import { asColumn, columnNameOf, isCall, itemsOf } from "../program.ts";
import { literal, requireDtype } from "./values.ts";

/** What one script gathers while its expressions are written. */
export interface Draft {
  readonly question: Question;
  readonly hasLists: boolean;
  /** Statements that go before the tables. */
  readonly settings: Set<string>;
  /** The code of each value that an expression cannot hold, and so takes as a parameter. */
  readonly parameters: string[];
}

const OPERATORS: Readonly<Record<string, string>> = {
  ...{ add: "+", sub: "-", mul: "*", div: "/", mod: "%", pow: "**", and: "&&", or: "||" },
  ...{ eq: "===", ne: "!==", lt: "<", le: "<=", gt: ">", ge: ">=" },
};
const TAKES_LISTS = /^(list|field|struct|isNull|len|count|nullCount|shift|iterate|withComputed)\b/;
const ORDERINGS = new Set(["lt", "le", "gt", "ge"]);

/** Whether code can be an operand as it stands. */
const IS_PRIMARY = /^(?:[\w$.]+|d\[".*"\]|"(?:[^"\\]|\\.)*"|aq\.op\.\w+\([^()]*\))$/;

export type Write = (call: Call, writer: ExpressionWriter) => string;

/** How each function is written, by its name in the API. */
export type Functions = Readonly<Record<string, Write>>;

export class ExpressionWriter {
  readonly draft: Draft;
  readonly #frame: Node;
  readonly #functions: Functions;

  constructor(functions: Functions, draft: Draft, frame: Node) {
    this.#functions = functions;
    this.draft = draft;
    this.#frame = frame;
  }

  dtypeOf(expression: Argument): Dtype {
    return this.draft.question.dtypeOf(expression, this.#frame);
  }

  /** A call of a function of `op`. */
  op(name: string, ...args: readonly string[]): string {
    this.draft.question.uses(`op.${name}`);
    return `aq.op.${name}(${args.join(", ")})`;
  }

  #constant(code: string): string {
    if (!code.includes("new Date(")) return code;
    return `$.value${this.draft.parameters.push(code)}`;
  }

  /** A value as a user writes it beside `partner`: a bigint beside bigints, or else a number. */
  #loose(value: Argument, partner: Argument | undefined): string {
    const dtype = isNode(partner) && !isCall(partner, "lit") ? this.dtypeOf(partner) : undefined;
    const isWide = dtype !== undefined && isInteger(dtype) && bitsOf(dtype) === 64;
    if (isWide && Number.isInteger(value)) return print(BigInt(value as number));
    if (typeof value === "bigint" && dtype !== undefined && isTemporal(dtype))
      return this.#constant(literal(value, dtype));
    const fits = typeof value === "bigint" && Number.isSafeInteger(Number(value));
    return this.#constant(print(fits && dtype !== undefined && !isWide ? Number(value) : value));
  }

  #literal({ args: [value, dtype] }: Call, partner: Argument | undefined): string {
    if (dtype === undefined) return this.#loose(value!, partner);
    requireDtype(dtype as Dtype);
    if (value instanceof Date) return this.#loose(value, partner);
    const isWide = isInteger(dtype as Dtype) && bitsOf(dtype as Dtype) === 64 && value !== null;
    return this.#constant(literal(isWide ? BigInt(value as number) : (value as 0), dtype as Dtype));
  }

  #operator(call: Call, symbol: string): string {
    const [left, right] = [call.receiver!, call.args[0]!];
    const times = [left, right].filter((side) => isNode(side) && isPointInTime(this.dtypeOf(side)));
    const operands = [this.operand(left, right), this.operand(right, left)];
    if (times.length === 0 || ORDERINGS.has(call.name)) return operands.join(` ${symbol} `);
    // Dates are objects, which === compares by identity.
    if (call.name === "eq") return this.op("equal", ...operands);
    if (call.name === "ne") return `!${this.op("equal", ...operands)}`;
    return absent("Arquero has no durations.");
  }

  /** isoframe applies a function of values to each element of a list, and Arquero to the array. */
  refuseElementwise(call: Call): void {
    if (!(this.draft.hasLists || call.args.some(isList)) || TAKES_LISTS.test(call.name)) return;
    const items = call.receiver === undefined ? itemsOf(call).map(asColumn) : call.args;
    const operands = [call.receiver ?? null, ...items].flatMap((part): readonly Argument[] =>
      isCall(part, "when") ? part.args : [part],
    );
    const holdsLists = (part: Argument): boolean =>
      isList(part) ? call.name !== "isIn" : isNode(part) && isListDtype(this.dtypeOf(part));
    if (operands.some(holdsLists))
      absent("Arquero does not apply a function to each element of a list.");
  }

  write(expression: Argument | undefined, partner?: Argument): string {
    if (isList(expression)) return arrayOf(expression.map((item) => this.write(item, partner)));
    if (!isNode(expression)) return this.#loose(expression ?? null, partner);
    if (!isCall(expression)) return notCompared("a frame as an operand");
    const name = columnNameOf(expression);
    if (name !== undefined) return memberOf("d", name);
    if (expression.name === "lit") return this.#literal(expression, partner);
    this.refuseElementwise(expression);
    if (Object.hasOwn(OPERATORS, expression.name))
      return this.#operator(expression, OPERATORS[expression.name]!);
    return entryFor(this.#functions, expression.name)(expression, this);
  }

  /** As `write`, in brackets where an operator beside it needs them. */
  operand(expression: Argument | undefined, partner?: Argument): string {
    const code = this.write(expression, partner);
    return IS_PRIMARY.test(code) ? code : `(${code})`;
  }

  /** The whole table expression. */
  lambda(expression: Argument): string {
    return lambdaOf(this.write(expression));
  }
}

export function lambdaOf(body: string): string {
  const parameters = /\$\.value\d/.test(body) ? "d, $" : /\bd[.[]/.test(body) ? "d" : "";
  return `(${parameters}) => ${body.startsWith("{") ? `(${body})` : body}`;
}
