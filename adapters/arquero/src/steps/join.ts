import type { Lowering } from "@isoframe/standard/contract/contract";
import { checkJoinSize, type JoinSide } from "@isoframe/standard/backend/join-size";
import type { Footprint } from "@isoframe/standard/backend/room";
import { isBigintBacked, isFloat } from "@isoframe/standard/dtypes/dtype";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import type { ColumnTable } from "arquero";
import type { Column } from "../library/column.ts";
import type { ArqueroContext, CorrectionId } from "../corrections.ts";
import { escapedKey, nanAsText, needsEscaping } from "./keys.ts";
import {
  type Cargo,
  cargoOf,
  type Relation,
  rowCount,
  tableOf,
  valuesAt,
} from "../library/relation.ts";
import { ArqueroScope, type Value } from "../library/scope.ts";
import { alike } from "../library/value.ts";

/** For each pair of keys, the left and the right column to match on. */
function keyColumns(
  { leftOn, rightOn }: JoinStep,
  left: Relation,
  right: Relation,
  context: ArqueroContext,
): Column[][] {
  const lefts = leftOn.map(({ name }) => new ArqueroScope(left).column(name));
  const rights = rightOn.map(({ name }) => new ArqueroScope(right).column(name));
  const isEscaped = needsEscaping(leftOn, [lefts, rights], context);
  return leftOn.map(({ dtype }, at) => {
    let pair: Value[] = alike([lefts[at]!, rights[at]!]);
    if (isEscaped && dtype === "string") pair = pair.map(escapedKey);
    if (pair.every(({ nan }) => nan) && context.corrects("nan-keys")) {
      pair = pair.map((key) => key.scope.local(nanAsText(key), key.nullable));
    }
    return pair.map((key) => key.scope.derive(key));
  });
}

interface Side {
  readonly table: ColumnTable;
  readonly keys: string[];
  /** The names in `table` of the output columns, in their order. */
  readonly outputs: string[];
}

function side(prefix: string, { mask }: Relation, keys: Column[], outputs: Cargo["columns"]): Side {
  const table = tableOf([...keys, ...outputs], mask, prefix);
  const names = table.columnNames();
  return { table, keys: names.slice(0, keys.length), outputs: names.slice(keys.length) };
}

/** Arquero pushes each cell onto an array, which grows by half, and reading takes a copy. */
const BYTES_PER_CELL = 20;
/** A carried column follows row numbers, and is written out once. */
const BYTES_PER_CARRIED_CELL = 8;
/** A double among other kinds of value is an object of its own, and so is each bigint that is read. */
const BYTES_PER_BOX = 24;

function footprintOf({ how, inputs }: JoinStep, sides: readonly Relation[]): Footprint {
  const cells = sides.flatMap(({ columns }, at) =>
    inputs[at]!.fields.map((field) => {
      const column = columns.get(field.name)!;
      const hasGaps = how === "outer" || (how === "left" && at === 1);
      // A carried column is not looked at for its dtype, so it is taken to be of the dearer kind.
      if (column.carried) return BYTES_PER_CARRIED_CELL + (hasGaps ? BYTES_PER_BOX : 0);
      const isWide = isFloat(field.dtype) || isBigintBacked(field.dtype);
      return BYTES_PER_CELL + (isWide && (hasGaps || column.big) ? BYTES_PER_BOX : 0);
    }),
  );
  const bytesPerRow = cells.reduce((total, bytes) => total + bytes, BYTES_PER_CELL);
  return { library: "Arquero", place: "heap", bytesPerRow };
}

function sizeOf(relation: Relation, keys: readonly Column[]): JoinSide {
  return {
    length: rowCount(relation),
    keys() {
      const visible = tableOf(keys, relation.mask).reify();
      return keys.map((_, at) => valuesAt(visible, at));
    },
  };
}

const VERBS = { inner: "join", left: "join_left", outer: "join_full" } as const;

function crossed(a: Side, b: Side, context: ArqueroContext): ColumnTable {
  const outputs: [string[], string[]] = [a.outputs, b.outputs];
  const isEmpty = a.table.numRows() * b.table.numRows() === 0;
  if (!isEmpty || !context.corrects("empty-cross-join")) return a.table.cross(b.table, outputs);
  context.composes();
  return a.table.join(b.table, () => true, outputs);
}

export const join: Lowering<"join", Relation, CorrectionId> = (step, context) => (left, right) => {
  const { how, leftOn, rightOn } = step;
  const pairs = keyColumns(step, left, right, context);
  const [leftKeys, rightKeys] = [0, 1].map((at) => pairs.map((pair) => pair[at]!));
  if (how === "semi" || how === "anti") {
    const [a, b] = [side("l", left, leftKeys!, []), side("r", right, rightKeys!, [])];
    return { ...left, mask: a.table[`${how}join`](b.table, [a.keys, b.keys]).mask() };
  }

  const footprint = footprintOf(step, [left, right]);
  checkJoinSize(how, sizeOf(left, leftKeys!), sizeOf(right, rightKeys!), footprint);

  // In an inner join a right key is a copy of the left one, unless it is a zero of another sign.
  const twins = new Map(
    rightOn.flatMap(({ name, dtype }, at) => {
      const twin = leftOn[at]!.name;
      const isCarried = right.columns.get(name)!.carried ?? left.columns.get(twin)!.carried;
      return how === "inner" && !isFloat(dtype) && !isCarried ? [[name, twin] as const] : [];
    }),
  );
  const lefts = cargoOf([...left.columns], left.total);
  const rights = cargoOf(
    [...right.columns].filter(([name]) => !twins.has(name)),
    right.total,
  );
  const a = side("l", left, leftKeys!, lefts.columns);
  const b = side("r", right, rightKeys!, rights.columns);
  const joined =
    how === "cross"
      ? crossed(a, b, context)
      : a.table[VERBS[how]](b.table, [a.keys, b.keys], [a.outputs, b.outputs]);
  // Where one table is empty, `cross` keeps the other's rows.
  const isOuter = how === "outer" || (how === "cross" && rowCount(left) * rowCount(right) === 0);

  const columns = new Map([
    ...lefts.unload((at) => valuesAt(joined, at), isOuter),
    ...rights.unload(
      (at) => valuesAt(joined, lefts.columns.length + at),
      isOuter || how === "left",
    ),
  ]);
  for (const [name, twin] of twins) columns.set(name, columns.get(twin)!);
  return { columns, total: joined.totalRows(), mask: null };
};
