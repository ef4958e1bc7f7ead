/**
 * Random chains of steps over two tables. A step is kept only if the oracle gives it one result and
 * no error, so every program is well typed and nothing in it turns on a rounding or an open order.
 */
import type { Dtype } from "@isoframe/standard";
import fc from "fast-check";
import {
  type Argument,
  call,
  callExport,
  type Case,
  chain,
  col,
  df,
  type Node,
  other,
  range,
  type Table,
} from "../../case/case.ts";
import { isNumeric } from "../../oracle/values/dtypes.ts";
import { type Assumptions, expectationOf } from "../../oracle/evaluate.ts";
import type { Frame } from "../../oracle/values/model.ts";
import { among, type AnyDomain, type Domain, everything, nullable } from "./domains.ts";
import { numbered, randomRows, tableOf } from "./families.ts";

const MOST_STEPS = 8;
const MOST_TRIES = 24;
const MOST_ROWS = 60;

const keys = among("int32", [0, 1, 2, 3, null]);
const labels = among("string", ["a", "b", "", "1", "20", null]);
const measures = among("float64", [0.5, -2, 3, 0, 0.1, 1, 8, null, NaN]);
const LEFT: Domain[] = [keys, labels, measures, nullable("bool"), nullable("int32")];
const RIGHT: Domain[] = [keys, labels, measures, everything("int64")];

/** Makes the random choices for one program, given the columns that it has so far. */
export class Author {
  readonly #draw: fc.GeneratorValue;
  #columns: Frame["columns"] = [];
  #named = 0;

  constructor(draw: fc.GeneratorValue) {
    this.#draw = draw;
  }

  sees(frame: Frame): void {
    this.#columns = frame.columns;
  }

  pick<Item>(...items: Item[]): Item {
    return items[this.#draw(fc.nat, 719) % items.length]!;
  }

  either<Item>(...makers: (() => Item)[]): Item {
    return this.pick(...makers)();
  }

  newName(): string {
    return `n${this.#named++}`;
  }

  has(suits: (dtype: Dtype) => boolean): boolean {
    return this.#columns.some(({ dtype }) => suits(dtype));
  }

  /** A column of a suitable dtype, or failing that any column. */
  name(suits: (dtype: Dtype) => boolean = () => true): string {
    const suitable = this.#columns.filter(({ dtype }) => suits(dtype));
    return this.pick(...(suitable.length > 0 ? suitable : this.#columns)).name!;
  }

  names(): string[] {
    return [...new Set(range(this.pick(1, 1, 2, 3)).map(() => this.name()))];
  }

  number(depth = 2): Node {
    if (depth === 0) return col(this.name(isNumeric));
    const inner = (): Node => this.number(this.pick(0, depth - 1));
    const operand = (): Argument =>
      this.either<Argument>(
        inner,
        () => this.pick(1, 2, -3, 0.5),
        () => this.reduction(0),
      );
    return this.either(
      inner,
      () => call(inner(), this.pick("add", "sub", "mul"), operand()),
      () => call(inner(), this.pick("div", "floorDiv", "mod"), operand()),
      () => call(inner(), this.pick("neg", "abs")),
      () => call(inner(), this.pick("fillNull", "fillNaN"), this.pick(0, 2)),
      () =>
        call(
          this.pick(inner(), col(this.name())),
          "cast",
          this.pick("int32", "int64", "float64", "uint8"),
        ),
    );
  }

  condition(depth = 2): Node {
    const comparison = this.pick("eq", "ne", "lt", "le", "gt", "ge");
    const simple = [
      () => call(this.number(depth), comparison, this.pick(0, 1, 2)),
      () =>
        call(
          this.number(0),
          comparison,
          this.either(
            () => this.number(0),
            () => this.reduction(0),
          ),
        ),
      () => call(col(this.name((dtype) => dtype === "string")), comparison, this.pick("a", "1")),
      () => call(col(this.name()), this.pick("isNull", "isNaN")),
      () => call(this.number(0), "isIn", [1, this.pick(0, 3, null)]),
      () => col(this.name((dtype) => dtype === "bool")),
    ];
    if (depth === 0) return this.either(...simple);
    const inner = (): Node => this.condition(depth - 1);
    return this.either(
      ...simple,
      () => call(inner(), this.pick("and", "or"), inner()),
      () => call(inner(), "not"),
    );
  }

  reduction(depth = 1): Node {
    return this.either(
      () => call(this.number(depth), this.pick("sum", "min", "max")),
      () => call(this.number(depth), this.pick("sum", "mean", "median", "std")),
      () => call(col(this.name()), this.pick("min", "max", "nUnique", "len")),
    );
  }
}

export type StepMaker = (frame: Node, author: Author) => Node;

/** A new name, or now and then that of a column to replace. */
export function assigned(frame: Node, author: Author, expression: Node): Node {
  const name = author.pick(author.newName(), author.newName(), author.name());
  return call(frame, "assign", call(expression, "rename", name));
}

export function joinedWith(frame: Node, author: Author, how: string): Node {
  const renamed = { y: author.newName(), z: author.newName(), row: author.newName() };
  const part = author.pick<Node>(other, other, call(other, "filter", call(col("y"), "gt", 0)));
  const on = author.pick(["k"], ["s"], ["k", "s"]);
  const unused = ["k", "s"].filter((key) => !on.includes(key));
  return call(frame, "join", chain(part, ["drop", unused], ["rename", renamed]), { how, on });
}

export const STEPS = {
  filter: (frame, author) => call(frame, "filter", author.condition()),
  assign: (frame, author) =>
    assigned(
      frame,
      author,
      author.either(
        () => author.number(),
        () => author.condition(1),
        () => author.reduction(),
      ),
    ),
  select: (frame, author) =>
    call(frame, "select", author.names(), { [author.newName()]: author.number(1) }),
  drop: (frame, author) => call(frame, "drop", author.name()),
  rename(frame, author) {
    const [first, second] = [author.name(), author.name()];
    return call(
      frame,
      "rename",
      author.pick({ [first]: second, [second]: first }, { [first]: author.newName() }),
    );
  },
  dropNulls: (frame, author) => call(frame, "dropNulls", { columnNames: author.names() }),
  sort: (frame, author) =>
    call(frame, "sort", [...author.names(), ...author.pick([], ["id"])], {
      ascending: author.pick(true, false),
      nullsPosition: author.pick("first", "last"),
    }),
  slice: (frame, author) =>
    author.pick(
      call(frame, "head", author.pick(1, 3, 5)),
      call(
        frame,
        "sliceRows",
        author.pick(1, -4, null),
        author.pick(null, -1, 6),
        author.pick(1, 2, -1),
      ),
    ),
  ordered(frame, author) {
    const name = author.pick("cumulativeSum", "cumulativeMax", "shift");
    return assigned(frame, author, call(author.number(1), name));
  },
  aggregate(frame, author) {
    const results = range(author.pick(1, 2)).map(() =>
      call(author.reduction(), "rename", author.newName()),
    );
    return chain(frame, ["groupBy", author.names()], ["aggregate", ...results]);
  },
  join: (frame, author) => joinedWith(frame, author, author.pick("inner", "left", "outer")),
  concat: (frame, author) =>
    callExport("concat", [call(frame, "filter", author.condition(0)), frame]),
  persist: (frame) => call(frame, "persist"),
} satisfies Record<string, StepMaker>;

function randomTable(
  domains: readonly AnyDomain[],
  names: readonly string[],
  id: string,
): fc.Arbitrary<Table> {
  return randomRows(domains, 2, 10).map((rows) => [
    ...tableOf(domains, rows, names),
    numbered(id, range(rows.length)),
  ]);
}

function write(
  tables: Table[],
  author: Author,
  steps: readonly StepMaker[],
  assumptions: Assumptions,
): Case {
  const resultOf = (program: Node): Frame | undefined => {
    const expectation = expectationOf({ tables, program }, assumptions);
    return expectation?.errors.length === 0 ? expectation.frame : undefined;
  };
  let program: Node = df;
  author.sees(resultOf(program)!);
  let remaining = author.pick(...range(MOST_STEPS - 1)) + 2;
  for (let tries = 0; tries < MOST_TRIES && remaining > 0; tries++) {
    const longer = author.pick(...steps)(program, author);
    const frame = resultOf(longer);
    const length = frame?.rows.runs.length ?? 0;
    // With no rows left, the steps that follow would have little to show.
    if (frame === undefined || length > MOST_ROWS || (length === 0 && remaining > 2)) continue;
    author.sees(frame);
    program = longer;
    remaining--;
  }
  return { tables, program };
}

/** `more` adds columns to the first table. */
export function randomProgram(
  steps: readonly StepMaker[],
  assumptions: Assumptions,
  more: Readonly<Record<string, AnyDomain>> = {},
): fc.Arbitrary<Case> {
  const names = ["k", "s", "f", "t", "i", ...Object.keys(more)];
  const left = randomTable([...LEFT, ...Object.values(more)], names, "id");
  const right = randomTable(RIGHT, ["k", "s", "y", "z"], "row");
  return fc
    .tuple(left, right, fc.gen())
    .map(([first, second, draw]) => write([first, second], new Author(draw), steps, assumptions));
}
