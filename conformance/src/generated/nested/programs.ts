/** Random whole programs over lists, lists of lists and lists of structs. */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  call,
  type Callback,
  callback,
  callExport,
  chain,
  col,
  type Node,
} from "../../case/case.ts";
import { isListDtype, isNested, isNumeric, isStructDtype } from "../../oracle/values/dtypes.ts";
import {
  type Aspect,
  type GeneratedTest,
  POSITIONAL,
  type TestOptions,
  testsOf,
} from "../generators/define.ts";
import {
  assigned,
  type Author,
  randomProgram,
  type StepMaker,
  STEPS,
} from "../generators/random-program.ts";
import {
  field,
  MATRICES,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINTS,
  onList,
} from "./domains.ts";

const COLUMNS = { ns: NULLABLE_INTEGERS, fs: NULLABLE_FLOATS, ps: NULLABLE_POINTS, ms: MATRICES };

function listOf(suits: (inner: Dtype) => boolean): (dtype: Dtype) => boolean {
  return (dtype) => isListDtype(dtype) && suits(dtype.inner);
}

/**
 * Writes the expressions at one depth of callbacks. Two lists meet in one operation only when both
 * are made from the same one, so that none is ambiguous.
 */
class Writer {
  readonly #author: Author;
  /** The numbers that the callbacks around this place offer. */
  readonly #numbers: readonly Node[];
  readonly #depth: number;

  constructor(author: Author, depth: number, numbers: readonly Node[] = []) {
    this.#author = author;
    this.#depth = depth;
    this.#numbers = numbers;
  }

  #deeper(...numbers: Node[]): Writer {
    return new Writer(this.#author, this.#depth - 1, [...this.#numbers, ...numbers]);
  }

  /** A callback of `count` numbers, which are named apart from all those in sight. */
  #callback(count: number, body: (inner: Writer, first: Node) => Node): Callback {
    const names = Array.from({ length: count }, (_, at) => `v${this.#numbers.length + at}`);
    return callback(names.join(" "), (...given) => body(this.#deeper(...given), given[0]!));
  }

  #changed(count: number): Callback {
    return this.#callback(count, (inner, first) => inner.#arithmetic(first));
  }

  #condition(): Callback {
    return this.#callback(1, (inner, first) =>
      call(first, this.#author.pick("lt", "ge", "ne"), inner.#operand()),
    );
  }

  #operand(): Argument {
    return this.#author.pick(true, true, false) ? this.number() : this.#author.pick(1, 2, -3);
  }

  #arithmetic(left: Node): Node {
    return call(left, this.#author.pick("add", "sub", "mul", "floorDiv"), this.#operand());
  }

  /** Always a list of numbers: a deeper one could meet a list of another collection. */
  #stored(): Node {
    const author = this.#author;
    const byField = callback("p", (p) => field(p, author.pick("x", "y", "s")));
    const sorted = (points: Node): Node => author.pick(points, onList(points, "sortBy", byField));
    const sources: [inner: (dtype: Dtype) => boolean, (column: Node) => Node][] = [
      [isNumeric, (numbers) => numbers],
      [isNumeric, (numbers) => numbers],
      [isStructDtype, (points) => field(sorted(points), author.pick("x", "y"))],
      [listOf(isNumeric), (rows) => onList(rows, "get", author.pick(0, -1))],
    ];
    const [inner, read] = author.pick(...sources);
    return author.has(listOf(inner))
      ? read(col(author.name(listOf(inner))))
      : callExport("list", [author.number(0), author.number(0)]);
  }

  /** A list of numbers. */
  list(): Node {
    if (this.#depth <= 0) return this.#stored();
    const author = this.#author;
    const [inner, list] = [this.#deeper(), this.#deeper().list()];
    return author.either(
      () => list,
      () => inner.#arithmetic(list),
      () => call(list, "sub", inner.#arithmetic(list)),
      () => call(list, "fillNull", 1),
      () => onList(list, "map", this.#changed(author.pick(1, 2))),
      () => onList(list, "filter", this.#condition()),
      () => onList(list, "filter", call(list, "gt", inner.#operand())),
      () => onList(list, "sortBy", this.#changed(1), { ascending: author.pick(true, false) }),
      () =>
        onList(list, "concat", author.pick(this.#stored(), callExport("list", [inner.number()]))),
      () => onList(this.#stored(), "combinations", 2, this.#changed(2)),
    );
  }

  /** One number for the row, or for the element at hand. */
  number(): Node {
    const author = this.#author;
    const simple = author.pick(author.number(0), ...this.#numbers, ...this.#numbers);
    if (this.#depth <= 0) return simple;
    const inner = this.#deeper();
    const bounded = (): Argument => ({ maxSteps: author.pick(1, 3), while: this.#condition() });
    return author.either(
      () => simple,
      () => inner.#arithmetic(simple),
      () => call(author.number(0), "max"),
      () => onList(inner.list(), author.pick("len", "sum", "min", "max", "first")),
      () => onList(inner.list(), "get", inner.#operand()),
      () => onList(inner.list(), author.pick("minBy", "maxBy"), this.#changed(1)),
      () => onList(inner.list(), "fold", simple, this.#changed(2)),
      () => callExport("iterate", simple, this.#changed(1), bounded()),
    );
  }

  mask(): Node {
    return onList(this.list(), this.#author.pick("any", "all"), this.#condition());
  }

  listOfLists(): Node {
    return onList(
      this.#stored(),
      "map",
      this.#callback(1, (inner) => inner.list()),
    );
  }
}

const computing: StepMaker = (frame, author) => {
  const writer = new Writer(author, author.pick(2, 3));
  const expression = author.either(
    () => writer.list(),
    () => writer.list(),
    () => writer.number(),
    () => writer.listOfLists(),
  );
  return assigned(frame, author, expression);
};

/** The second condition keeps some rows, which show what the earlier steps computed. */
const filtering: StepMaker = (frame, author) =>
  call(frame, "filter", call(new Writer(author, 1).mask(), "or", author.condition(0)));
const exploding: StepMaker = (frame, author) => call(frame, "explode", author.name(isListDtype));

const grouping: StepMaker = (frame, author) => {
  const total = call(new Writer(author, 2).number(), author.pick("sum", "max"));
  const on = author.name((dtype) => !isNested(dtype));
  const totals = chain(frame, ["groupBy", on], ["aggregate", { [author.newName()]: total }]);
  return call(frame, "join", totals, { on });
};

function chains(
  name: string,
  clause: string,
  steps: StepMaker[],
  options: TestOptions = {},
): Aspect {
  const dtypes = Object.values(COLUMNS).map(({ dtype }) => dtype);
  return [
    name,
    clause,
    [
      {
        dtypes,
        edges: () => [],
        random: (assumptions) => randomProgram(steps, assumptions, COLUMNS),
      },
    ],
    options,
  ];
}

const { filter, sort, slice, join, concat, persist, rename } = STEPS;
const EVERY_STEP = [
  computing,
  computing,
  filtering,
  exploding,
  grouping,
  filter,
  sort,
  slice,
  join,
  concat,
  persist,
  rename,
];

export const programTests: GeneratedTest[] = testsOf(
  "nested/programs",
  [
    chains("expressions", "nested.callbacks", [computing, computing, computing, filtering]),
    chains("every-step", "nested.carried", EVERY_STEP),
    chains("source-order", "nested.explode", [computing, filtering, exploding, slice], POSITIONAL),
  ],
  { multiple: 5 },
);
