/** The numbers that a caller passes: sizes of windows, offsets, bounds, fractions and digits. */
import {
  type Argument,
  call,
  callExport,
  chain,
  df,
  type Node,
  other,
  range,
  type Value,
} from "../../case/case.ts";
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import {
  a,
  assigning,
  caseOf,
  listed,
  named,
  numbered,
  selecting,
} from "../generators/families.ts";
import { coarsely, finely, inTurn, straddling, sweep, telling } from "./ladders.ts";
import {
  columnOf,
  d,
  f,
  FLOATS,
  g,
  i,
  id,
  INTEGERS,
  onRows,
  s,
  scaled,
  SCALES,
  sparse,
  TEXTS,
  u,
  w,
  WIDE_INTEGERS,
} from "./tables.ts";

const DOWN = { ascending: false };
/** Beyond what 16, 31 and 32 bits hold. An engine that cuts one short finds a small number. */
const HUGE = [2 ** 16 + 1, 2 ** 31 + 1, 2 ** 32 + 1];
const LARGE = [128, 129, 257, 1_025, 4_097];

const bothSigns = (sizes: readonly number[]): number[] => sizes.flatMap((size) => [size, -size]);
const inGroups = (one: Node): Node => call(one, "over", g, { orderBy: id, ...DOWN });

/** Expressions for many sizes, side by side on one table. */
function together(length: number, expressions: () => Node[]): Family {
  return {
    dtypes: ["int32", "float64"],
    edges: () => [onRows(length, selecting(...expressions()))],
  };
}

function rollingFamilies(name: string): Family[] {
  const rolling = (column: Node, size: number, minSamples?: number): Node =>
    call(column, name, size, ...(minSamples === undefined ? [] : [{ minSamples }]));
  return [
    together(75, () => finely(64).map((size) => rolling(u, size))),
    together(75, () =>
      finely(64).map((size, rung) =>
        rolling(
          inTurn([f, i], rung),
          size,
          inTurn([1, Math.ceil(0.8 * size), size >> 1], rung) || 1,
        ),
      ),
    ),
    together(120, () => coarsely(33).map((size) => inGroups(rolling(i, size, size >> 1)))),
    together(9, () => HUGE.map((size) => rolling(i, size, 1))),
    sweep(LARGE, (size) =>
      onRows(size + 40, selecting(rolling(sparse, size, 2), rolling(u, size, size - 1))),
    ),
  ];
}

function offsetsInGroups(name: string): Family {
  return together(110, () => bothSigns(coarsely(33)).map((by) => inGroups(call(u, name, by))));
}

function offsetFamilies(name: string, columns: readonly Node[]): Family[] {
  const by = (offsets: readonly number[], first = 0): Node[] =>
    bothSigns(offsets).map((offset, at) => call(inTurn(columns, first + at), name, offset));
  return [
    together(70, () => by(finely(64))),
    together(5, () => by([4, 5, 6, ...HUGE])),
    sweep(LARGE, (size, rung) => onRows(size + 5, selecting(...by([size], rung)))),
  ];
}

/** Slices of one table, one after another. */
function slices(length: number, method: string, argumentLists: () => Argument[][]): Family {
  const sliced = (args: Argument[]): Node => chain(df, ["select", u], [method, ...args]);
  return {
    dtypes: ["int32"],
    edges: () => [onRows(length, callExport("concat", argumentLists().map(sliced)))],
  };
}

const BOUNDS = [...coarsely(4_097), ...HUGE];

function endsFamilies(method: string): Family[] {
  return [
    slices(70, method, () => bothSigns([...coarsely(65), 70, 71, ...HUGE]).map((one) => [one])),
    sweep(bothSigns([129, 1_024, 4_097]), (count) =>
      onRows(Math.abs(count) + 3, chain(df, ["select", u], [method, count])),
    ),
  ];
}

/** Every row of a table with more than `count` may be among the first. */
const topFamily = sweep([1, ...coarsely(1_025)], (count, rung) =>
  [0, 1].map((variant) => {
    const keys = inTurn([[u], [i, u], [s, u], [f, u]], rung + variant);
    const options = {
      ascending: variant === 0,
      nullsPosition: inTurn(["last", "first"], rung >> 1),
    };
    const length = variant === 0 ? count + 2 : Math.min(17 * count, 1_200);
    return onRows(length, chain(df, ["sort", keys, options], ["head", count]));
  }),
);

/** With a null, repeats, and the last row last. */
function positions(count: number, length: number): Value[] {
  return range(count).map((at) => {
    if (at === count - 1) return length - 1;
    return at % 13 === 5 ? null : (at * 61) % length;
  });
}

/** Each of the candidates that get a row matches it, and its neighbours match nothing. */
const membership = (asColumn: boolean): Family =>
  sweep(asColumn ? coarsely(4_097, 13) : coarsely(4_097), (count, rung) => {
    const scales = asColumn
      ? [inTurn(SCALES, rung)]
      : [INTEGERS, inTurn([TEXTS, FLOATS, WIDE_INTEGERS], rung), ...(count > 999 ? [TEXTS] : [])];
    return [...new Set(scales)].map((scale) => {
      const wanted = range(count).map((at) => 2 * (count - at));
      const rows = [null, ...telling(count).flatMap((at) => [wanted[at]!, wanted[at]! + 1])];
      const candidates = scaled("b", scale, rung % 3 === 1 ? [...wanted, null] : wanted);
      const given = asColumn ? call(other, "col", "b") : (candidates.values as Value[]);
      const tables = [[scaled("a", scale, rows)], ...(asColumn ? [[candidates]] : [])];
      return caseOf(assigning(call(a, "isIn", given)), ...tables);
    });
  });

const FRACTIONS = [
  ...[0, 1e-9, 0.001, 0.01, 0.05, 0.1, 0.123_456, 0.2, 1 / 3, 0.4, 0.499, 0.5, 0.501, 0.625],
  ...[2 / 3, 0.75, 0.9, 0.95, 0.975, 0.99, 0.999, 0.999_999, 1],
];
const CORRECTIONS = [0, 0.5, 1, 1.5, 2, 3, 4, 5, 9, 17, 33, 39, 39.5, 40, 41, 65, 129, 257, 299];

/** The same reductions of a whole table and of its groups. */
function reducing(lengths: readonly number[], reductions: (rung: number) => Node[]): Family {
  return sweep(lengths, (length, rung) => {
    const some = named(reductions(rung + 1).filter((_, at) => at % 3 === rung % 3));
    return [
      onRows(length, selecting(...reductions(rung))),
      onRows(length, chain(df, ["groupBy", "g"], ["aggregate", ...some])),
    ];
  });
}

/** For each number of decimals, values that have digits on both sides of it. */
function roundings(): Family {
  const values = range(24).flatMap((at) => [1.234_567_89, -9.876_543_21].map((x) => x / 10 ** at));
  const program = assigning(...range(23).map((decimals) => call(a, "round", decimals)));
  return listed(
    caseOf(program, [{ name: "a", dtype: "float64", values: [...values, Math.PI, null] }]),
    caseOf(program, [{ name: "a", dtype: "float32", values: values.map(Math.fround) }]),
  );
}

const EXPONENTS = [...range(10), 15, 16, 17, 31, 32, 33, 39];
const BASES = [0.001, 0.5, 1.000_1, 2, 3, 7, 10, 16, 100, 1_024, 1e9];

export const argumentTests: GeneratedTest[] = [
  ...testsOf(
    "sizes/windows",
    [
      ["rolling-sum", "window.rolling", rollingFamilies("rollingSum")],
      ["rolling-mean", "window.rolling", rollingFamilies("rollingMean")],
      ["diff", "window.diff", [...offsetFamilies("diff", [u, f, w]), offsetsInGroups("diff")]],
      ["shift", "rows.shift", offsetFamilies("shift", [u, s, f, d, w])],
      ["shift-in-groups", "window.order-by", [offsetsInGroups("shift")]],
    ],
    POSITIONAL,
  ),
  ...testsOf(
    "sizes/rows",
    [
      [
        "slice-bounds",
        "rows.slice",
        [
          slices(4_200, "sliceRows", () => bothSigns(BOUNDS).map((start) => [start, start + 2])),
          slices(70, "sliceRows", () => BOUNDS.map((stop) => [-stop, stop])),
          slices(1_100, "sliceRows", () => BOUNDS.map((start) => [start, start - 3, -1])),
        ],
      ],
      [
        "slice-strides",
        "rows.slice",
        [
          slices(140, "sliceRows", () => bothSigns(finely(16)).map((step) => [null, null, step])),
          slices(4_200, "sliceRows", () =>
            BOUNDS.slice(6).flatMap((step) => [
              [3, null, step],
              [-2, 5, -step],
            ]),
          ),
          together(1_100, () =>
            bothSigns(coarsely(1_025, 5)).map((step) =>
              chain(u, ["sliceRows", null, null, step], ["sum"]),
            ),
          ),
        ],
      ],
      ["head", "rows.slice", endsFamilies("head")],
      ["tail", "reshape.tail", endsFamilies("tail")],
      ["top", "sort.order", [topFamily], { level: 0 }],
      [
        "take",
        "rows.take",
        [
          sweep(coarsely(4_097), (count, rung) => {
            const length = inTurn([count + 9, 7], rung);
            const indices = {
              name: "b",
              dtype: "int32",
              values: positions(count, length),
            } as const;
            const taken = chain(df, ["select", u, s], ["take", call(other, "col", "b")]);
            return onRows(length, taken, [indices]);
          }),
          together(4_200, () => coarsely(4_097).map((index) => call(u, "getValue", index))),
          sweep([9, 65, 1_025], (count) =>
            onRows(4 * count, chain(df, ["select", u], ["take", positions(count, 4 * count)])),
          ),
        ],
      ],
    ],
    POSITIONAL,
  ),
  ...testsOf("sizes/is-in", [
    ["values", "keys.is-in", [membership(false)]],
    ["column", "keys.is-in", [membership(true)]],
  ]),
  ...testsOf("sizes/reductions", [
    [
      "fractions",
      "aggregation.quantile",
      [
        reducing([2, 12, 101, 300], (rung) =>
          FRACTIONS.map((fraction) => call(inTurn([f, u, i, u], rung), "quantile", fraction)),
        ),
      ],
    ],
    [
      "corrections",
      "reduce.variance",
      [
        reducing([40, 41, 300], (rung) =>
          CORRECTIONS.map((correction, at) =>
            call(u, inTurn(["var", "std"], rung + at), { correction }),
          ),
        ),
      ],
    ],
  ]),
  ...testsOf("sizes/numbers", [
    ["decimals", "math.round", [roundings()]],
    [
      "bases",
      "math.functions",
      [
        listed(
          caseOf(assigning(...BASES.map((x) => call(a, "log", x))), [numbered("a", [2, 999])]),
        ),
      ],
    ],
    [
      "integer-exponents",
      "arithmetic.pow-integer",
      [
        listed(
          caseOf(assigning(...EXPONENTS.map((exponent) => call(a, "pow", exponent))), [
            { name: "a", dtype: "int64", values: [-3n, -1n, 0n, 2n, 3n, null] },
          ]),
        ),
      ],
    ],
    [
      "float-exponents",
      "arithmetic.pow-float",
      [
        listed(
          caseOf(assigning(...bothSigns(coarsely(1_025)).map((power) => call(a, "pow", power))), [
            { name: "a", dtype: "float64", values: [-1.25, 0.75, 1.5, null] },
          ]),
        ),
      ],
    ],
    [
      "divisors",
      "arithmetic.floor-div",
      [
        listed(
          caseOf(
            assigning(
              ...[...straddling(256, 256), ...coarsely(4_097), 2 ** 16, 2 ** 30].flatMap((by) => [
                call(a, "floorDiv", by),
                call(a, "mod", by),
              ]),
            ),
            [columnOf("a", "int32", 12, (row) => (-7) ** row)],
          ),
        ),
      ],
    ],
  ]),
];
