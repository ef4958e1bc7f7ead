/** Calls of a member that are right but for one argument or one option. */
import { reference } from "@isoframe/reference";
import { col, type Expr, lit, scan, serialize, when } from "@isoframe/standard";
import { frame, type Member, parametersOf, refusalOf } from "./members.ts";

const POOL: Record<string, unknown> = {
  undefined: undefined,
  null: null,
  true: true,
  zero: 0,
  negative: -1,
  fraction: 1.5,
  NaN: NaN,
  Infinity: Infinity,
  bigint: 1n,
  "empty text": "",
  text: "text",
  symbol: Symbol("symbol"),
  "empty array": [],
  "array of null": [null],
  "array of objects": [{}],
  "array of symbols": [Symbol("symbol")],
  "sparse array": new Array(1),
  "nested array": [[[1]]],
  "empty object": {},
  object: { a: Symbol("symbol") },
  "bare object": Object.create(null),
  "false dtype": { kind: "list" },
  map: new Map([[1, 2]]),
  set: new Set([{}]),
  bytes: new Uint8Array(2),
  date: new Date(0),
  "invalid date": new Date(NaN),
  regexp: /x/,
  promise: Promise.resolve(1),
  function: () => undefined,
  "function of an array": () => [],
  expression: col("a"),
  literal: lit(1),
  column: frame.col("a"),
  scalar: frame.col("a").max(),
  frame,
  groups: frame.groupBy("a"),
  "unfinished when": when(true, 1),
  backend: reference,
};

const same = (operand: Expr): Expr => operand;

/** A right value for a parameter, by `member parameter` or by its name alone. Otherwise it is 1. */
const RIGHT: Record<string, unknown> = {
  name: "a",
  keys: "a",
  values: "a",
  pattern: "x",
  replacement: "y",
  condition: true,
  unit: "ms",
  timeZone: "UTC",
  dtype: "int32",
  kind: "numeric",
  schema: { a: "int32" },
  key: same,
  callback: same,
  step: same,
  "sliceRows step": 1,
  columns: { a: [1] },
  rows: [{ a: 1 }],
  matrix: [[1]],
  native: await frame.toNative(),
  source: frame,
  arrayOfItems: [frame],
  json: serialize(scan("t", { a: "float64" })),
  frames: { t: frame },
  "columnFrom values": [1],
  "join other": frame,
  options: {},
  "join options": { on: ["a", "b"] },
  "histogram options": { bins: 2, range: [0, 1] },
  "iterate options": { maxSteps: 1 },
  "over options": { orderBy: "b" },
  "pivot options": { on: "a", onValues: [1], values: "b", aggregate: "sum" },
};

export interface Probe {
  /** The member and the place, as in `DataFrame.sort options.ascending`. */
  readonly place: string;
  readonly wrong: string;
  readonly args: readonly unknown[];
}

export async function probesOf(member: Member): Promise<Probe[]> {
  const parameters = ((await parametersOf(member)) ?? ["name", "name"]).map((name) =>
    name.replace("?", ""),
  );
  const right = parameters.map((name) => RIGHT[`${member.name} ${name}`] ?? RIGHT[name] ?? 1);
  const probes = (place: string, argsWith: (value: unknown) => unknown[]): Probe[] =>
    Object.entries(POOL).map(([wrong, value]) => ({
      place: `${member.label} ${place}`,
      wrong,
      args: argsWith(value),
    }));
  const at = parameters.findIndex((name) => /options$/i.test(name));
  const misspelt =
    at < 0 ? undefined : await refusalOf(() => member.call(...right.with(at, { x: 1 })));
  const options = /It takes \{ (.*) \}/.exec(misspelt?.error.message ?? "")?.[1]!.split(", ");
  if (at >= 0 && options === undefined) throw new Error(`${member.label} takes any option.`);
  return [
    ...parameters.flatMap((name, index) => probes(name, (value) => right.with(index, value))),
    ...(options ?? []).flatMap((option) =>
      probes(`options.${option}`, (value) =>
        right.with(at, { ...(right[at] as object), [option]: value }),
      ),
    ),
  ];
}
