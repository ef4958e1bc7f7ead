/** Whether the operation that a test is about was composed, by `standard` or by the engine. */
import type { MemberListener } from "@isoframe/standard/terms/observers";
import type { BindingScope, Term } from "@isoframe/standard/terms/term";
import {
  isCarrier,
  isStep,
  ownOperation,
  type Translation,
  translationOf,
} from "../own-operations.ts";

/** The member of each area or row whose ids name a kind of call, as `joins/left` does. */
const MEMBER_OF = new Map([
  ["frames/projection", "select"],
  ["casts", "cast"],
  ["joins", "join"],
  ["sort", "sort"],
]);

/** Nearly every test moves its data and arranges its columns with these, whatever it is about. */
const SCAFFOLDING = new Set([
  ...["load", "read", "toNative", "materialize"],
  ...["select", "assign", "rename", "drop"],
]);

/** `str.toLowerCase` as an id has it: `to-lower-case`. */
function asInId(member: string): string {
  return member.replace(/^\w+\./, "").replace(/NaN|[A-Z]/g, (part) => `-${part.toLowerCase()}`);
}

/** Follows one test. */
export class Compositions implements MemberListener {
  /** Each member that was applied to columns, and what became of its calls. */
  readonly #members = new Map<string, Set<Translation>>();
  /** The members that made frames. */
  readonly #ofFrames = new Set<string>();
  readonly #byEngine = new Set<string>();

  applied(member: string, operands: readonly Term[], result: Term, scope: BindingScope): void {
    if (isCarrier(member)) return;
    const seen = this.#members.get(member) ?? new Set();
    this.#members.set(member, seen.add(translationOf(member, operands, result, scope)));
  }

  derived(members: readonly string[]): void {
    for (const member of members) if (!isCarrier(member)) this.#ofFrames.add(member);
  }

  /** The engine has composed this function or step. */
  composedByEngine(operation: string): void {
    this.#byEngine.add(operation);
  }

  #isComposed(member: string): boolean {
    // A frame's `add` or `mean` reaches the engine as that of each column.
    if (this.#ofFrames.has(member) && !isStep(member)) return true;
    const seen = this.#members.get(member);
    // A call such as the `floor` of integers asks nothing of the library, and so shows nothing of it.
    if (seen !== undefined && (seen.has("composed") || !seen.has("own"))) return true;
    return this.#byEngine.has(ownOperation(member));
  }

  /** A test whose id names no member that it calls is about all that it does. */
  includeSubjectOf(id: string): boolean {
    const [area = "", operation = "", aspect = ""] = id.split("/");
    const called = [...new Set([...this.#members.keys(), ...this.#ofFrames])];
    const implied = MEMBER_OF.get(`${area}/${operation}`) ?? MEMBER_OF.get(area);
    const subjects = [
      called.filter((member) => asInId(member) === operation),
      called.filter((member) => member === implied),
      called.filter((member) => asInId(member) === aspect),
    ].find((members) => members.length > 0);
    if (subjects !== undefined) return subjects.some((member) => this.#isComposed(member));
    const working = called.filter((member) => !SCAFFOLDING.has(member));
    const byEngine = [...this.#byEngine];
    // A test that does nothing else is about its scaffolding.
    if (called.length === 0) return byEngine.length > 0;
    return (
      (working.length > 0 ? working : called).some((member) => this.#isComposed(member)) ||
      // A cast that no member has asked for is a promotion.
      byEngine.some((name) => name !== "cast" && !SCAFFOLDING.has(name))
    );
  }
}
