/** Expressions as the library's `Expr`. */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  type Call,
  call as callOf,
  type Callback,
  isCallback,
  isList,
  isNode,
  type Node,
  partsOf,
} from "../../case/case.ts";
import { frameName, print } from "../../case/print.ts";
import {
  holds,
  isDatetime,
  isFloat,
  isInteger,
  isListDtype,
  isNested,
  isTemporal,
  listDepth,
} from "../../oracle/values/dtypes.ts";
import { absent, entryFor, notCompared, type Question } from "../phrasebook.ts";
import { asColumn, callsIn, columnNameOf, isCall, itemsOf } from "../program.ts";
import { exactly, typedLiteral } from "./building.ts";

export interface Draft {
  readonly question: Question;
  /** Whether the library is 0.25 or later. */
  readonly isRecent: boolean;
}

/** Where an expression is computed. */
export interface Place {
  readonly frame: Node;
  /** The frame's name, if the expression sees all of it at once. */
  readonly whole?: string | undefined;
  /** The calls whose callbacks it is within, from the outermost. */
  readonly within?: readonly { readonly list: Node; readonly callback: Callback }[];
}

/** The dtype that a constant takes beside a column, where the binding would give it another. */
function dtypeBeside(value: Argument, partner: Dtype | undefined): Dtype | undefined {
  if (partner !== undefined) {
    const isWhole = typeof value === "bigint" || Number.isInteger(value);
    if (value === null || (value instanceof Date && isDatetime(partner))) return partner;
    if (isWhole && isInteger(partner) && holds(partner, BigInt(value as number))) return partner;
    if (isNested(partner) && typeof value === "object" && !(value instanceof Date)) return partner;
    if (isWhole && isTemporal(partner)) return partner;
    if (isWhole && isInteger(partner) && holds("int64", BigInt(value as number))) return "int64";
    const isNumber = isWhole || typeof value === "number";
    const isTooLarge = Number.isFinite(value) && !Number.isFinite(Math.fround(value as number));
    if (isFloat(partner) && isNumber && !isTooLarge) return partner;
  }
  if (typeof value !== "bigint") return undefined;
  return holds("int64", value) ? "int64" : "uint64";
}

function makesList({ name, args }: Call): boolean {
  return name === "list" || (name === "lit" && isList(args[0]));
}

export type Write = (call: Call, writer: ExpressionWriter) => string;

/** How each function is written, by its name in the API. */
export type Functions = Readonly<Record<string, Write>>;

export interface Vocabulary {
  readonly functions: Functions;
  /** The names of those that work on one value at a time. */
  readonly elementwise: ReadonlySet<string>;
}

export class ExpressionWriter {
  readonly draft: Draft;
  readonly place: Place;
  readonly #vocabulary: Vocabulary;

  constructor(vocabulary: Vocabulary, draft: Draft, place: Place) {
    this.#vocabulary = vocabulary;
    this.draft = draft;
    this.place = place;
  }

  at(place: Place): ExpressionWriter {
    return new ExpressionWriter(this.#vocabulary, this.draft, place);
  }

  dtypeOf(expression: Argument): Dtype {
    const { frame, within = [] } = this.place;
    const mapped = within.reduceRight<Argument>(
      (body, { list, callback }) => callOf(list, "list.map", { ...callback, body: body as Node }),
      expression,
    );
    const dtype = this.draft.question.dtypeOf(mapped, frame);
    return within.reduce((outer) => (isListDtype(outer) ? outer.inner : outer), dtype);
  }

  /** A call of a method of `Expr`, or of one of its namespaces. */
  method(receiver: string, name: string, ...args: readonly string[]): string {
    this.draft.question.uses(`Expr.${name}`);
    return `${receiver}.${name}(${args.join(", ")})`;
  }

  /** A call of a function that the library exports. */
  exported(name: string, ...args: readonly string[]): string {
    this.draft.question.uses(`pl.${name}`);
    return `pl.${name}(${args.join(", ")})`;
  }

  /** The body of a list method's callback, for `lst.eval`. */
  element({ receiver, args: [callback] }: Call): string {
    if (!isCallback(callback)) return absent("nodejs-polars cannot mask a list by another.");
    const [own] = callback.parameters;
    const bound = [...partsOf(callback.body)].filter(isCallback).flatMap((f) => f.parameters);
    const names = [...partsOf(callback.body)].flatMap((part) =>
      isNode(part) && part.kind === "variable" && !bound.includes(part.name) ? part.name : [],
    );
    const readsColumn = callsIn(callback.body).some(({ name }) => name === "col");
    if (readsColumn || names.length === 0 || names.some((name) => name !== own))
      absent("The lst.eval of nodejs-polars computes from the element alone.");
    const within = [...(this.place.within ?? []), { list: receiver!, callback }];
    return this.at({ frame: this.place.frame, within }).write(callback.body);
  }

  #reachesIntoLists(call: Call): boolean {
    const { tables, program } = this.draft.question;
    if (!this.#vocabulary.elementwise.has(call.name)) return false;
    const hasLists = tables.flat().some(({ dtype }) => isNested(dtype));
    if (!hasLists && !callsIn(program).some(makesList)) return false;
    const depthOf = (operand: Argument | undefined): number =>
      isNode(operand) ? listDepth(this.dtypeOf(operand)) : 0;
    if (call.name === "when") return depthOf(call.args[0]) > 0;
    if (call.name === "otherwise") {
      const when = call.receiver as Call;
      const branches = [when.args[1], call.args[0]].filter(
        (side) => side !== null && !isList(side),
      );
      return this.#reachesIntoLists(when) || new Set(branches.map(depthOf)).size > 1;
    }
    const operands = call.receiver ? [call.receiver, ...call.args] : itemsOf(call).map(asColumn);
    const depths = (call.name === "isIn" ? [call.receiver] : operands).map(depthOf);
    const fillsWhole = call.name === "fillNull" || call.name === "coalesce";
    return fillsWhole ? new Set(depths).size > 1 : depths.some((depth) => depth > 0);
  }

  /** A column that is taken from a frame, and not named within an expression. */
  #ofFrame({ receiver, args: [name] }: Call): string {
    if (receiver?.kind !== "source") return notCompared("a column of a computed frame");
    if (this.place.whole === frameName(receiver.table)) return `pl.col(${print(name)})`;
    return `pl.lit(${frameName(receiver.table)}.getColumn(${print(name)})).explode()`;
  }

  #constant(value: Argument, partner: Argument | undefined): string {
    const isTyped = isNode(partner) && !(isCall(partner, "lit") && partner.args.length < 2);
    const dtype = dtypeBeside(value, isTyped ? this.dtypeOf(partner) : undefined);
    if (dtype !== undefined) return typedLiteral(exactly(value, dtype), dtype);
    return `pl.lit(${print(value)})`;
  }

  /** A constant takes the dtype of `partner`, as it does in the specification. */
  write(expression: Argument | undefined, partner?: Argument): string {
    if (!isNode(expression)) return this.#constant(expression ?? null, partner);
    if (expression.kind === "variable") return "pl.element()";
    if (!isCall(expression)) return notCompared("a frame as an operand");
    const name = columnNameOf(expression);
    if (name !== undefined) return `pl.col(${print(name)})`;
    if (expression.name === "col") return this.#ofFrame(expression);
    if (expression.name !== "lit") {
      const write = entryFor(this.#vocabulary.functions, expression.name);
      if (this.#reachesIntoLists(expression))
        absent("nodejs-polars does not apply a function of values to the elements of lists.");
      return write(expression, this);
    }
    const [value, dtype] = expression.args as [Argument, Dtype?];
    this.draft.question.uses("pl.lit");
    if (dtype === undefined) return this.#constant(value, partner);
    return typedLiteral(exactly(value, dtype), dtype);
  }

  /** As `write`, for a method that takes a plain number or boolean as a constant. */
  argument(expression: Argument | undefined, partner?: Argument): string {
    const isPlain = typeof expression === "number" || typeof expression === "boolean";
    const code = this.write(expression, partner);
    return isPlain && code === `pl.lit(${print(expression)})` ? print(expression) : code;
  }
}
