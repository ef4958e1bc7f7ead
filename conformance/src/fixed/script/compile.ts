/** From recorded trees to statements. What is awaited or used twice gets a variable. */
import { type Note, notes, partsOf, type Syntax } from "./syntax.ts";

/** An `await` occurs only at the top of `expression`, and every parameter has become a name. */
export interface Statement {
  readonly variable?: string;
  readonly expression: Syntax;
}

/** A member stays with its call, which needs it for `this`. */
const SHAREABLE: ReadonlySet<Syntax["kind"]> = new Set(["call", "new", "await", "array", "object"]);

function countUses(roots: readonly Syntax[]): Map<Syntax, number> {
  const uses = new Map<Syntax, number>();
  const visit = (node: Syntax): void => {
    const earlier = uses.get(node) ?? 0;
    uses.set(node, earlier + 1);
    if (earlier === 0 || !SHAREABLE.has(node.kind)) partsOf(node).forEach(visit);
  };
  roots.forEach(visit);
  return uses;
}

function readsAny(node: Syntax, parameters: readonly Syntax[]): boolean {
  if (parameters.length === 0) return false;
  return parameters.includes(node) || partsOf(node).some((part) => readsAny(part, parameters));
}

/** The statements that evaluate the roots in order. The last one has the value of the last root. */
export function compile(roots: readonly Syntax[]): Statement[] {
  const uses = countUses(roots);
  const statements: Statement[] = [];
  const variables = new Map<Syntax, Syntax>();
  const taken = new Map<string, number>();

  const declare = (node: Syntax, stem: string): string => {
    const count = (taken.get(stem) ?? 0) + 1;
    const name = count === 1 ? stem : `${stem}${count}`;
    taken.set(stem, count);
    variables.set(node, { kind: "name", name });
    return name;
  };

  const rewrite = (node: Syntax, parameters: readonly Syntax[], isRoot = false): Syntax => {
    const variable = variables.get(node);
    if (variable !== undefined) return variable;
    if (!("parts" in node)) return node;
    const own = node.kind === "lambda" ? node.parts.slice(1) : [];
    for (const parameter of own) declare(parameter, "x");
    const parts = node.parts.map((part) => rewrite(part, [...parameters, ...own]));
    const expression = { ...node, parts } as Syntax;
    const stem = notes.get(node)?.variable;
    const isShared = uses.get(node)! > 1 && SHAREABLE.has(node.kind);
    const needsVariable = isShared || (!isRoot && (node.kind === "await" || stem !== undefined));
    if (!needsVariable || readsAny(node, parameters)) return expression;
    const name = declare(node, stem ?? (node.kind === "await" ? "result" : "shared"));
    statements.push({ variable: name, expression });
    return variables.get(node)!;
  };

  roots.forEach((root, at) => {
    const expression = rewrite(root, [], true);
    if (expression.kind !== "name" || at === roots.length - 1) statements.push({ expression });
  });
  return statements;
}

/** The notes on the input tables that the trees mention. */
export function tablesOf(roots: readonly Syntax[]): NonNullable<Note["table"]>[] {
  return [...countUses(roots).keys()].flatMap((node) => notes.get(node)?.table ?? []);
}
