/** Makes a conformance test of some families of cases. */
import type { Dtype, Extension, Level } from "@isoframe/standard";
import fc from "fast-check";
import type { Case } from "../case/case.ts";
import { caseFromJson } from "../case/json.ts";
import { printCase } from "../case/print.ts";
import type { ConformanceTest, RunOptions } from "../conformance-test.ts";
import { kindOf } from "../oracle/dtypes.ts";
import type { Assumptions } from "../oracle/evaluate.ts";
import { check, type ChoiceOf } from "./check.ts";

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
  /** The share of `runs` that it draws at random. Each case holds many rows, so few are needed. */
  readonly weight?: number;
  readonly choice?: ChoiceOf;
}

export interface GeneratedTest extends ConformanceTest {
  /** What a run tries, in order. */
  cases(options: RunOptions): Iterable<Case>;
}

/** The last part of an id, the clause, and the cases. */
export type Aspect = readonly [name: string, clause: string, Family[], TestOptions?];

export const POSITIONAL: TestOptions = { level: 1 };
export const OPEN_OVERFLOW: TestOptions = { choice: ({ overflow }) => overflow };

const DEFAULT_WEIGHT = 0.1;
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
  const { level = 0, weight = DEFAULT_WEIGHT, choice } = options;
  const extension = options.extension ?? EXTENSIONS[clause.split(".")[0]!];

  const assumptions = { hasSourceOrder: level > 0 };

  function* cases({ seed, runs, replay }: RunOptions): Generator<Case> {
    if (replay !== undefined) yield caseFromJson(replay);
    let hasEdges = false;
    for (const family of families) {
      const edges = family.edges(assumptions);
      hasEdges ||= edges.length > 0;
      yield* edges;
    }
    const numRuns = Math.max(hasEdges ? 0 : 1, Math.round(runs * weight));
    if (numRuns === 0) return;
    const random = families.flatMap((family) => family.random?.(assumptions) ?? []);
    if (random.length === 0) return;
    yield* fc.sample(fc.oneof(...random), {
      seed,
      numRuns,
      unbiased: true,
    });
  }

  return {
    id: `${prefix}/${name}`,
    clause,
    level,
    ...(extension === undefined ? {} : { extension }),
    dtypes: [...new Set(families.flatMap((family) => family.dtypes.map(kindOf)))],
    cases,
    example() {
      const [first] = cases({ seed: 0, runs: 1 });
      return exampleOf(first!);
    },
    run: (backend, run) => check(backend, cases(run), assumptions, choice, run.shrinks),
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
