/** The shapes of table that the tests share. */
import fc from "fast-check";
import {
  type Argument,
  call,
  type Case,
  col,
  df,
  type InputColumn,
  type NestedValue,
  type Node,
  range,
  type Table,
} from "../../case/case.ts";
import { listOfValues } from "../../generators/values.ts";
import { type Assumptions, expectationOf } from "../../oracle/evaluate.ts";
import type { Family } from "./define.ts";
import type { AnyDomain, Domain } from "./domains.ts";

export const [a, b, c] = [col("a"), col("b"), col("c")];

const MOST_COMBINATIONS = 500;
const MOST_PAIRED = 7;

export type Row = readonly NestedValue[];
/** A program, which gives a frame unless it says otherwise. */
export type Program = Node | Omit<Case, "tables">;

export function caseOf(program: Program, ...tables: Table[]): Case {
  return "program" in program ? { ...program, tables } : { program, tables };
}

/** Names the expressions x, y, z, x3 and so on. */
export function named(expressions: readonly Node[]): Argument[] {
  return expressions.map((one, at) => call(one, "rename", "xyz"[at] ?? `x${at}`));
}

/** The inputs stay beside the results, which ties each result to its row in any order. */
export function assigning(...expressions: Node[]): Node {
  return call(df, "assign", ...named(expressions));
}

export function selecting(...expressions: Node[]): Node {
  return call(df, "select", ...named(expressions));
}

export function tableOf(
  domains: readonly AnyDomain[],
  rows: readonly Row[],
  names: ArrayLike<string> = "abcdefgh",
): Table {
  return domains.map(({ dtype }, at) => {
    return { name: names[at]!, dtype, values: rows.map((row) => row[at]!) };
  });
}

export function numbered(name: string, values: readonly number[]): InputColumn {
  return { name, dtype: "int32", values };
}

/** Every combination of the pools, or an even spread of them if there are too many. */
export function combinations(domains: readonly AnyDomain[], most = MOST_COMBINATIONS): Row[] {
  const count = domains.reduce((product, { pool }) => product * pool.length, 1);
  // A prime stride shares no factor with any pool's size, so no combination comes twice.
  const stride = count > most ? 7919 : 1;
  return range(Math.min(count, most)).map((at) => {
    let rest = at * stride;
    return domains.map(({ pool }) => {
      const value = pool[rest % pool.length]!;
      rest = Math.floor(rest / pool.length);
      return value;
    });
  });
}

export function randomRows(domains: readonly AnyDomain[], min = 1, max = 24): fc.Arbitrary<Row[]> {
  const values = domains.map((domain) => domain.random());
  return fc
    .integer({ min, max })
    .chain((length) =>
      fc
        .tuple(...values.map((value) => listOfValues(value, length)))
        .map((columns) => range(length).map((row) => columns.map((column) => column[row]!))),
    );
}

/**
 * How a family treats the parts of a table on which an error is permitted. One error excuses the
 * whole table, so they are either left out (the default), or tried apart from the rest.
 */
export interface Risk {
  /** Takes only those parts: all of them together, and then this many one by one. */
  readonly alone: number;
}

export function spreadOf<Item>(items: readonly Item[], count: number): Item[] {
  const taken = Math.min(count, items.length);
  return range(taken).map((at) => items[Math.floor((at * items.length) / taken)]!);
}

function familyOfParts<Part>(
  domains: readonly AnyDomain[],
  edges: () => Part[][],
  random: () => fc.Arbitrary<Part[]>,
  assemble: (parts: readonly Part[]) => Case,
  risk: Risk | undefined,
): Family {
  const errorsOf = (part: Part, assumptions: Assumptions): number | undefined =>
    expectationOf(assemble([part]), assumptions)?.errors.length;
  const safely = (parts: readonly Part[], assumptions: Assumptions): Case => {
    const whole = assemble(parts);
    if (expectationOf(whole, assumptions)?.errors.length === 0) return whole;
    return assemble(parts.filter((part) => errorsOf(part, assumptions) === 0));
  };
  const dtypes = domains.map(({ dtype }) => dtype);
  if (risk === undefined) {
    return {
      dtypes,
      edges: (assumptions) => edges().map((parts) => safely(parts, assumptions)),
      random: (assumptions) => random().map((parts) => safely(parts, assumptions)),
    };
  }
  return {
    dtypes,
    edges(assumptions) {
      const risky = edges().map((parts) => parts.filter((part) => errorsOf(part, assumptions)));
      const singles = spreadOf(risky.flat(), risk.alone).map((part) => [part]);
      return [...risky.filter((parts) => parts.length > 1), ...singles].map(assemble);
    },
    random: () => random().map(assemble),
  };
}

/** Columns a, b, c and so on, with a row for each combination of their values. */
export function rowwise(domains: readonly AnyDomain[], program: Program, risk?: Risk): Family {
  return familyOfParts(
    domains,
    () => [combinations(domains)],
    () => randomRows(domains),
    (rows) => caseOf(program, tableOf(domains, rows)),
    risk,
  );
}

/** No rows, one row, and rows that are all null. */
export function degenerate(domains: readonly AnyDomain[], program: Program): Family {
  const nulls = domains.map(() => null);
  const shapes = [[], [domains.map(({ pool }) => pool.at(-1)!)], [nulls, nulls]];
  return {
    dtypes: domains.map(({ dtype }) => dtype),
    edges: () => shapes.map((rows) => caseOf(program, tableOf(domains, rows))),
  };
}

/** Every ordered pair from a small pool. From a large one, each value with itself and two others. */
function pairsOf(pool: Row): Row[] {
  const { length } = pool;
  const steps = length <= MOST_PAIRED ? range(length) : [0, 1, length - 3];
  return pool.flatMap((value, at) => steps.map((step) => [value, pool[(at + step) % length]!]));
}

/** Lists of one length, starting at each value of the pool and going round it. */
function roundsOf(pool: Row, length: number, stride: number): Row[] {
  return pool.map((_, start) =>
    range(length).map((at) => pool[(start + at * stride) % pool.length]!),
  );
}

function samplesOf(pool: Row): Row[][] {
  const repeating = roundsOf(pool, 4, 1).map((round) => [
    ...round,
    round[1]!,
    round[1]!,
    round[0]!,
  ]);
  return [pairsOf(pool), repeating];
}

function randomSamples(domain: Domain, isRagged: boolean): fc.Arbitrary<Row[]> {
  const value = domain.random();
  const length = fc.integer({ min: 1, max: 12 });
  const lists = (sample: fc.Arbitrary<Row>): fc.Arbitrary<Row[]> =>
    fc.array(sample, { minLength: 1, maxLength: 4 });
  return isRagged
    ? lists(length.chain((rows) => listOfValues(value, rows)))
    : length.chain((rows) => lists(listOfValues(value, rows)));
}

/** Many columns, each a short list of values for the expressions to run down. */
export function columnwise(
  domain: Domain,
  expressions: (column: Node) => Node[],
  risk?: Risk,
): Family {
  const assemble = (given: readonly Row[]): Case => {
    const samples = given.length > 0 ? given : [[]];
    const table = samples.map((values, at) => ({ name: `a${at}`, dtype: domain.dtype, values }));
    return caseOf(selecting(...table.flatMap(({ name }) => expressions(col(name)))), table);
  };
  const edges = (): Row[][] => {
    const [pairs, longer] = samplesOf(domain.pool) as [Row[], Row[]];
    // A column costs far more than a row, but each pair of NaN and the infinities is a case apart.
    return [
      domain.pool.includes(NaN) ? pairs.slice(0, 28) : spreadOf(pairs, 10),
      spreadOf(longer, 5),
    ];
  };
  return familyOfParts([domain], edges, () => randomSamples(domain, false), assemble, risk);
}

/**
 * Column a in many short groups of g. Neighbouring groups are interleaved, and the column id
 * falls, so that neither the groups nor their order by id can be had from the positions alone.
 */
export function groupwise(domain: Domain, program: Program, risk?: Risk): Family {
  const assemble = (samples: readonly Row[]): Case => {
    const rows = samples
      .flatMap((values, group) => values.map((value, at) => ({ value, group, at })))
      .sort((x, y) => (x.group >> 1) - (y.group >> 1) || x.at - y.at);
    const values = rows.map(({ value }) => value);
    const groups = rows.map(({ group }) => group);
    return caseOf(program, [
      { name: "a", dtype: domain.dtype, values },
      numbered("g", groups),
      numbered("id", range(rows.length).reverse()),
    ]);
  };
  const { pool } = domain;
  const edges = (): Row[][] => [[...roundsOf(pool, 1, 1), ...samplesOf(pool).flat()]];
  return familyOfParts([domain], edges, () => randomSamples(domain, true), assemble, risk);
}

/** Just these cases. */
export function listed(...cases: Case[]): Family {
  return {
    dtypes: cases.flatMap(({ tables }) => tables.flat().map(({ dtype }) => dtype)),
    edges: () => cases,
  };
}

/** Tables of the given columns and an id, whose rows are shuffled and repeat. */
export function shuffled(domains: readonly AnyDomain[], program: Program): Family {
  const assemble = (rows: readonly Row[]): Case =>
    caseOf(program, [...tableOf(domains, rows), numbered("id", range(rows.length))]);
  return {
    dtypes: domains.map(({ dtype }) => dtype),
    edges() {
      const rows = combinations(domains, 60);
      const count = 2 * rows.length + 1;
      return [assemble(range(count).map((at) => rows[((at * 7919) % count) % rows.length]!))];
    },
    random: () => randomRows(domains).map(assemble),
  };
}
