import { ValueError } from "../../basics/errors.ts";
import type { JoinKind } from "../../plan/plan.ts";
import { checkChoice, checkKeys, checkNotEmpty, checkOptions } from "../../basics/arguments.ts";

export interface JoinOptions<
  Left extends string = string,
  Right extends string = string,
  How extends JoinKind = JoinKind,
> {
  /** "inner" by default. "semi" and "anti" only filter the left frame; "cross" takes no keys. */
  readonly how?: How;
  /** Keys that have the same name on both sides, and become one column each. */
  readonly on?: (Left & Right) | readonly (Left & Right)[];
  readonly leftOn?: Left | readonly Left[];
  readonly rightOn?: Right | readonly Right[];
}

export function readJoinOptions(options: JoinOptions): {
  how: JoinKind;
  leftOn: readonly string[];
  rightOn: readonly string[];
} {
  const {
    how = "inner",
    on,
    leftOn,
    rightOn,
  } = checkOptions("join", options, ["how", "on", "leftOn", "rightOn"]);
  checkChoice("how of join", how, ["inner", "left", "outer", "semi", "anti", "cross"]);
  const sides = [leftOn, rightOn].filter((keys) => keys !== undefined).length;
  if (how === "cross") {
    if (on !== undefined || sides > 0) throw new ValueError("a cross join takes no keys.");
    return { how, leftOn: [], rightOn: [] };
  }
  if (sides !== (on === undefined ? 2 : 0))
    throw new ValueError("join needs either on, or both leftOn and rightOn.");
  const keysOf = (keys: unknown): readonly string[] =>
    checkNotEmpty("join", checkKeys("a key of join", on ?? keys), "key");
  return { how, leftOn: keysOf(leftOn), rightOn: keysOf(rightOn) };
}
