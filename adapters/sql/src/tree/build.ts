/** Makes nodes. */
import type {
  ColumnNode,
  FromNode,
  Hole,
  Item,
  NameNode,
  Node,
  Operator,
  QueryNode,
  SelectNode,
  Sql,
  TableNode,
} from "./nodes.ts";

/** Freezes a new node, with its lists. */
export function node<const Made extends Node>(made: Made): Made {
  for (const member of Object.values(made)) if (Array.isArray(member)) Object.freeze(member);
  return Object.freeze(made);
}

export function column(name: string, table?: string): ColumnNode {
  return node({ kind: "column", name, table });
}

export function named(name: string): NameNode {
  return node({ kind: "name", name });
}

/** A whole number that is not negative, or a constant as its dialect spells it. */
export function constant(spelling: string | number | bigint): Sql {
  return node({ kind: "literal", spelling: String(spelling) });
}

export const TRUE = constant("TRUE");
export const FALSE = constant("FALSE");

export function call(name: string, ...args: Sql[]): Sql {
  return node({ kind: "call", name, args });
}

export function infix(left: Sql, operator: Operator, right: Sql): Sql {
  return node({ kind: "operator", operator, operands: [left, right] });
}

export function prefix(operator: "NOT" | "-", operand: Sql): Sql {
  return node({ kind: "operator", operator, operands: [operand] });
}

/** The operands, of which there is at least one, with the operator between each two. */
export function chain(operator: Operator, operands: readonly Sql[]): Sql {
  if (operands.length === 1) return operands[0]!;
  return node({ kind: "operator", operator, operands: [...operands] });
}

export function when(condition: Sql, value: Sql, otherwise: Sql): Sql {
  return node({ kind: "case", condition, value, otherwise });
}

export function castTo(operand: Sql, type: string): Sql {
  return node({ kind: "cast", operand, type });
}

export function lambda(parameters: readonly NameNode[], body: Sql): Sql {
  return node({ kind: "lambda", parameters: parameters.map(({ name }) => name), body });
}

/** A list stands for its nodes with commas between. A string is syntax, and never a user's text. */
type Filling = Sql | readonly Sql[] | string | number | bigint;

const OPENS = /(?:[(,[]|:=|\b(?:WHEN|THEN|ELSE)) ?$/;
const CLOSES = /^ ?(?:[),\]]|(?:WHEN|THEN|ELSE|END|AS)\b)/;

const oneLine = new WeakMap<readonly string[], readonly string[]>();

/** A template may be laid out over several lines of source. */
function onOneLine(source: readonly string[]): readonly string[] {
  if (!oneLine.has(source))
    oneLine.set(
      source,
      source.map((part) => part.replace(/\n */g, " ")),
    );
  return oneLine.get(source)!;
}

function template(
  syntax: readonly string[],
  fillings: readonly Filling[],
  isOperation: boolean,
): Sql {
  const parts = [syntax[0]!];
  const holes: Hole[] = [];
  fillings.forEach((filling, at) => {
    const after = syntax[at + 1]!;
    if (typeof filling === "object") {
      const nodes = "kind" in filling ? [filling] : filling;
      const isEnclosed = !("kind" in filling) || (OPENS.test(syntax[at]!) && CLOSES.test(after));
      nodes.forEach((one, place) => {
        holes.push(Object.freeze({ node: one, isEnclosed }));
        parts.push(place < nodes.length - 1 ? ", " : "");
      });
    } else parts[parts.length - 1] += String(filling);
    parts[parts.length - 1] += after;
  });
  const hasBranches = syntax.some((part) => part.includes("CASE "));
  return node({ kind: "template", parts, holes, isOperation, hasBranches });
}

/** Syntax that never gets brackets: a call, a CASE, or a piece of a larger template. */
export function sql(syntax: TemplateStringsArray, ...fillings: Filling[]): Sql {
  return template(onOneLine(syntax), fillings, false);
}

/** Syntax with an operator at its top, which gets brackets as needed. AND, OR and NOT are nodes. */
export function operation(syntax: TemplateStringsArray, ...fillings: Filling[]): Sql {
  return template(onOneLine(syntax), fillings, true);
}

/** The nodes with this syntax between each two. */
export function joined(nodes: readonly Sql[], separator: string): Sql {
  return template(
    ["", ...nodes.map((_, at) => (at < nodes.length - 1 ? separator : ""))],
    nodes,
    false,
  );
}

export const isNull = (value: Sql): Sql => operation`${value} IS NULL`;
export const isNotNull = (value: Sql): Sql => operation`${value} IS NOT NULL`;

export function item(value: Sql, alias: string): Item {
  return Object.freeze({ value, alias });
}

/** The items that pass these columns on. */
export function passed(names: readonly string[], table?: string): Item[] {
  return names.map((name) => item(column(name, table), name));
}

export function select(
  items: readonly Item[],
  from: FromNode | undefined,
  clauses: Partial<Omit<SelectNode, "kind" | "items" | "from">> = {},
): SelectNode {
  const plain = { shape: "rowwise", where: [], groupBy: [], orderBy: [] } as const;
  return node({ kind: "select", ...plain, ...clauses, items, from });
}

export function subquery(query: QueryNode, alias: string): FromNode {
  return node({ kind: "subquery", query, alias });
}

export function table(spelling: string, name: string): TableNode {
  return node({ kind: "table", spelling, name });
}
