/** The points of each chart of a benchmark. client/charts.ts draws them. */
import { growthsOf } from "../benchmarks-growth.ts";
import { comparisonsOf } from "../benchmarks-ratios.ts";
import { type Benchmark, contestantTitle } from "../benchmarks.ts";
import { count } from "./html.ts";

export interface ChartPoint {
  readonly case: string;
  readonly series: string;
  /** Whose colour and symbol the series has. */
  readonly library: string;
  /** Milliseconds, or in a chart of ratios, the ratio. */
  readonly value: number;
  /** In a chart of growth, the size of the input and what it counts. */
  readonly size?: number;
  readonly axis?: string;
}

export interface Chart {
  readonly kind: "times" | "ratios" | "growth";
  readonly title: string;
  readonly caption: string;
  readonly points: readonly ChartPoint[];
}

function speedOf({ measurements, rows: asked }: Benchmark): Chart {
  const rowsOf = (name: string): number =>
    measurements.reduce((most, each) => (each.name === name ? Math.max(most, each.rows) : most), 0);
  const points = measurements.flatMap(({ case: id, name, kind, axis, milliseconds }) => {
    if (kind !== "backend" || axis !== undefined || milliseconds === undefined) return [];
    // A library that ran on less data must not look the faster for it.
    const series = rowsOf(name) < asked ? `${name} (only ${count(rowsOf(name))} rows)` : name;
    return { case: id, series, library: name, value: milliseconds.median };
  });
  const caption = "Median milliseconds through isoframe, on a log scale. Left is faster.";
  return { kind: "times", title: "Speed", caption, points };
}

function ratiosOf(benchmark: Benchmark, ofOwnLibrary: boolean): ChartPoint[] {
  const comparisons = comparisonsOf(benchmark).filter(
    ({ backend, handWritten }) => (backend.name === handWritten.name) === ofOwnLibrary,
  );
  return comparisons.flatMap(({ backend, handWritten, ratios, geometricMean }) => {
    const name = `${backend.name}${ofOwnLibrary ? "" : ` / ${contestantTitle(handWritten)}`}`;
    const series = `${name} (mean ${geometricMean.toFixed(2)}×)`;
    const hasSeveral = comparisons.filter((each) => each.backend === backend).length > 1;
    const library = hasSeveral ? handWritten.name : backend.name;
    return ratios.map(({ case: id, median }) => ({ case: id, series, library, value: median }));
  });
}

function growthOf(benchmark: Benchmark): ChartPoint[] {
  return growthsOf(benchmark).flatMap(({ contestant, case: id, axis, points }) =>
    points.map(({ size, milliseconds }) => ({
      case: id,
      series: contestantTitle(contestant),
      library: contestant.name,
      value: milliseconds,
      size,
      axis,
    })),
  );
}

/** Only the charts that have something to show, and only points that a log scale can place. */
export function chartsOf(benchmark: Benchmark): Chart[] {
  const sides = "Left of the line, isoframe is the faster. Means are geometric.";
  const charts: Chart[] = [
    speedOf(benchmark),
    {
      kind: "ratios",
      title: "Overhead",
      caption: `An adapter's time over that of hand-written code for the same library. ${sides}`,
      points: ratiosOf(benchmark, true),
    },
    {
      kind: "ratios",
      title: "Beside other hand-written code",
      caption: `A backend's time over that of code written by hand without it. ${sides}`,
      points: ratiosOf(benchmark, false),
    },
    {
      kind: "growth",
      title: "Time by size",
      caption:
        "Median milliseconds, with both scales logarithmic. Each chart spans as many powers of ten, so a steeper line scales worse.",
      points: growthOf(benchmark),
    },
  ];
  return charts
    .map((chart) => ({
      ...chart,
      points: chart.points.filter(({ value }) => value > 0 && value < Infinity),
    }))
    .filter(({ points }) => points.length > 0);
}
