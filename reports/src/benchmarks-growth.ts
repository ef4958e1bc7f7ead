/** How time and memory grow with the input, from the measurements of the `scaling` suite. */
import { measurementsOf } from "./benchmarks-ratios.ts";
import type { Axis, Benchmark, Contestant } from "./benchmarks.ts";

/** Linear work takes up to about 10^this longer for each value once it outgrows a cache. */
const EXPONENT_MARGIN = 0.25;

export interface Point {
  readonly size: number;
  readonly milliseconds: number;
  readonly peakBytes: number | undefined;
}

export interface Growth {
  readonly contestant: Contestant;
  readonly case: string;
  readonly axis: Axis;
  /** Two or more, in order of size. */
  readonly points: readonly Point[];
  /** Whether every size has a point. If not, the ratios are those of a smaller step. */
  readonly complete: boolean;
  /** The `k` of the least-squares fit of `time = c · size^k`. */
  readonly exponent: number;
  /** The last point over the one before it, which has a tenth of the size. */
  readonly timeRatio: number;
  readonly memoryRatio: number | undefined;
  readonly worseThanNLogN: boolean;
}

function exponentOf(points: readonly Point[], cost: (point: Point) => number): number {
  const logs = points.map(({ size }) => Math.log(size));
  const middle = logs.reduce((sum, each) => sum + each) / logs.length;
  const covariance = points.reduce(
    (sum, point, at) => sum + (logs[at]! - middle) * Math.log(cost(point)),
    0,
  );
  return covariance / logs.reduce((sum, each) => sum + (each - middle) ** 2, 0);
}

function exceedsNLogN(points: readonly Point[]): boolean {
  const allowed = exponentOf(points, ({ size }) => size * Math.log(size + 1)) + EXPONENT_MARGIN;
  return exponentOf(points, ({ milliseconds }) => milliseconds) > allowed;
}

/** One for each contestant and case that has times at two sizes or more. */
export function growthsOf(benchmark: Benchmark): Growth[] {
  return benchmark.contestants.flatMap((contestant) => {
    const measurements = measurementsOf(benchmark, contestant).filter(({ axis }) => axis);
    return [...new Set(measurements.map((each) => each.case))].flatMap((id): Growth[] => {
      const steps = measurements.filter((each) => each.case === id);
      const axis = steps[0]!.axis!;
      const points = steps
        .flatMap(({ [axis]: size, milliseconds, peakBytes }) =>
          size && milliseconds ? [{ size, milliseconds: milliseconds.median, peakBytes }] : [],
        )
        .sort((left, right) => left.size - right.size);
      const [before, last] = points.slice(-2);
      if (before === undefined || last === undefined || before.size === last.size) return [];
      return [
        {
          contestant,
          case: id,
          axis,
          points,
          complete: points.length === steps.length,
          exponent: exponentOf(points, ({ milliseconds }) => milliseconds),
          timeRatio: last.milliseconds / before.milliseconds,
          memoryRatio:
            last.peakBytes && before.peakBytes ? last.peakBytes / before.peakBytes : undefined,
          // A fixed cost flattens the small end, so the last step is judged by itself too.
          worseThanNLogN: exceedsNLogN(points) || exceedsNLogN([before, last]),
        },
      ];
    });
  });
}
