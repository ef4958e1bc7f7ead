/** How the contestants of one benchmark compare, on the cases that both ran at the same size. */
import { type Benchmark, type Contestant, type Measurement, sameContestant } from "./benchmarks.ts";

/** The backend's time over the hand-written code's: below 1, the backend is the faster. */
export interface Ratio {
  readonly case: string;
  readonly median: number;
  readonly first: number;
}

export interface Comparison {
  readonly backend: Contestant;
  readonly handWritten: Contestant;
  readonly ratios: readonly Ratio[];
  readonly geometricMean: number;
  readonly firstGeometricMean: number;
  readonly worst: Ratio;
  /** The cases that are in no ratio, because one side has no time for them. */
  readonly leftOut: readonly string[];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function measurementsOf(benchmark: Benchmark, contestant: Contestant): Measurement[] {
  return benchmark.measurements.filter((each) => sameContestant(each, contestant));
}

function compare(benchmark: Benchmark, backend: Contestant, handWritten: Contestant): Comparison[] {
  const theirs = measurementsOf(benchmark, handWritten);
  const ratios: Ratio[] = [];
  const leftOut: string[] = [];
  for (const { case: id, rows, milliseconds: ours } of measurementsOf(benchmark, backend)) {
    const other = theirs.find((each) => each.case === id && each.rows === rows)?.milliseconds;
    if (ours === undefined || other === undefined) leftOut.push(id);
    else
      ratios.push({
        case: id,
        median: ours.median / other.median,
        first: ours.first / other.first,
      });
  }
  if (ratios.length === 0) return [];
  return [
    {
      backend,
      handWritten,
      ratios,
      geometricMean: geometricMean(ratios.map(({ median }) => median)),
      firstGeometricMean: geometricMean(ratios.map(({ first }) => first)),
      worst: ratios.reduce((worst, ratio) => (ratio.median > worst.median ? ratio : worst)),
      leftOut,
    },
  ];
}

/** Whether a suite sets this hand-written code beside a backend of another library. */
export function isYardstick(
  suite: Benchmark["suite"],
  backend: string,
  handWritten: string,
): boolean {
  if (suite === "ops")
    return backend === "reference" && ["arquero", "polars"].includes(handWritten);
  return handWritten === { tpch: "arquero", nested: "loops", scaling: undefined }[suite];
}

/** Each adapter beside its own library, which is its overhead, and then beside the yardsticks. */
export function comparisonsOf(benchmark: Benchmark): Comparison[] {
  const ofKind = (wanted: Contestant["kind"]): Contestant[] =>
    benchmark.contestants.filter(({ kind }) => kind === wanted);
  const where = (fits: (backend: string, handWritten: string) => boolean): Comparison[] =>
    ofKind("backend").flatMap((backend) =>
      ofKind("hand-written")
        .filter(({ name }) => fits(backend.name, name))
        .flatMap((handWritten) => compare(benchmark, backend, handWritten)),
    );
  return [
    ...where((backend, other) => backend === other),
    ...where((backend, other) => backend !== other && isYardstick(benchmark.suite, backend, other)),
  ];
}
