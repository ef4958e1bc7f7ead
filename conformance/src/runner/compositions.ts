/** Whether the operation that a test is about was composed, by `standard` or by the engine. */
import type { MemberListener } from "@isoframe/standard/execution/runtime";
import type { Scope, Term } from "@isoframe/standard/terms/term";
import { isCarrier, isOwnOperation, isStep, ownOperation } from "./own-operations.ts";

/** The member of each area whose ids name a kind of call, as `joins/left` does. */
const MEMBER_OF_AREA = new Map([
  ["casts", "cast"],
  ["joins", "join"],
  ["sort", "sort"],
]);

/** Nearly every test arranges its columns with these, whatever it is about. */
const SCAFFOLDING = new Set(["select", "assign", "rename", "drop"]);

/** `str.toLowerCase` as an id has it: `to-lower-case`. */
function asInId(member: string): string {
  return member.replace(/^\w+\./, "").replace(/NaN|[A-Z]/g, (part) => `-${part.toLowerCase()}`);
}

/** Follows one test. */
export class Compositions implements MemberListener {
  /** Each member that was applied to columns, and whether `standard` wrote some call of it with others. */
  readonly #members = new Map<string, boolean>();
  /** The members that made frames. One such as `add` is judged by what it applies to each column. */
  readonly #ofFrames = new Set<string>();
  readonly #byEngine = new Set<string>();

  applied(member: string, operands: readonly Term[], result: Term, scope: Scope): void {
    if (isCarrier(member) || this.#members.get(member)) return;
    this.#members.set(member, !isOwnOperation(member, operands, result, scope));
  }

  derived(members: readonly string[]): void {
    for (const member of members) if (!isCarrier(member)) this.#ofFrames.add(member);
  }

  /** The engine has composed this function or step. */
  composedByEngine(operation: string): void {
    this.#byEngine.add(operation);
  }

  #isComposed(member: string): boolean {
    const byStandard = this.#members.get(member) ?? !isStep(member);
    return byStandard || this.#byEngine.has(ownOperation(member));
  }

  /** A test whose id names no member that it calls is about all that it does. */
  includeSubjectOf(id: string): boolean {
    const [area = "", operation = ""] = id.split("/");
    const called = [...new Set([...this.#members.keys(), ...this.#ofFrames])];
    const subjects = [
      called.filter((member) => asInId(member) === operation),
      called.filter((member) => member === MEMBER_OF_AREA.get(area)),
    ].find((members) => members.length > 0);
    if (subjects !== undefined) return subjects.some((member) => this.#isComposed(member));
    const matters = (name: string): boolean => !SCAFFOLDING.has(name);
    return (
      [...this.#byEngine].some(matters) ||
      called.filter(matters).some((member) => this.#isComposed(member))
    );
  }
}
