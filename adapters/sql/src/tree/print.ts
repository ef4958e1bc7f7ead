/** The one place where a tree becomes text. */
import type {
  CteNode,
  Item,
  JoinNode,
  Node,
  NodeOf,
  Operator,
  OperatorNode,
  SelectNode,
  Sql,
} from "./nodes.ts";

/** How a dialect spells what the SQL standard leaves open. What it lacks is never printed. */
export interface Syntax {
  identifier(name: string): string;
  /** The clause that ends a SELECT which no filter may be moved into. */
  readonly fence?: string;
  /** What stands after the AS of a common table expression, to say how often it is computed. */
  readonly evaluations?: Readonly<Record<NonNullable<CteNode["evaluation"]>, string>>;
  readonly semiJoins?: Readonly<Record<"semi" | "anti", string>>;
  /** What stands before the body of a lambda with these quoted parameters. */
  readonly lambdaHead?: (parameters: readonly string[]) => string;
}

const JOINS = { inner: "JOIN", left: "LEFT JOIN", outer: "FULL JOIN", cross: "CROSS JOIN" };

const COMPARISON = 4;
const SIGN = 7;
const PRECEDENCE: Readonly<Record<Operator, number>> = {
  OR: 1,
  AND: 2,
  NOT: 3,
  "=": COMPARISON,
  "<>": COMPARISON,
  "<": COMPARISON,
  "<=": COMPARISON,
  ">": COMPARISON,
  ">=": COMPARISON,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
};

function precedenceOf(value: Sql): number {
  // Whatever its operator is, it is taken to bind tighter only than those of logic.
  if (value.kind === "template" && value.isOperation) return COMPARISON;
  if (value.kind !== "operator") return Infinity;
  return value.operator === "-" && value.operands.length === 1 ? SIGN : PRECEDENCE[value.operator];
}

const clause = (keyword: string, content: string): string[] =>
  content === "" ? [] : [`${keyword} ${content}`];

type Printers = { readonly [Kind in Node["kind"]]: (node: NodeOf<Kind>) => string };

export function printerFor(syntax: Syntax): (node: Node) => string {
  const print = (node: Node): string => (printers[node.kind] as (node: Node) => string)(node);
  const list = (nodes: readonly Node[]): string => nodes.map(print).join(", ");
  const quote = (name: string): string => syntax.identifier(name);
  /** With brackets, unless it binds at least this tightly. */
  const operand = (value: Sql, least: number): string =>
    precedenceOf(value) < least ? `(${print(value)})` : print(value);

  function operator(node: OperatorNode): string {
    const own = precedenceOf(node);
    if (node.operands.length === 1)
      return `${node.operator === "NOT" ? "NOT " : "- "}${operand(node.operands[0]!, own + 1)}`;
    const isLogic = own < PRECEDENCE.NOT;
    const mayChain = (at: number): boolean => isLogic || (at === 0 && own !== COMPARISON);
    return node.operands
      .map((one, at) => operand(one, mayChain(at) ? own : own + 1))
      .join(` ${node.operator} `);
  }

  function conjunction(conditions: readonly Sql[]): string {
    const least = conditions.length === 1 ? 0 : PRECEDENCE.AND;
    return conditions.map((condition) => operand(condition, least)).join(" AND ");
  }

  function item({ value, alias }: Item): string {
    const isOwnName = value.kind === "column" && value.name === alias;
    return isOwnName ? print(value) : `${print(value)} AS ${quote(alias)}`;
  }

  function clauses(node: SelectNode): string[] {
    const { items, from, where, groupBy, orderBy, range, isFenced } = node;
    return [
      `SELECT ${items.map(item).join(", ")}`,
      ...clause("FROM", from ? print(from) : ""),
      ...clause("WHERE", conjunction(where)),
      ...clause("GROUP BY", list(groupBy)),
      ...clause("ORDER BY", list(orderBy)),
      ...clause("LIMIT", String(range?.limit ?? "")),
      ...clause("OFFSET", String(range?.offset || "")),
      ...(isFenced && syntax.fence ? [syntax.fence] : []),
    ];
  }

  function join({ how, left, right, on }: JoinNode): string {
    const keyword = how === "semi" || how === "anti" ? syntax.semiJoins![how] : JOINS[how];
    return [print(left), keyword, print(right), ...clause("ON", conjunction(on))].join(" ");
  }

  const printers: Printers = {
    column: ({ name, table }) =>
      table === undefined ? quote(name) : `${quote(table)}.${quote(name)}`,
    name: ({ name }) => quote(name),
    literal: ({ spelling }) => spelling,
    call: ({ name, args }) => `${name}(${list(args)})`,
    operator,
    case: ({ condition, value, otherwise }) =>
      `CASE WHEN ${print(condition)} THEN ${print(value)} ELSE ${print(otherwise)} END`,
    cast: (node) => `CAST(${print(node.operand)} AS ${node.type})`,
    lambda: ({ parameters, body }) => `${syntax.lambdaHead!(parameters.map(quote))} ${print(body)}`,
    // The direction and the place of nulls are spelled out, because their defaults can be settings.
    sort: ({ value, descending, nullsFirst }) =>
      `${print(value)} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`,
    window({ call, partitionBy, orderBy, frame }) {
      const parts = [
        ...clause("PARTITION BY", list(partitionBy)),
        ...clause("ORDER BY", list(orderBy)),
      ];
      return `${print(call)} OVER (${(frame ? [...parts, frame] : parts).join(" ")})`;
    },
    template: ({ parts, holes }) =>
      holes.reduce(
        (text, { node, isEnclosed }, at) =>
          text + operand(node, isEnclosed ? 0 : Infinity) + parts[at + 1]!,
        parts[0]!,
      ),
    scalar: ({ query }) => `(${print(query)})`,
    reference: ({ name, alias }) =>
      alias === undefined ? quote(name) : `${quote(name)} AS ${quote(alias)}`,
    table: ({ spelling }) => spelling,
    subquery: ({ query, alias }) => `(${print(query)}) AS ${quote(alias)}`,
    join,
    select: (node) => clauses(node).join(" "),
    union: ({ branches }) => branches.map(print).join(" UNION ALL "),
    cte({ name, query, evaluation }) {
      const hint = evaluation && syntax.evaluations?.[evaluation];
      return `${quote(name)} AS ${hint ? `${hint} ` : ""}(${print(query)})`;
    },
    statement({ ctes, body }) {
      const head = ctes.length === 0 ? [] : [`WITH\n  ${ctes.map(print).join(",\n  ")}`];
      return [...head, ...clauses(body)].join("\n");
    },
  };
  return print;
}
