/** Domains of lists and structs, and the short ways of writing calls that the nested tests share. */
import { type Argument, call, callback, type Node, range } from "../../case/case.ts";
import { arrayOf, recordOf } from "../../generators/nested.ts";
import { AWKWARD_NAMES } from "../../generators/pools.ts";
import type { Aspect, TestOptions } from "../generators/define.ts";
import {
  among,
  type AnyDomain,
  everything,
  nullable,
  plain,
  TIMES,
  withNulls,
} from "../generators/domains.ts";
import {
  assigning,
  caseOf,
  degenerate,
  listed,
  type Program,
  rowwise,
  tableOf,
} from "../generators/families.ts";

const RUN_LENGTH = 5;

/** An empty list, lists of one, one with repeats, and runs that between them hold every value. */
export function listsOf({ dtype, pool, random }: AnyDomain): AnyDomain {
  const [first, last] = [pool[0]!, pool.at(-1)!];
  const runs = range(Math.ceil(pool.length / (RUN_LENGTH - 1))).map((at) =>
    pool.slice(at * (RUN_LENGTH - 1)).slice(0, RUN_LENGTH),
  );
  return {
    dtype: { kind: "list", inner: dtype },
    pool: [[], [first], [last], [last, first, last, first], ...runs],
    random: () => arrayOf(random()),
  };
}

/** The fields go round their pools at different offsets, so that no two are alike. */
export function structsOf(given: Record<string, AnyDomain> | Map<string, AnyDomain>): AnyDomain {
  const fields = given instanceof Map ? [...given] : Object.entries(given);
  const count = Math.max(...fields.map(([, { pool }]) => pool.length)) + 1;
  const recordAt = (row: number): [string, AnyDomain["pool"][number]][] =>
    fields.map(([name, { pool }], at) => [name, pool[(row + at) % pool.length]!]);
  return {
    dtype: { kind: "struct", fields: fields.map(([name, { dtype }]) => ({ name, dtype })) },
    pool: range(count).map((row) => Object.fromEntries(recordAt(row))),
    random: () => recordOf(fields.map(([name, { random }]) => [name, random()])),
  };
}

export const nullableLists = (elements: AnyDomain): AnyDomain => withNulls(listsOf(elements));

/** Their sums and products are exact, so that further steps can depend on them. */
export const HALVES = among("float64", [2.5, -1, 0.5, 7, 3, -4.5]);

export const INTEGERS = listsOf(plain("int32"));
export const NULLABLE_INTEGERS = nullableLists(nullable("int32"));
export const NULLABLE_FLOATS = nullableLists(withNulls(HALVES));
export const MATRICES = nullableLists(NULLABLE_INTEGERS);

export const POINT = structsOf({ x: plain("int32"), y: HALVES, s: plain("string") });
export const NULLABLE_POINT = withNulls(
  structsOf({ x: nullable("int32"), y: withNulls(HALVES), s: nullable("string") }),
);
export const POINTS = listsOf(POINT);
export const NULLABLE_POINTS = nullableLists(NULLABLE_POINT);

/** A struct of a list of structs, a list of lists and a struct, with nulls at every level. */
export const DEEP = withNulls(
  structsOf({ points: NULLABLE_POINTS, grid: MATRICES, origin: NULLABLE_POINT }),
);
export const AWKWARD_RECORD = structsOf(
  new Map(AWKWARD_NAMES.map((name) => [name, nullable("int32")])),
);

/** The aspects of an operation that takes lists of any flat dtype. */
export const FLAT_ELEMENTS: readonly (readonly [aspect: string, AnyDomain[]])[] = [
  ["plain", [INTEGERS, listsOf(plain("string"))]],
  ["nulls", [NULLABLE_INTEGERS, nullableLists(nullable("bool"))]],
  ["floats", [everything("float64"), everything("float32")].map(nullableLists)],
  ["integers", [everything("int8"), everything("int64"), everything("uint64")].map(nullableLists)],
  ["strings", [nullableLists(everything("string"))]],
  ["temporal", TIMES.map(everything).map(nullableLists)],
];

/** The aspects of an operation that only moves elements. */
export const MOVED_ELEMENTS: typeof FLAT_ELEMENTS = [
  ["plain", [INTEGERS]],
  ["nulls", [NULLABLE_INTEGERS, nullableLists(nullable("string"))]],
  ["hard-values", [nullableLists(structsOf(hardFields()))]],
  ["structs", [NULLABLE_POINTS]],
  ["lists", [MATRICES]],
];

function hardFields(): Record<string, AnyDomain> {
  const dtypes = ["float64", "float32", "int64", "uint64", "string", "bool", ...TIMES] as const;
  return Object.fromEntries(dtypes.map((dtype, at) => [`f${at}`, everything(dtype)]));
}

export function field(receiver: Node, name: string): Node {
  return call(receiver, "field", name);
}

export function onList(receiver: Node, method: string, ...args: Argument[]): Node {
  return call(receiver, `list.${method}`, ...args);
}

export function map(list: Node, name: string, body: (element: Node) => Node): Node {
  return onList(list, "map", callback(name, body));
}

export function filter(list: Node, name: string, body: (element: Node) => Node): Node {
  return onList(list, "filter", callback(name, body));
}

/** One program on the columns a, b, c and so on. */
export function aspect(
  name: string,
  clause: string,
  domains: readonly AnyDomain[],
  program: Program,
  options?: TestOptions,
): Aspect {
  return [name, clause, [rowwise(domains, program)], options ?? {}];
}

/** An aspect for each kind of column a, and one for tables with hardly anything in them. */
export function aspectsOver(
  kinds: typeof FLAT_ELEMENTS,
  clause: string,
  program: Program,
  ...others: AnyDomain[]
): Aspect[] {
  return [
    ...kinds.map(([name, domains]): Aspect => {
      return [name, clause, domains.map((domain) => rowwise([domain, ...others], program))];
    }),
    ["degenerate", clause, [degenerate([kinds[0]![1][0]!, ...others], program)]],
  ];
}

/** Each of the expressions is a `DTypeError`. */
export function refused(clause: string, domains: readonly AnyDomain[], ...all: Node[]): Aspect {
  const table = tableOf(domains, [domains.map(({ pool }) => pool.at(-1)!)]);
  return ["wrong-dtype", clause, [listed(...all.map((one) => caseOf(assigning(one), table)))]];
}
