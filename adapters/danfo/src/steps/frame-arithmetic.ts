import type { Call } from "@isoframe/standard/plan/expression";
import type { AssignStep } from "@isoframe/standard/plan/plan";

type FrameOperator = "add" | "sub" | "mul" | "div";
const FRAME_OPERATORS: readonly string[] = ["add", "sub", "mul", "div"] satisfies FrameOperator[];

interface FrameArithmetic {
  readonly calls: readonly Call[];
  readonly operator: FrameOperator;
  readonly operand: number;
}

/** Recognises what a user of Danfo.js writes as `frame.add(1)`: one operation on every column. */
export function frameArithmetic({
  columns,
  fields,
  inputs,
}: AssignStep): FrameArithmetic | undefined {
  if (columns.length !== fields.length || fields.length !== inputs[0].fields.length) return;
  const calls: Call[] = [];
  let shared: Omit<FrameArithmetic, "calls"> | undefined;
  for (const { name, expression } of columns) {
    if (expression.kind !== "call" || expression.dtype !== "float64") return;
    const { fn, args } = expression;
    const [own, literal] = args;
    if (!FRAME_OPERATORS.includes(fn) || own?.kind !== "column" || own.name !== name) return;
    if (literal?.kind !== "literal" || typeof literal.value !== "number") return;
    shared ??= { operator: fn as FrameOperator, operand: literal.value };
    if (shared.operator !== fn || !Object.is(shared.operand, literal.value)) return;
    calls.push(expression);
  }
  return shared && { ...shared, calls };
}
