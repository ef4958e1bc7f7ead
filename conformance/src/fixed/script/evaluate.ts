/** Runs statements without `eval`, so that the suite works under a content security policy. */
import type { Backend } from "@isoframe/standard";
import * as isoframe from "@isoframe/standard";
import type { Statement } from "./compile.ts";
import type { Syntax } from "./syntax.ts";

/** `early` says that the error came from a statement before the last. */
export type Observed =
  { readonly value: unknown } | { readonly error: unknown; readonly early: boolean };

type Scope = ReadonlyMap<string, unknown>;
type Callable = (...args: unknown[]) => unknown;

function nameOf(node: Syntax): string {
  if (node.kind !== "name") throw new TypeError("The script has not been compiled.");
  return node.name;
}

function read(object: unknown, key: string): unknown {
  return (object as Record<string, unknown>)[key];
}

function evaluateCall([callee, ...args]: readonly Syntax[], scope: Scope): unknown {
  const receiver = callee!.kind === "member" ? evaluate(callee!.parts[0], scope) : undefined;
  const target = callee!.kind === "member" ? read(receiver, callee!.key) : evaluate(callee!, scope);
  return Reflect.apply(target as Callable, receiver, evaluateAll(args, scope));
}

function evaluateAll(nodes: readonly Syntax[], scope: Scope): unknown[] {
  return nodes.map((node) => evaluate(node, scope));
}

function evaluate(node: Syntax, scope: Scope): unknown {
  switch (node.kind) {
    case "name":
    case "parameter": {
      const name = nameOf(node);
      return scope.has(name) ? scope.get(name) : (read(isoframe, name) ?? read(globalThis, name));
    }
    case "value":
      // A copy, so that a backend which changes its input cannot spoil a later run.
      return node.value instanceof Date ? new Date(node.value) : node.value;
    case "member":
      return read(evaluate(node.parts[0], scope), node.key);
    case "call":
      return evaluateCall(node.parts, scope);
    case "new": {
      const [constructor, ...args] = evaluateAll(node.parts, scope);
      return Reflect.construct(constructor as Callable, args);
    }
    case "await":
      return evaluate(node.parts[0], scope);
    case "array":
      return evaluateAll(node.parts, scope);
    case "object":
      return Object.fromEntries(
        evaluateAll(node.parts, scope).map((value, at) => [node.keys[at], value]),
      );
    case "lambda": {
      const [body, ...parameters] = node.parts;
      return (...args: unknown[]) => {
        const bound = parameters.map((parameter, at) => [nameOf(parameter), args[at]] as const);
        return evaluate(body!, new Map([...scope, ...bound]));
      };
    }
  }
}

/** The value of the last statement, or the first error. */
export async function runStatements(
  statements: readonly Statement[],
  backend: Backend,
): Promise<Observed> {
  const scope = new Map<string, unknown>([["backend", backend]]);
  let value: unknown;
  for (const [at, { variable, expression }] of statements.entries()) {
    try {
      value = evaluate(expression, scope);
      if (expression.kind === "await") value = await value;
    } catch (error) {
      return { error, early: at < statements.length - 1 };
    }
    if (variable !== undefined) scope.set(variable, value);
  }
  return { value };
}
