import type { FootgunRule } from "@isoframe/reports/footguns";
import { checkFunction, checkOptions } from "@isoframe/standard/basics/arguments";
import { operandState, relationOf } from "@isoframe/standard/api/recipes/internal";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { postOrder } from "@isoframe/standard/plan/graph";
import type { Finding } from "./findings.ts";
import { checkRules } from "./guidance.ts";
import { isStandIn } from "./lend.ts";
import { traced } from "./scopes.ts";
import { Session } from "./session.ts";

export type { Finding, FootgunRule };

/** The options of `watch`. */
export interface WatchOptions {
  /** Rules not to apply. */
  readonly ignore?: readonly FootgunRule[];
}

/** What a watched function returned, and the footguns that it set off, by file and line. */
export interface Watched<Result> {
  readonly result: Result;
  readonly findings: Finding[];
}

/** The objects in a container. A stand-in is read whole, and no getter of the user's is called. */
function membersOf(value: object): object[] {
  if (ArrayBuffer.isView(value) || relationOf(value) || operandState(value)) return [];
  const members: unknown[] =
    value instanceof Map || value instanceof Set || Array.isArray(value)
      ? [...value.values()]
      : Object.values(
          Object.getOwnPropertyDescriptors(isStandIn(value) ? { ...value } : value),
        ).map((descriptor): unknown => descriptor.value);
  return members.filter((member) => typeof member === "object" && member !== null);
}

/** The caller may do anything with what is returned, so all of it counts as read. */
function handOver(session: Session, result: unknown): void {
  for (const value of postOrder<object>([[result]], membersOf)) {
    const relation = relationOf(value);
    if (relation !== undefined) session.read(relation);
    const recipe = operandState(value)?.recipe;
    if (recipe?.relation !== undefined && "length" in value)
      session.read(recipe.relation, recipe.name);
  }
}

/**
 * Runs `action` and reports the footguns that it sets off. It hears only of what `action` itself
 * starts, and nothing of a concurrent or a nested `watch`. If `action` throws, so does this.
 *
 * @example expect((await watch(() => summarise(frame))).findings).toEqual([]);
 */
export async function watch<Result>(
  action: () => Result,
  options?: WatchOptions,
): Promise<Watched<Awaited<Result>>> {
  checkArguments("watch(action, options?)", arguments);
  checkFunction("watch", action);
  const { ignore = [] } = checkOptions("watch", options, ["ignore"]);
  const session = new Session(checkRules("ignore", ignore), process.argv[1] ?? "[eval]");
  const result = await traced(session, action);
  handOver(session, result);
  return { result, findings: session.findings() };
}
