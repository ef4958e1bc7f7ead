/** Recognises isoframe's classes by their types. It imports nothing, so the project's own compiler is used. */
import type ts from "typescript";
import type { Node } from "./syntax.ts";

const OPERAND_KINDS = {
  expr: "Expr",
  literal: "Expr",
  column: "Column",
  scalar: "Scalar",
} as const;
const FRAME_MEMBERS = ["iterColumns", "collect", "persist", "toNative"];

export type OperandClass = (typeof OPERAND_KINDS)[keyof typeof OPERAND_KINDS];

/** What typescript-eslint's parser gives a rule. */
export interface Services {
  readonly program?: ts.Program | null;
  readonly esTreeNodeToTSNodeMap?: { get(node: unknown): ts.Node };
}

export class Types {
  readonly #checker: ts.TypeChecker;
  readonly #nodes: NonNullable<Services["esTreeNodeToTSNodeMap"]>;

  constructor(program: ts.Program, nodes: NonNullable<Services["esTreeNodeToTSNodeMap"]>) {
    this.#checker = program.getTypeChecker();
    this.#nodes = nodes;
  }

  #alternatives(type: ts.Type): readonly ts.Type[] {
    const bound = this.#checker.getBaseConstraintOfType(type) ?? type;
    return bound.isUnion() ? bound.types : [bound];
  }

  #of(node: Node): readonly ts.Type[] {
    return this.#alternatives(this.#checker.getTypeAtLocation(this.#nodes.get(node)));
  }

  /** The strings that a member of an operand's brand may be. */
  #branded(type: ts.Type, member: "kind" | "dtype"): (string | undefined)[] {
    const brand = type.getProperty("~types");
    const symbol = brand && this.#checker.getTypeOfSymbol(brand).getProperty(member);
    if (symbol === undefined) return [undefined];
    return this.#alternatives(this.#checker.getTypeOfSymbol(symbol)).map((each) =>
      each.isStringLiteral() ? each.value : undefined,
    );
  }

  #classOf(types: readonly ts.Type[]): OperandClass | undefined {
    const classes = types
      .flatMap((type) => this.#branded(type, "kind"))
      .map((kind) => OPERAND_KINDS[kind as keyof typeof OPERAND_KINDS] as OperandClass | undefined);
    if (classes.includes(undefined)) return undefined;
    return classes.find((each) => each !== "Scalar") ?? classes[0];
  }

  /** Undefined where it may be something else, such as `undefined`, which is fair to test for. */
  operandClass(node: Node): OperandClass | undefined {
    return this.#classOf(this.#of(node));
  }

  /** The same, for what a callback returns. */
  returnedClass(node: Node): OperandClass | undefined {
    const signatures = this.#of(node).flatMap((type) => type.getCallSignatures());
    return this.#classOf(signatures.flatMap((each) => this.#alternatives(each.getReturnType())));
  }

  /** The same as `operandClass`, for the object of `?.`. */
  receiverClass(node: Node): OperandClass | undefined {
    return this.#classOf(this.#present(node));
  }

  #present(node: Node): readonly ts.Type[] {
    return this.#alternatives(
      this.#checker.getTypeAtLocation(this.#nodes.get(node)).getNonNullableType(),
    );
  }

  isBool(node: Node): boolean {
    return this.#of(node).every((type) =>
      this.#branded(type, "dtype").every((dtype) => dtype === "bool"),
    );
  }

  #has(node: Node, members: readonly string[]): boolean {
    return this.#present(node).every((type) =>
      members.every((name) => type.getProperty(name) !== undefined),
    );
  }

  isFrame(node: Node): boolean {
    return this.#has(node, FRAME_MEMBERS);
  }

  isCollected(node: Node): boolean {
    return this.isOurs(node) && (this.#has(node, ["toRows"]) || this.#has(node, ["toValues"]));
  }

  /** A frame or an operand. */
  isOurs(node: Node): boolean {
    return this.isFrame(node) || this.receiverClass(node) !== undefined;
  }

  isArray(node: Node): boolean {
    return this.#present(node).every((type) => this.#checker.isArrayLikeType(type));
  }
}
