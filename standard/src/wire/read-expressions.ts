/**
 * The table of expressions. An entry's shape is checked once. Its dtypes depend on the columns and
 * variables around it, so it is checked again, and made into a tree of its own, at each use.
 */
import type { Dtype } from "../dtypes/dtype.ts";
import { DTypeError, LimitError, ValueError } from "../basics/errors.ts";
import { type CallName, elementwiseDefinitions } from "../plan/all-definitions.ts";
import type { Operands } from "../plan/definitions/definition.ts";
import { allowsCall } from "../plan/definitions/operands.ts";
import type { ColumnReference, Expression, Literal } from "../plan/expression.ts";
import { type Budget, MAX_HEIGHT, MAX_TOTAL_HEIGHT } from "./budget.ts";
import { type DtypeReader, showDtype } from "./dtype-table.ts";
import { readOptions } from "./options.ts";
import {
  type Members,
  readArray,
  readChoice,
  readInteger,
  readKey,
  readObject,
  readReference,
  readString,
  readTable,
} from "./shapes.ts";
import { readValue } from "./values.ts";

interface CallEntry {
  readonly kind: "call";
  readonly fn: CallName;
  readonly dtype: Dtype;
  readonly options: unknown;
}

/** Its `parts` are the values of the locals, and then the body. */
interface LambdaEntry {
  readonly kind: "lambda";
  readonly parameters: readonly number[];
  readonly locals: readonly number[];
}

type Head =
  | CallEntry
  | LambdaEntry
  | Literal
  | { readonly kind: "column"; readonly name: string }
  | { readonly kind: "variable"; readonly id: number };

interface Entry<Of extends Head = Head> {
  readonly head: Of;
  readonly parts: readonly Entry[];
  /** No more than the length of its text, were each of its parts written out in it. */
  readonly size: number;
  /** Down to the nearest lambdas, and down to the bottom. */
  readonly height: number;
  readonly totalHeight: number;
}

interface Scope {
  column(name: string): ColumnReference;
  readonly variables: Map<number, Dtype>;
}

/** Less than the text of the shortest entry. */
const ENTRY_SIZE = 16;

function readId(value: unknown): number {
  return readInteger("the id of a variable", value, 0, 2 ** 31 - 1);
}

function measured(head: Head, parts: readonly Entry[] = [], payload: unknown = 0): Entry {
  let size = ENTRY_SIZE + JSON.stringify(payload).length;
  let [height, totalHeight] = [1, 1];
  for (const part of parts) {
    size += part.size;
    if (head.kind !== "lambda") height = Math.max(height, part.height + 1);
    totalHeight = Math.max(totalHeight, part.totalHeight + 1);
  }
  if (height <= MAX_HEIGHT && totalHeight <= MAX_TOTAL_HEIGHT)
    return { head, parts, size, height, totalHeight };
  throw new LimitError(
    `an expression may be ${MAX_HEIGHT} high, or ${MAX_TOTAL_HEIGHT} with its lambdas, and this one is higher.`,
    "Compute its inner parts in steps of their own.",
  );
}

/** Options are scalars or arrays of them, which makes it safe to measure them as text. */
function shallowOptions(options: unknown): unknown {
  if (options === undefined) return 0;
  const values = Object.values(readObject("options", options));
  if (values.flat().every((value) => value === null || typeof value !== "object")) return values;
  throw new ValueError("an option must be a plain value, or an array of them.");
}

export class ExpressionReader {
  readonly #dtypes: DtypeReader;
  readonly #budget: Budget;
  readonly #definitions = elementwiseDefinitions();
  readonly #table: readonly Entry[];

  constructor(table: unknown, dtypes: DtypeReader, budget: Budget) {
    this.#dtypes = dtypes;
    this.#budget = budget;
    this.#table = readTable<Entry>("expressions", table, (entry, earlier) =>
      this.#readEntry(entry, earlier),
    );
  }

  /** The expression at this index, over the columns that `column` finds. */
  read(reference: unknown, column: Scope["column"]): Expression {
    const entry = readReference("an expression", reference, this.#table);
    this.#budget.spend("expressions", entry.size);
    return this.#build(entry, { column, variables: new Map() });
  }

  #readEntry(entry: Members, earlier: readonly Entry[]): Entry {
    const kinds = ["column", "literal", "call", "lambda", "variable"] as const;
    const kind = readChoice("kind", entry.kind, kinds);
    const members = (...names: string[]): Members => readObject(kind, entry, ["kind", ...names]);
    const part = (reference: unknown): Entry => readReference("an operand", reference, earlier);
    switch (kind) {
      case "column":
        return measured({ kind, name: readString("name", members("name").name) }, [], entry.name);
      case "variable":
        return measured({ kind, id: readId(members("id").id) });
      case "literal": {
        const dtype = this.#dtypes.read(members("dtype", "value").dtype);
        return measured({ kind, dtype, value: readValue(entry.value, dtype) }, [], entry.value);
      }
      case "call": {
        const { args, options } = members("fn", "dtype", "args", "options");
        const fn = readKey("the function", entry.fn, this.#definitions);
        const { operands } = this.#definitions[fn];
        const arity = operands === "many" ? undefined : operands.length;
        const parts = readArray(`the args of ${fn}`, args, arity, arity).map(part);
        const dtype = this.#dtypes.read(entry.dtype);
        return measured({ kind, fn, dtype, options }, parts, shallowOptions(options));
      }
      case "lambda": {
        const { body } = members("parameters", "locals", "body");
        const parameters = readArray("parameters", entry.parameters, 1).map(readId);
        const locals = readArray("locals", entry.locals).map((local) =>
          readObject("a local", local, ["id", "value"]),
        );
        return measured({ kind, parameters, locals: locals.map(({ id }) => readId(id)) }, [
          ...locals.map(({ value }) => part(value)),
          part(body),
        ]);
      }
    }
  }

  #build({ head, parts }: Entry, scope: Scope): Expression {
    const expression = this.#buildHead(head, parts, scope);
    this.#dtypes.payFor(expression.dtype);
    return expression;
  }

  #buildHead(head: Head, parts: readonly Entry[], scope: Scope): Expression {
    switch (head.kind) {
      case "column":
        return scope.column(head.name);
      case "literal":
        return { ...head };
      case "variable": {
        const { id } = head;
        const dtype = scope.variables.get(id);
        if (dtype === undefined) throw new ValueError(`variable ${id} is not in scope.`);
        return { kind: "call", fn: "variable", dtype, args: [], options: { id } };
      }
      case "lambda":
        throw new ValueError("a lambda stands where a value is needed.");
      case "call":
        return this.#buildCall(head, parts, scope);
    }
  }

  #buildCall(head: CallEntry, parts: readonly Entry[], scope: Scope): Expression {
    const { fn, dtype } = head;
    const definition = this.#definitions[fn];
    const values = parts.slice(0, definition.lambdas?.from);
    const args = values.map((part) => this.#build(part, scope));
    const operands = (): readonly Dtype[] => args.map((arg) => arg.dtype);
    const mismatch = (): DTypeError => {
      const given = args.slice(0, 8).map((arg) => showDtype(arg.dtype));
      return new DTypeError(`${fn} cannot make ${showDtype(dtype)} from (${given.join(", ")}).`);
    };
    for (const { head: lambda, parts: inside } of parts.slice(values.length)) {
      const parameters = definition.lambdas!.parameters(operands() as Operands);
      if (parameters === undefined) throw mismatch();
      if (lambda.kind !== "lambda" || lambda.parameters.length !== parameters.length)
        throw new ValueError(`${fn} needs a lambda of ${parameters.length} parameters.`);
      args.push(this.#buildLambda(lambda, inside, parameters, scope));
    }
    const options = readOptions(fn, head.options, args[0]?.dtype ?? dtype);
    if (!allowsCall(definition, operands(), dtype, options)) throw mismatch();
    return { kind: "call", fn, dtype, args, options } as Expression;
  }

  #buildLambda(
    { parameters, locals }: LambdaEntry,
    parts: readonly Entry[],
    dtypes: readonly Dtype[],
    scope: Scope,
  ): Expression {
    const { variables } = scope;
    const bind = (id: number, dtype: Dtype): void => {
      if (variables.has(id)) throw new ValueError(`variable ${id} is bound within its own scope.`);
      variables.set(id, dtype);
    };
    parameters.forEach((id, at) => bind(id, dtypes[at]!));
    const args = parts.map((part, at) => {
      const value = this.#build(part, scope);
      if (at < locals.length) bind(locals[at]!, value.dtype);
      return value;
    });
    for (const id of [...parameters, ...locals]) variables.delete(id);
    const { dtype } = args.at(-1)!;
    return { kind: "call", fn: "lambda", dtype, args, options: { parameters, locals } };
  }
}
