/**
 * A fixed test is written as ordinary calls on stand-ins, which record them as a tree. The same
 * tree is both run and printed, so a reproduction cannot differ from what failed.
 */
import type { Dtype } from "@isoframe/standard";
import type { TableData } from "@isoframe/standard/data/column-data";

export type Syntax =
  /** `backend`, an export of isoframe, a JS global, or a variable of the script. */
  | { readonly kind: "name"; readonly name: string }
  /** A primitive, a `Date` or a dtype. */
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "parameter" }
  | { readonly kind: "member"; readonly key: string; readonly parts: readonly [Syntax] }
  /** The parts are the callee and then the arguments. */
  | { readonly kind: "call" | "new"; readonly parts: readonly Syntax[] }
  | { readonly kind: "await"; readonly parts: readonly [Syntax] }
  | { readonly kind: "array"; readonly parts: readonly Syntax[] }
  | { readonly kind: "object"; readonly keys: readonly string[]; readonly parts: readonly Syntax[] }
  /** The parts are the body and then the parameters. */
  | { readonly kind: "lambda"; readonly parts: readonly Syntax[] };

/** What is known about a node beyond its meaning. */
export interface Note {
  /** The name to give it if it needs a variable. */
  readonly variable?: string;
  /** For an input table. */
  readonly table?: {
    readonly rows: number;
    readonly dtypes: readonly Dtype[];
    readonly data: () => TableData;
  };
}

/** An array or object that is mentioned twice is one node, and so one variable. */
const recorded = new WeakMap<object, Syntax>();
export const notes = new WeakMap<Syntax, Note>();

export function partsOf(node: Syntax): readonly Syntax[] {
  return "parts" in node ? node.parts : [];
}

/** A value of any type, on which each property read, call and `new` gives another stand-in. */
export function standIn<Type>(node: Syntax): Type {
  const applied = (kind: "call" | "new", args: readonly unknown[]): object =>
    standIn({ kind, parts: [node, ...args.map(syntaxOf)] });
  const proxy = new Proxy(function () {}, {
    get(_, key) {
      if (typeof key === "string") return standIn({ kind: "member", key, parts: [node] });
      throw new TypeError(
        "A stand-in has no value yet: it cannot be spread or given to an operator.",
      );
    },
    apply: (_, _receiver, args: unknown[]) => applied("call", args),
    construct: (_, args: unknown[]) => applied("new", args),
  });
  recorded.set(proxy, node);
  return proxy as Type;
}

function lambdaOf(callback: (...parameters: unknown[]) => unknown): Syntax {
  const parameters = Array.from({ length: callback.length }, (): Syntax => ({ kind: "parameter" }));
  return { kind: "lambda", parts: [syntaxOf(callback(...parameters.map(standIn))), ...parameters] };
}

function isDtypeObject(value: object): boolean {
  return (
    "unit" in value && "kind" in value && ["datetime", "duration"].includes(value.kind as string)
  );
}

function syntaxOfObject(value: object): Syntax {
  if (typeof value === "function") return lambdaOf(value as () => unknown);
  if (value instanceof Date || isDtypeObject(value)) return { kind: "value", value };
  if (Array.isArray(value)) return { kind: "array", parts: value.map(syntaxOf) };
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) {
    const name = (value as Set<unknown>)[Symbol.toStringTag];
    return { kind: "new", parts: [{ kind: "name", name }, syntaxOf([...(value as Set<unknown>)])] };
  }
  return { kind: "object", keys: Object.keys(value), parts: Object.values(value).map(syntaxOf) };
}

/** The tree of a stand-in, of plain data, or of a callback, which is called once with stand-ins. */
export function syntaxOf(value: unknown): Syntax {
  if (Object(value) !== value) return { kind: "value", value };
  const node = recorded.get(value as object) ?? syntaxOfObject(value as object);
  recorded.set(value as object, node);
  return node;
}
