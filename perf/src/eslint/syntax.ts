/** Questions about the syntax tree, and edits to it, that several rules share. */
import type { Rule, Scope, SourceCode } from "eslint";

export type NodeOf<Type extends string> = Extract<Rule.Node, { type: Type }>;

/** Any node. ESLint's own types give a parent only to the node that a listener receives. */
export interface Node {
  readonly type: string;
}

const WRAPPERS = [
  "TSNonNullExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "ChainExpression",
];
const TIGHT = [
  "Identifier",
  "CallExpression",
  "MemberExpression",
  "ThisExpression",
  "TSNonNullExpression",
];
const FUNCTIONS = ["ArrowFunctionExpression", "FunctionExpression", "FunctionDeclaration"];

export function is<Type extends Rule.Node["type"]>(
  node: Node | null | undefined,
  ...types: Type[]
): node is NodeOf<Type> {
  return types.includes(node?.type as Type);
}

export function asNode(node: Node): Rule.Node {
  return node as Rule.Node;
}

export function parentOf(node: Node): Node | undefined {
  return asNode(node).parent ?? undefined;
}

/** The node within whatever only changes its type. */
export function unwrapped(node: Node): Node {
  return WRAPPERS.includes(node.type)
    ? unwrapped((node as Node & { expression: Node }).expression)
    : node;
}

/** The node with whatever only changes its type. */
export function wrapped(node: Node): Node {
  const parent = parentOf(node);
  return parent !== undefined && WRAPPERS.includes(parent.type) ? wrapped(parent) : node;
}

export interface MethodCall {
  readonly node: NodeOf<"CallExpression">;
  readonly receiver: Node;
  readonly name: string;
  readonly property: Node;
}

export function methodCall(node: Node | undefined): MethodCall | undefined {
  if (!is(node, "CallExpression") || !is(node.callee, "MemberExpression")) return undefined;
  const { object, property, computed } = node.callee;
  if (computed || !is(property, "Identifier")) return undefined;
  return { node, receiver: object, name: property.name, property };
}

/** The call of a method on this node. */
export function callOn(node: Node): MethodCall | undefined {
  const receiver = wrapped(node);
  const member = parentOf(receiver);
  const call = member && methodCall(parentOf(member));
  return call?.receiver === receiver ? call : undefined;
}

/** The method call that has this node among its arguments. */
export function callTaking(node: Node | undefined): MethodCall | undefined {
  const call = node && methodCall(parentOf(node));
  return call?.node.arguments.includes(node as never) ? call : undefined;
}

/** The object of a member access, or of a call to one. */
export function linkBefore(node: Node): Node | undefined {
  const inner = unwrapped(node);
  const member = is(inner, "CallExpression") ? inner.callee : inner;
  return is(member, "MemberExpression") ? member.object : undefined;
}

export function isFunction(node: Node): boolean {
  return FUNCTIONS.includes(node.type);
}

/** The function that returns this node. */
export function functionReturning(node: Node): Node | undefined {
  let outer = parentOf(node);
  if (is(outer, "ArrowFunctionExpression")) return outer.body === node ? outer : undefined;
  if (!is(outer, "ReturnStatement")) return undefined;
  while (outer !== undefined && !isFunction(outer)) outer = parentOf(outer);
  return outer;
}

export function isTestOf(node: Node): boolean {
  const parent = parentOf(node);
  return (
    is(
      parent,
      "IfStatement",
      "WhileStatement",
      "DoWhileStatement",
      "ForStatement",
      "ConditionalExpression",
    ) && parent.test === node
  );
}

export function canAwait(node: Node): boolean {
  const parent = parentOf(node);
  if (parent === undefined) return is(node, "Program") && node.sourceType === "module";
  if (is(parent, "ArrowFunctionExpression", "FunctionExpression", "FunctionDeclaration"))
    return parent.async === true && parent.body === node;
  return (
    !["PropertyDefinition", "StaticBlock", "TSModuleBlock"].includes(parent.type) &&
    canAwait(parent)
  );
}

/** The node's text, ready to be followed by a dot. */
export function asReceiver(source: SourceCode, node: Node): string {
  const text = source.getText(asNode(node));
  return TIGHT.includes(node.type) ? text : `(${text})`;
}

/** `await text`, to stand where `node` is. */
export function awaited(node: Node, text: string): string {
  const parent = parentOf(wrapped(node));
  const isLoose = !is(
    parent,
    "MemberExpression",
    "UnaryExpression",
    "BinaryExpression",
    "LogicalExpression",
  );
  return isLoose && wrapped(node).type !== "TSNonNullExpression"
    ? `await ${text}`
    : `(await ${text})`;
}

export function variableOf(
  source: SourceCode,
  identifier: NodeOf<"Identifier">,
): Scope.Variable | undefined {
  for (let scope: Scope.Scope | null = source.getScope(identifier); scope; scope = scope.upper) {
    const variable = scope.set.get(identifier.name);
    if (variable !== undefined) return variable;
  }
  return undefined;
}

/** Every use of the constant that this node initialises, if there is one and no other module can see it. */
export function usesOfConstant(source: SourceCode, node: Node): Node[] | undefined {
  const declarator = parentOf(node);
  if (!is(declarator, "VariableDeclarator") || !is(declarator.id, "Identifier")) return undefined;
  if (is(parentOf(declarator.parent), "ExportNamedDeclaration")) return undefined;
  const references =
    variableOf(source, declarator.id)?.references.filter(({ init }) => !init) ?? [];
  return references.some((each) => each.isWrite())
    ? undefined
    : references.map(({ identifier }) => identifier);
}
