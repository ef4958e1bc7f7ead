/** The lengths of lists, the fields of structs, and the counts that their operations take. */
import type { Dtype } from "@isoframe/standard";
import {
  call,
  callback,
  callExport,
  chain,
  df,
  type NestedValue,
  type Node,
  type Options,
  range,
  type Table,
} from "../../case/case.ts";
import { type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import { a, assigning, caseOf, named, numbered } from "../generators/families.ts";
import { field, filter, map, onList } from "../nested/domains.ts";
import { coarsely, finely, inTurn, sweep, telling } from "./ladders.ts";
import { columnOf, id, numberedNames, SCALES } from "./tables.ts";

const INTEGER_LISTS: Dtype = { kind: "list", inner: "int32" };
const LENGTHS = [finely(16), coarsely(257, 33), [1_025], [4_097]];

/** Its last element is the greatest, and the one before that the least. */
function listOf(length: number): NestedValue[] {
  return range(length).map((at) => {
    if (at >= length - 2) return at === length - 1 ? 5_000 + length : -length;
    return at % 7 === 3 ? null : (at * 37) % 101;
  });
}

function tableOf(lengths: readonly number[]): Table {
  return [
    { name: "a", dtype: INTEGER_LISTS, values: [[], null, ...lengths.map(listOf)] },
    numbered("id", range(lengths.length + 2)),
  ];
}

/** A callback costs far more for each element, so its ladder is a rung shorter. */
function onLists(program: Node, rungs = LENGTHS.length): Family {
  return sweep(LENGTHS.slice(0, rungs), (lengths) => caseOf(program, tableOf(lengths)));
}

const beside = (...expressions: Node[]): Node => call(df, "select", id, ...named(expressions));
const withCallbacks = (...expressions: Node[]): Family =>
  onLists(beside(...expressions), LENGTHS.length - 1);
const itself = callback("x", (x) => x);
const isLast = callback("x", (x) => call(x, "gt", 999));

const structs = sweep(coarsely(257, 5), (count) => {
  const fields = numberedNames(count).map((name, at) => ({ name, scale: inTurn(SCALES, at), at }));
  const dtype: Dtype = {
    kind: "struct",
    fields: fields.map(({ name, scale }) => ({ name, dtype: scale[0] })),
  };
  const recordAt = (row: number): NestedValue =>
    Object.fromEntries(
      fields.map(({ name, scale, at }) => [name, (row + at) % 4 === 0 ? null : scale[1](row + at)]),
    );
  const built = callExport(
    "struct",
    Object.fromEntries(fields.map(({ name, at }) => [name, call(id, "add", at)])),
  );
  return caseOf(assigning(built, ...telling(count).map((at) => field(a, `c${at}`))), [
    columnOf("a", dtype, 3, (row) => (row === 1 ? null : recordAt(row))),
    numbered("id", range(3)),
  ]);
});

/** Lists of lists, with a callback for each level. */
const levels = sweep([2, 3, 4, 5, 7, 9], (depth) => {
  const dtype = range(depth).reduce<Dtype>((inner) => ({ kind: "list", inner }), "int32");
  const value = range(depth).reduce<NestedValue>((inner) => [null, inner], 7);
  const mapped = (list: Node, level: number): Node =>
    level === depth ? call(list, "add", id) : map(list, `x${level}`, (x) => mapped(x, level + 1));
  return caseOf(assigning(call(a, "mul", 2), mapped(a, 0)), [
    { name: "a", dtype, values: [[], value] },
    numbered("id", [1, 2]),
  ]);
});

const iterations = sweep([...coarsely(1_025), 4_097], (steps, rung) => {
  const step = callback("x", (x) => call(x, "add", 1));
  const below = callback("x", (x) => call(x, "lt", steps));
  const options: Options =
    rung % 2 === 0 ? { while: below, maxSteps: steps + 1 } : { maxSteps: steps };
  const starts = steps > 99 ? [0] : [-5, 0, 1, steps];
  return caseOf(assigning(callExport("iterate", a, step, options)), [numbered("a", starts)]);
});

/** A value in each bin that tells, one on an edge, and one on either side of the range. */
const histograms = sweep([1, ...coarsely(4_097)], (bins) => {
  const values = [-1, ...telling(bins).map((bin) => bin + 0.5), bins - 1, bins, null];
  return caseOf(call(df, "histogram", a, { bins, range: [0, bins] }), [
    { name: "a", dtype: "float64", values },
  ]);
});

export const nestedSizeTests: GeneratedTest[] = [
  ...testsOf("sizes/lists", [
    ["values", "nested.carried", [onLists(call(df, "sort", "id", { ascending: false }))]],
    [
      "reductions",
      "nested.reductions",
      [onLists(beside(...["len", "sum", "min", "max", "mean"].map((name) => onList(a, name))))],
    ],
    [
      "get",
      "nested.get",
      [
        onLists(
          beside(
            ...[...coarsely(4_097), 2 ** 16 + 1, 2 ** 32 + 1].flatMap((count) => [
              onList(a, "get", count - 1),
              onList(a, "get", -count),
            ]),
          ),
        ),
      ],
    ],
    ["implied", "nested.implied", [onLists(beside(call(a, "add", id)))]],
    ["explode", "nested.explode", [onLists(call(df, "explode", "a"))]],
    [
      "map",
      "nested.map",
      [
        withCallbacks(
          onList(
            a,
            "map",
            callback("x at", (x, at) => call(x, "sub", at)),
          ),
        ),
      ],
    ],
    [
      "filter",
      "nested.filter",
      [
        withCallbacks(
          filter(a, "x", (x) => call(x, "gt", 20)),
          onList(a, "any", isLast),
        ),
      ],
    ],
    [
      "order",
      "nested.order",
      [
        withCallbacks(
          onList(
            a,
            "sortBy",
            callback("x", (x) => call(x, "mod", 9)),
            { ascending: false },
          ),
          onList(a, "minBy", itself),
          onList(a, "maxBy", itself),
        ),
      ],
    ],
    [
      "fold",
      "nested.fold",
      [
        withCallbacks(
          onList(
            a,
            "fold",
            0,
            callback("sum x", (sum, x) => chain(x, ["fillNull", 1], ["sub", sum])),
          ),
        ),
      ],
    ],
    [
      "concat",
      "nested.concat",
      [
        onLists(beside(onList(a, "concat", a))),
        sweep(coarsely(65, 3), (count) => {
          const others = range(count).map((at) => callExport("list", [call(id, "add", at)]));
          return caseOf(beside(onList(a, "concat", ...others)), tableOf([2]));
        }),
      ],
    ],
    [
      "build",
      "nested.build",
      [
        sweep(coarsely(257, 5), (count) => {
          const elements = range(count).map((at) => call(id, "add", at));
          return caseOf(beside(callExport("list", elements)), [numbered("id", [0, 1_000])]);
        }),
      ],
    ],
    [
      "combinations",
      "nested.combinations",
      [
        sweep([2, 3, 4, 5, 6, 8, 9, 16], (size) =>
          caseOf(beside(onList(a, "combinations", size)), tableOf([size - 1, size, size + 1])),
        ),
        sweep([9, 17, 33, 65], (length) =>
          caseOf(beside(onList(a, "combinations", length < 20 ? 3 : 2)), tableOf([length])),
        ),
      ],
    ],
    ["levels", "nested.callbacks", [levels]],
  ]),
  ...testsOf("sizes/nested", [
    ["fields", "nested.field", [structs]],
    ["iterate", "nested.iterate", [iterations]],
    ["bins", "nested.histogram", [histograms]],
  ]),
];
