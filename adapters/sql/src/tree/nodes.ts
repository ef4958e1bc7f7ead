/** A statement as frozen plain nodes. Names are as the user spells them: only printing quotes them. */

export interface ColumnNode {
  readonly kind: "column";
  readonly name: string;
  readonly table?: string | undefined;
}

/** An identifier that is no column: a lambda's parameter, or a struct's field. */
export interface NameNode {
  readonly kind: "name";
  readonly name: string;
}

/** A constant, as its dialect spells it. */
export interface LiteralNode {
  readonly kind: "literal";
  readonly spelling: string;
}

export interface CallNode {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Sql[];
}

export type Comparator = "=" | "<>" | "<" | "<=" | ">" | ">=";
export type Operator = Comparator | "OR" | "AND" | "NOT" | "+" | "-" | "*" | "/" | "%";

/** It stands before a single operand, and otherwise between each two. */
export interface OperatorNode {
  readonly kind: "operator";
  readonly operator: Operator;
  readonly operands: readonly Sql[];
}

export interface CaseNode {
  readonly kind: "case";
  readonly condition: Sql;
  readonly value: Sql;
  readonly otherwise: Sql;
}

export interface CastNode {
  readonly kind: "cast";
  readonly operand: Sql;
  readonly type: string;
}

export interface LambdaNode {
  readonly kind: "lambda";
  readonly parameters: readonly string[];
  readonly body: Sql;
}

/** One term of an ORDER BY. */
export interface SortNode {
  readonly kind: "sort";
  readonly value: Sql;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface WindowNode {
  readonly kind: "window";
  readonly call: Sql;
  readonly partitionBy: readonly Sql[];
  readonly orderBy: readonly SortNode[];
  readonly frame?: string | undefined;
}

/** A dialect's own syntax around other nodes. There is one more part than there are holes. */
export interface TemplateNode {
  readonly kind: "template";
  readonly parts: readonly string[];
  readonly holes: readonly Hole[];
  /** Whether it needs brackets beside an operator. */
  readonly isOperation: boolean;
  /** Whether its own syntax has a CASE. */
  readonly hasBranches: boolean;
}

export interface Hole {
  readonly node: Sql;
  /** Whether the syntax on both sides ends an expression, so that it needs no brackets. */
  readonly isEnclosed: boolean;
}

/** A query of one value. */
export interface ScalarNode {
  readonly kind: "scalar";
  readonly query: QueryNode;
}

/** An expression. */
export type Sql =
  | ColumnNode
  | NameNode
  | LiteralNode
  | CallNode
  | OperatorNode
  | CaseNode
  | CastNode
  | LambdaNode
  | SortNode
  | WindowNode
  | TemplateNode
  | ScalarNode;

export interface Item {
  readonly value: Sql;
  readonly alias: string;
}

/** Reads a common table expression of the statement. */
export interface ReferenceNode {
  readonly kind: "reference";
  readonly name: string;
  readonly columns: readonly string[];
  readonly alias?: string | undefined;
}

/** Rows from outside the statement, in a dialect's syntax. `name` qualifies their columns. */
export interface TableNode {
  readonly kind: "table";
  readonly spelling: string;
  readonly name: string;
}

export interface SubqueryNode {
  readonly kind: "subquery";
  readonly query: QueryNode;
  readonly alias: string;
}

export interface JoinNode {
  readonly kind: "join";
  readonly how: "inner" | "left" | "outer" | "cross" | "semi" | "anti";
  readonly left: FromNode;
  readonly right: FromNode;
  readonly on: readonly Sql[];
}

export type FromNode = ReferenceNode | TableNode | SubqueryNode | JoinNode;

export interface SelectNode {
  readonly kind: "select";
  /** Whether the items take each row by itself, reduce groups, read other rows, or repeat the row. */
  readonly shape: "rowwise" | "grouped" | "windowed" | "expanded";
  readonly items: readonly Item[];
  readonly from?: FromNode | undefined;
  /** Conditions that must all hold. The database may test them in any order. */
  readonly where: readonly Sql[];
  readonly groupBy: readonly Sql[];
  readonly orderBy: readonly SortNode[];
  readonly range?: RowRange | undefined;
  /** Whether the filters of its readers must stay out of it. It then has no range. */
  readonly isFenced?: boolean;
}

export interface RowRange {
  readonly limit?: number | undefined;
  readonly offset: number;
}

/** Its branches have the same aliases, and nothing that orders or limits them. */
export interface UnionNode {
  readonly kind: "union";
  readonly branches: readonly SelectNode[];
}

export type QueryNode = SelectNode | UnionNode;

export interface CteNode {
  readonly kind: "cte";
  readonly name: string;
  readonly query: QueryNode;
  /** Whether it must be computed just once, or afresh for each reader. */
  readonly evaluation?: "once" | "each" | undefined;
}

export interface StatementNode {
  readonly kind: "statement";
  readonly ctes: readonly CteNode[];
  readonly body: SelectNode;
}

export type Node = Sql | FromNode | QueryNode | CteNode | StatementNode;
export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { readonly kind: Kind }>;
