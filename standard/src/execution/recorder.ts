/** The context that an engine is given, and the record of what the engine did with it. */
import type { Context, OperationRecord, StepRecord } from "../contract/contract.ts";
import { type Dtype, dtypeName } from "../dtypes/dtype.ts";
import { describeStep } from "../plan/describe.ts";
import type { Call, WindowColumn } from "../plan/expression.ts";
import { callsOfStep } from "../plan/inspect.ts";
import type { Step } from "../plan/plan.ts";
import { LOAN, type Loan, ON_LOAN } from "./loan.ts";

/** Thrown through the engine by `context.emulate`, and caught by the executor. */
export class EmulationRequest extends Error {
  override readonly name = "EmulationRequest";
}

/** Calls `action`, and gives the request if the engine asks for emulation. */
export function orEmulation<Result>(action: () => Result): Result | EmulationRequest {
  try {
    return action();
  } catch (error) {
    if (error instanceof EmulationRequest) return error;
    throw error;
  }
}

function functionsOf(step: Step): readonly (Call | WindowColumn)[] {
  if (step.kind === "aggregate" || step.kind === "window") return step.columns;
  return callsOfStep(step).filter(({ fn }) => fn !== "lambda" && fn !== "variable");
}

function keyDtypes(step: Step): Dtype[] {
  if (step.kind === "sort") return step.keys.map((key) => key.column.dtype);
  if (step.kind === "join") return step.leftOn.map((key) => key.dtype);
  if (step.kind === "window") return step.partitionBy.map((key) => key.dtype);
  return step.kind === "aggregate" ? step.keys.map((key) => key.dtype) : [];
}

function operandDtype(operation: Call | WindowColumn): string | null {
  if (!("args" in operation)) return operation.input && dtypeName(operation.input.dtype);
  return dtypeName(
    ["when", "struct", "listOf"].includes(operation.fn)
      ? operation.dtype
      : operation.args[0]!.dtype,
  );
}

export type Crossing = Exclude<StepRecord["kind"], Step["kind"]>;

/** Follows one step, or one crossing of the library's boundary. */
export class Recorder {
  readonly context: Context;
  /** Why the step left the library. */
  emulated: string | null = null;
  readonly loan: Loan | undefined;
  /** The function in whose context the engine gave the step up, or else the step. */
  #cause: unknown;
  readonly #subject: Step | Crossing;
  readonly #corrections = new Map<unknown, Set<string>>();
  readonly #composed = new Set<unknown>();

  constructor(subject: Step | Crossing, isEnabled: (correction: string) => boolean, loan?: Loan) {
    this.#subject = subject;
    this.loan = loan;
    const contextOf = (operation: unknown): Context & { [LOAN]: unknown } => ({
      [LOAN]: loan,
      corrects: (id) => {
        if (!isEnabled(id)) return false;
        this.#corrections.set(
          operation,
          (this.#corrections.get(operation) ?? new Set<string>()).add(id),
        );
        return true;
      },
      composes: () => void this.#composed.add(operation),
      emulate: (reason) => {
        this.#cause = operation;
        throw new EmulationRequest(reason);
      },
      within: contextOf,
    });
    this.context = contextOf(subject);
  }

  record(): StepRecord {
    const subject = this.#subject;
    const emulated = this.emulated ?? (this.loan?.isTaken ? ON_LOAN : null);
    const recordOf = (key: unknown, operation: string, dtype: string | null): OperationRecord => {
      const corrections = emulated === null ? [...(this.#corrections.get(key) ?? [])] : [];
      const own = corrections.length > 0 ? "corrected" : "native";
      const inLibrary = this.#composed.has(key) ? "composed" : own;
      if (emulated === null) return { operation, dtype, way: inLibrary, corrections };
      const isCause = key === this.#cause && key !== subject;
      return { operation, dtype, way: "emulated", corrections, ...(isCause && { isCause }) };
    };
    if (typeof subject === "string") {
      const operations = [recordOf(subject, subject, null)];
      return { kind: subject, description: subject, operations, emulated };
    }
    const dtypes = [...new Set(keyDtypes(subject).map(dtypeName))];
    const operations = [
      ...(dtypes.length === 0 ? [null] : dtypes).map((dtype) =>
        recordOf(subject, subject.kind, dtype),
      ),
      ...functionsOf(subject).map((call) => recordOf(call, call.fn, operandDtype(call))),
    ];
    return { kind: subject.kind, description: describeStep(subject), operations, emulated };
  }
}
