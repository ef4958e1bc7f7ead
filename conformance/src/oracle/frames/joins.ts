import { type Argument, range } from "../../case/case.ts";
import {
  columnOf,
  frameFrom,
  type FrameMethod,
  listOf,
  optionsOf,
  pick,
  type Series,
  unorderedRows,
} from "../values/model.ts";
import { firstPresent } from "../functions/nulls.ts";
import { Undetermined } from "../values/cells.ts";
import { groupsOf, keyOf, keyValues } from "../values/ordering.ts";
import { unify } from "../functions/promotion.ts";

interface JoinOptions {
  readonly how: string;
  readonly on: Argument;
  readonly leftOn: Argument;
  readonly rightOn: Argument;
}

type Pair = readonly [left: number | null, right: number | null];

/** `matches` holds, for each row on the left, the rows on the right that it matches. */
function pairsFor(how: string, matches: readonly number[][], rightLength: number): Pair[] {
  const keepsUnmatched = ["left", "outer", "anti"].includes(how);
  const pairs: Pair[] = [];
  matches.forEach((found, row) => {
    if (found.length === 0 ? keepsUnmatched : how === "semi") pairs.push([row, null]);
    else if (how !== "anti") for (const match of found) pairs.push([row, match]);
  });
  if (how !== "outer") return pairs;
  const matched = new Set(pairs.map(([, match]) => match));
  const unmatched = range(rightLength).filter((row) => !matched.has(row));
  return [...pairs, ...unmatched.map((row): Pair => [null, row])];
}

export const join: FrameMethod = (left, [other, options], scope) => {
  const right = scope.frameOf(other);
  const { how = "inner", on, leftOn = on, rightOn = on } = optionsOf<JoinOptions>(options);
  const [leftNames, rightNames] = [listOf(leftOn), listOf(rightOn)];
  if (leftNames.length !== rightNames.length || (leftNames.length === 0) !== (how === "cross"))
    throw new Undetermined("the keys of a join do not pair up");
  const keys = leftNames.map((name, at) =>
    unify([columnOf(left, name), columnOf(right, rightNames[at])], scope.world),
  );
  const leftKeys = keys.map(([key]) => key);
  const rightKeys = keys.map(([, key]) => key!);
  const candidates = groupsOf(rightKeys, right.rows.runs.length);
  const matches = left.rows.runs.map((_, row) => {
    const key = keyValues(leftKeys, row);
    return key.includes(null) ? [] : (candidates.get(keyOf(key)) ?? []);
  });

  const pairs = pairsFor(how, matches, right.rows.runs.length);
  const rows = unorderedRows(pairs.length);
  const from = (side: 0 | 1, column: Series): Series => {
    const positions = pairs.map((pair) => pair[side]);
    return pick(column, positions, rows);
  };
  const leftColumns = left.columns.map((column) => from(0, column));
  if (how === "semi" || how === "anti") return frameFrom(leftColumns, rows);
  const merged = new Map(
    keys
      .filter(([a, b]) => a.name === b!.name)
      .map(([a, b]) => [a.name, firstPresent([from(0, a), from(1, b!)])]),
  );
  const rightColumns = right.columns.filter(({ name }) => !merged.has(name));
  return frameFrom(
    [
      ...leftColumns.map((column) => merged.get(column.name) ?? column),
      ...rightColumns.map((column) => from(1, column)),
    ],
    rows,
  );
};
