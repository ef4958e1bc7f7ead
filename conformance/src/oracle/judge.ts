/** Whether what a backend did is among the outcomes that the specification permits. */
import type { Case, Table } from "../case/case.ts";
import type { Observation } from "../case/run.ts";
import { describeFrame, describeTable, type Difference, differenceBetween } from "./compare.ts";
import { type Assumptions, type Expectation, expectationOf } from "./evaluate.ts";
import { NAN_PLACES, type NanPlace } from "./values/model.ts";

/** The permitted outcome that a backend took, for each open point that a case touched. */
export interface Choices {
  readonly overflow?: string;
  /** Each place for NaN that gives this result: a sort in one direction cannot tell all apart. */
  readonly nan?: () => NanPlace[];
}

export interface Wrong {
  readonly status: "fail";
  /** Equal for failures of the same sort, so that shrinking does not slide to another fault. */
  readonly signature: string;
  readonly describe: Difference["describe"];
}

export type Verdict =
  | { readonly status: "pass"; readonly choices: Choices }
  | { readonly status: "unsupported"; readonly reason: string }
  | Wrong;

function describeExpectation({ frame, errors }: Expectation): string {
  return [...(frame === undefined ? [] : [describeFrame(frame)]), ...errors].join(" or ");
}

function wrong(expectation: Expectation, sort: string, received: () => string): Wrong {
  return {
    status: "fail",
    signature: `${sort} for ${expectation.frame === undefined ? "an error" : "a result"}`,
    describe: () => ({ expected: describeExpectation(expectation), received: received() }),
  };
}

function judgeError(expectation: Expectation, { name, message }: Error): Verdict {
  if (expectation.errors.some((permitted) => permitted === name))
    return { status: "pass", choices: name === "OverflowError" ? { overflow: "throws" } : {} };
  if (name === "UnsupportedError") return { status: "unsupported", reason: message };
  return wrong(expectation, name, () => `${name}: ${message}`);
}

function judgeTable(
  subject: Case,
  assumptions: Assumptions,
  expectation: Expectation,
  table: Table,
): Verdict {
  const { frame, wraps, sortsNaN } = expectation;
  if (frame === undefined) return wrong(expectation, "a result", () => describeTable(table));
  const overflow = wraps ? { overflow: "wraps" } : {};
  const difference = differenceBetween(frame, table);
  const mayFit = (nanPlace: NanPlace): boolean => {
    const other = expectationOf(subject, { ...assumptions, nanPlace });
    // Where a place for NaN leaves the result open, the backend may have taken that one.
    if (other === undefined) return true;
    return other.frame !== undefined && differenceBetween(other.frame, table) === undefined;
  };
  if (difference === undefined || (sortsNaN && NAN_PLACES.slice(1).some(mayFit))) {
    const nan = sortsNaN ? { nan: () => NAN_PLACES.filter(mayFit) } : {};
    return { status: "pass", choices: { ...overflow, ...nan } };
  }
  return { status: "fail", signature: difference.kind, describe: () => difference.describe() };
}

export function judge(
  subject: Case,
  assumptions: Assumptions,
  expectation: Expectation,
  observation: Observation,
): Verdict {
  return "error" in observation
    ? judgeError(expectation, observation.error)
    : judgeTable(subject, assumptions, expectation, observation.table);
}
