/** Expressions as SQL, within one query. */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  type Call,
  callExport,
  isCallback,
  isList,
  isNode,
  isOptions,
  type NestedValue,
  type Node,
} from "../../case/case.ts";
import { dayNumber } from "../../oracle/values/calendar.ts";
import { holds, isFloat, isInteger, isNested, isTemporal } from "../../oracle/values/dtypes.ts";
import { MILLISECONDS_PER_DAY } from "../literals.ts";
import { entryFor, notCompared } from "../phrasebook.ts";
import { columnNameOf, isCall, type SortKey } from "../program.ts";
import type { Query, Statement } from "./query.ts";
import { identifier, operand, text } from "./syntax.ts";
import { literal, requireNoZone } from "./values.ts";

export type Write = (call: Call, writer: ExpressionWriter) => string;
export type Functions = Readonly<Record<string, Write>>;

/** What the expressions of a script are written with. */
export interface Vocabulary {
  readonly statement: Statement;
  readonly functions: Functions;
  /** Whether there are lists or structs in the case. Without any, few dtypes need to be asked for. */
  readonly hasNested: boolean;
  readonly hasZones: boolean;
  queryOf(frame: Node): Query;
}

/** A parameter of a lambda. Outside the lambda, `standIn` has its dtype. */
export interface Parameter {
  readonly sql: string;
  readonly standIn: Argument;
}

/** Where an expression stands. */
export interface Place {
  readonly frame: Node;
  /** The terms that order the rows. */
  readonly order: readonly string[];
  /** What a function of many rows is here: an aggregate, a window, or not allowed within another. */
  readonly manyRows: "aggregate" | "window" | "nested";
  readonly partition?: readonly string[];
  readonly parameters?: ReadonlyMap<string, Parameter>;
  /** Written in place of a column's name. */
  readonly columns?: string;
}

const MILLISECONDS: Dtype = { kind: "datetime", unit: "ms" };

function withStandIns(argument: Argument, parameters: ReadonlyMap<string, Parameter>): Argument {
  const inner = (part: Argument): Argument => withStandIns(part, parameters);
  if (isList(argument)) return argument.map(inner);
  if (isOptions(argument))
    return Object.fromEntries(Object.entries(argument).map(([key, part]) => [key, inner(part)]));
  if (isCallback(argument)) {
    const outer = [...parameters].filter(([name]) => !argument.parameters.includes(name));
    return { ...argument, body: withStandIns(argument.body, new Map(outer)) as Node };
  }
  if (!isNode(argument) || argument.kind === "source") return argument;
  if (argument.kind === "variable") return parameters.get(argument.name)?.standIn ?? argument;
  const { receiver, args } = argument;
  return {
    ...argument,
    args: args.map(inner),
    ...(receiver && { receiver: inner(receiver) as Node }),
  };
}

function typed(value: Argument, dtype: Dtype): string {
  requireNoZone(dtype);
  if (!(value instanceof Date)) return literal(value as NestedValue, dtype);
  const days = value.getTime() / MILLISECONDS_PER_DAY;
  if (dtype === "date" && Number.isInteger(days)) return literal(days, dtype);
  return literal(BigInt(value.getTime()), MILLISECONDS);
}

/** An integer takes the type of the operand beside it, as in the specification. Others are cast. */
function beside(value: Argument, dtype: Dtype): string {
  if (value === null) return "NULL";
  if (typeof value === "string") return text(value);
  if (typeof value === "boolean") return String(value);
  if (typeof value === "object" || isTemporal(dtype)) return typed(value, dtype);
  const isWhole = (typeof value === "bigint" || Number.isInteger(value)) && !Object.is(value, -0);
  if (isWhole && isInteger(dtype) && holds(dtype, BigInt(value))) return String(BigInt(value));
  if (isWhole && Math.abs(Number(value)) < 2 ** 24) return String(value);
  const overflows = Number.isFinite(value) && !Number.isFinite(Math.fround(Number(value)));
  if (isFloat(dtype)) return literal(value, overflows ? "float64" : dtype);
  return typeof value === "bigint" ? String(value) : literal(value, "float64");
}

/** A value, or a `lit` that has no dtype of its own. */
function looseValueOf(expression: Argument): Argument | undefined {
  if (!isNode(expression)) return expression;
  return isCall(expression, "lit") && expression.args.length < 2 ? expression.args[0] : undefined;
}

export class ExpressionWriter {
  readonly vocabulary: Vocabulary;
  readonly place: Place;

  constructor(vocabulary: Vocabulary, place: Place) {
    this.vocabulary = vocabulary;
    this.place = place;
  }

  at(change: Partial<Place>): ExpressionWriter {
    return new ExpressionWriter(this.vocabulary, { ...this.place, ...change });
  }

  uses(call: string): void {
    this.vocabulary.statement.uses(call);
  }

  /** The expression in a form that means the same outside the lambdas around it. */
  closed(expression: Argument): Argument {
    const { parameters } = this.place;
    const node = isNode(expression) ? expression : callExport("lit", expression);
    return parameters === undefined ? node : withStandIns(node, parameters);
  }

  dtypeOf(expression: Argument): Dtype {
    return this.vocabulary.statement.question.dtypeOf(this.closed(expression), this.place.frame);
  }

  call(name: string, ...args: readonly string[]): string {
    this.uses(name);
    return `${name}(${args.join(", ")})`;
  }

  /** `partners` are the operands that a value without a dtype stands beside. */
  write(expression: Argument | undefined, ...partners: readonly Argument[]): string {
    const value = looseValueOf(expression ?? null);
    if (value !== undefined) {
      const partner = partners.find((each) => looseValueOf(each) === undefined);
      if (partner === undefined) return value === null ? "NULL" : typed(value, this.dtypeOf(value));
      const dtype = this.dtypeOf(partner);
      if ((isList(value) || isOptions(value)) && !isNested(dtype)) notCompared("this constant");
      return beside(value, dtype);
    }
    const node = expression as Node;
    if (node.kind === "variable") return this.place.parameters!.get(node.name)!.sql;
    if (!isCall(node)) return notCompared("a frame as an operand");
    const name = columnNameOf(node);
    if (name !== undefined) return this.place.columns ?? identifier(name);
    if (node.name === "lit") return typed(node.args[0]!, node.args[1] as Dtype);
    if (node.name === "date")
      return literal(dayNumber(...(node.args as [number, number, number])), "date");
    return entryFor(this.vocabulary.functions, node.name)(node, this);
  }

  /** As `write`, in brackets where an operator beside it needs them. */
  operand(expression: Argument | undefined, ...partners: readonly Argument[]): string {
    return operand(this.write(expression, ...partners));
  }

  /** Nulls go last unless a term says otherwise, in either direction. */
  terms(keys: readonly SortKey[]): string[] {
    return keys.map(
      ({ expression, descending, nullsFirst }) =>
        `${this.write(expression)}${descending ? " DESC" : ""}${nullsFirst ? " NULLS FIRST" : ""}`,
    );
  }
}
