/** Makes a conformance test of some families of cases. */
import type { Dtype, Extension, Level } from "@isoframe/standard";
import fc from "fast-check";
import type { Case } from "../../case/case.ts";
import { caseFromJson } from "../../case/json.ts";
import { printCase } from "../../case/print.ts";
import type { ConformanceTest, RunOptions } from "../../conformance-test.ts";
import { kindOf } from "../../oracle/values/dtypes.ts";
import type { Assumptions } from "../../oracle/evaluate.ts";
import { check, type ChoiceOf, type Trial } from "./check.ts";
import { settledCases } from "./settled-cases.ts";

/** Cases of one shape. Nothing is built until a test runs. */
export interface Family {
  readonly dtypes: readonly Dtype[];
  /** The cases that every run tries first, so that no known kind of fault is left to luck. */
  edges(assumptions: Assumptions): Case[];
  random?(assumptions: Assumptions): fc.Arbitrary<Case>;
}

export interface TestOptions {
  /** 0 by default, and then no case relies on the order that rows were given in. */
  readonly level?: Level;
  /** By default the extension that the clause belongs to. */
  readonly extension?: Extension;
  /** How many random cases it runs for each of `runs`: 1 by default, and never fewer. */
  readonly multiple?: number;
  readonly choice?: ChoiceOf;
}

export interface GeneratedTest extends ConformanceTest {
  /** What a run tries, in order. With `runs: 0` that is the edge cases, if there are any. */
  cases(options: RunOptions): Iterable<Case>;
  /** The same, each with where it comes from. */
  trials(options: RunOptions): Iterable<Trial>;
}

/** The last part of an id, the clause, and the cases. */
export type Aspect = readonly [name: string, clause: string, Family[], TestOptions?];

export const POSITIONAL: TestOptions = { level: 1 };
export const OPEN_OVERFLOW: TestOptions = { choice: ({ overflow }) => overflow };

const EXAMPLE_ROWS = 4;

const EXTENSIONS: Readonly<Record<string, Extension>> = {
  math: "math",
  aggregation: "aggregations",
  window: "windows",
  string: "strings",
  calendar: "time",
  reshape: "reshape",
  nested: "nested",
};

/** `floorDiv` as `floor-div`. */
export function kebab(name: string): string {
  return name.replace(/(?<=[a-z])(NaN|[A-Z])/g, "-$1").toLowerCase();
}

function exampleOf(subject: Case): string {
  const tables = subject.tables.map((table) =>
    table.map((column) => ({ ...column, values: column.values.slice(0, EXAMPLE_ROWS) })),
  );
  return printCase({ ...subject, tables });
}

function defineTest(
  prefix: string,
  [name, clause, families, given]: Aspect,
  shared: TestOptions,
): GeneratedTest {
  const options = { ...shared, ...given };
  const { level = 0, multiple = 1, choice } = options;
  const extension = options.extension ?? EXTENSIONS[clause.split(".")[0]!];

  const assumptions = { hasSourceOrder: level > 0 };

  function* trials({ seed, runs, replay }: RunOptions): Generator<Trial> {
    if (replay !== undefined) yield { kind: "replayed", subject: caseFromJson(replay) };
    let hasEdges = false;
    for (const family of families) {
      for (const subject of family.edges(assumptions)) {
        hasEdges = true;
        yield { kind: "edge", subject };
      }
    }
    const count = Math.max(hasEdges ? 0 : 1, Math.round(runs * multiple));
    if (count === 0) return;
    const random = families.flatMap((family) => family.random?.(assumptions) ?? []);
    if (random.length === 0) return;
    for (const subject of settledCases(fc.oneof(...random), assumptions, seed, count))
      yield { kind: "random", subject };
  }

  function* cases(run: RunOptions): Generator<Case> {
    for (const { subject } of trials(run)) yield subject;
  }

  return {
    id: `${prefix}/${name}`,
    clause,
    level,
    ...(extension === undefined ? {} : { extension }),
    dtypes: [...new Set(families.flatMap((family) => family.dtypes.map(kindOf)))],
    cases,
    trials,
    example() {
      const [first] = cases({ seed: 0, runs: 1 });
      return exampleOf(first!);
    },
    run: (backend, run) => check(backend, trials(run), assumptions, choice, run),
  };
}

/** A test for each aspect of one operation. `prefix` is `area/operation`. */
export function testsOf(
  prefix: string,
  aspects: readonly Aspect[],
  shared: TestOptions = {},
): GeneratedTest[] {
  return aspects.map((aspect) => defineTest(kebab(prefix), aspect, shared));
}
