/** A benchmark as tables and sentences, which the text and Markdown formats lay out. */
import { type Growth, growthsOf } from "../benchmarks-growth.ts";
import {
  type Comparison,
  comparisonsOf,
  geometricMean,
  measurementsOf,
} from "../benchmarks-ratios.ts";
import {
  type Benchmark,
  type Contestant,
  contestantTitle,
  isFault,
  type Measurement,
  sameContestant,
} from "../benchmarks.ts";
import type { Cell, SummaryTable } from "./summary.ts";

export interface BenchmarkSummary {
  readonly title: string;
  readonly setting: string;
  readonly tables: readonly { readonly caption: string; readonly table: SummaryTable }[];
  readonly notes: readonly string[];
}

interface Target {
  readonly mean: number;
  readonly worst?: number;
}

/** The size of each suite at which the targets are set. */
const TARGET_ROWS = { ops: 1_000_000, tpch: 600_000, scaling: 10_000_000, nested: 1_000_000 };
const GROWTH_TARGET = { time: 13, memory: 11 };

const count = (value: number): string => value.toLocaleString("en-US");
const ratio = (value: number | undefined): string => value?.toFixed(2) ?? "";
const time = (value: number): string => (value < 100 ? value.toPrecision(3) : value.toFixed(0));
const plain = (...texts: string[]): Cell[] => texts.map((text) => ({ text }));
const verdict = (met: boolean): Cell =>
  met ? { text: "met", tone: "good" } : { text: "missed", tone: "bad" };

/** The most that the project allows its own backends, as ratios of time. */
function targetOf({ suite }: Benchmark, { backend, handWritten }: Comparison): Target | undefined {
  if (backend.name === handWritten.name)
    return suite === "ops" ? { mean: 1.1, worst: 1.5 } : undefined;
  if (backend.name !== "reference") return undefined;
  return handWritten.name === "arquero" ? { mean: 1 / 3, worst: 1 } : { mean: 2 };
}

function isTimed({ measurements }: Benchmark): boolean {
  return measurements.some(({ milliseconds }) => milliseconds !== undefined);
}

function rowName({ case: id, axis, ...shape }: Measurement, withSize: boolean): string {
  return withSize && axis ? `${id}, ${count(shape[axis] ?? 0)} ${axis}` : id;
}

/** A row for each case and a column for each contestant. In `scaling`, a row for each step. */
function caseTable(benchmark: Benchmark, show: (measurement: Measurement) => string): SummaryTable {
  const columns = benchmark.contestants.map((each) => measurementsOf(benchmark, each));
  const rows = [...new Set(benchmark.measurements.map((each) => each.case))].flatMap((id) => {
    const steps = columns.map((column) => column.filter((each) => each.case === id));
    const named = steps.find((each) => each.length > 0)!;
    return named.map((first, step) => [
      { text: rowName(first, named.length > 1) },
      ...steps.map(({ [step]: each }): Cell => {
        if (each === undefined) return { text: "" };
        if (each.status === "ok") return { text: show(each) };
        const text = each.status === "timeout" ? "cut off" : each.status;
        return { text, tone: isFault(each) ? "bad" : "quiet" };
      }),
    ]);
  });
  const headings = benchmark.contestants.map(
    ({ name, kind }) => [name, kind === "backend" ? "isoframe" : "by hand"] as const,
  );
  return { header: [["", "case"], ...headings], sections: [rows] };
}

function medianAndSpread({ milliseconds }: Measurement): string {
  if (milliseconds === undefined) return "right";
  const { median, lowerQuartile, upperQuartile } = milliseconds;
  return `${time(median)} ±${Math.round((50 * (upperQuartile - lowerQuartile)) / median)}%`;
}

function firstAndMemory({ milliseconds, peakBytes = 0 }: Measurement): string {
  return milliseconds ? `${time(milliseconds.first)} / ${Math.round(peakBytes / 1e6)}` : "";
}

function ratioTable(benchmark: Benchmark, comparisons: readonly Comparison[]): SummaryTable {
  const cellOf = (comparison: Comparison, id: string): Cell => {
    const median = comparison.ratios.find((each) => each.case === id)?.median;
    const limit = targetOf(benchmark, comparison)?.worst ?? Infinity;
    return { text: ratio(median), ...((median ?? 0) > limit && { tone: "bad" }) };
  };
  const ids = new Set(comparisons.flatMap(({ ratios }) => ratios.map((each) => each.case)));
  const headings = comparisons.map(
    ({ backend, handWritten }) => [`${backend.name} /`, handWritten.name] as const,
  );
  return {
    header: [["", "case"], ...headings],
    sections: [
      [...ids].map((id) => [{ text: id }, ...comparisons.map((each) => cellOf(each, id))]),
    ],
  };
}

function comparisonTable(benchmark: Benchmark, comparisons: readonly Comparison[]): SummaryTable {
  const rows = comparisons.map((comparison): Cell[] => {
    const { backend, handWritten, ratios, leftOut, geometricMean: mean, worst } = comparison;
    const target = targetOf(benchmark, comparison);
    const cells = plain(
      `${backend.name} / ${contestantTitle(handWritten)}`,
      `${ratios.length} of ${ratios.length + leftOut.length}`,
      ratio(mean),
      ratio(comparison.firstGeometricMean),
      `${worst.case} ${ratio(worst.median)}`,
      [target?.mean, target?.worst].map(ratio).filter(Boolean).join(", "),
    );
    if (target === undefined) return [...cells, { text: "" }];
    const met = mean <= target.mean && worst.median <= (target.worst ?? Infinity);
    return [...cells, met && leftOut.length > 0 ? { text: "incomplete" } : verdict(met)];
  });
  const header: SummaryTable["header"] = [
    ["", "time over time"],
    ["", "cases"],
    ["geometric", "mean"],
    ["of first", "runs"],
    ["", "worst"],
    ["target: mean,", "worst"],
    ["", ""],
  ];
  return { header, sections: [rows] };
}

function growthTable({ contestants }: Benchmark, growths: readonly Growth[]): SummaryTable {
  const cellOf = (contestant: Contestant, id: string): Cell => {
    const growth = growths.find((each) => each.case === id && each.contestant === contestant);
    if (growth === undefined) return { text: "" };
    const { exponent, timeRatio, memoryRatio, worseThanNLogN } = growth;
    const text = `n^${ratio(exponent)} ${timeRatio.toFixed(1)}x / ${memoryRatio?.toFixed(1) ?? "?"}x`;
    return worseThanNLogN ? { text: `${text} !`, tone: "bad" } : { text };
  };
  const ids = [...new Set(growths.map((each) => each.case))];
  return {
    header: [["", "case"], ...contestants.map(({ name }) => ["", name] as const)],
    sections: [ids.map((id) => [{ text: id }, ...contestants.map((each) => cellOf(each, id))])],
  };
}

function tenfoldTable(benchmark: Benchmark, growths: readonly Growth[]): SummaryTable {
  const rows = benchmark.contestants.flatMap((contestant): Cell[][] => {
    const whole = growths.filter(
      (each) =>
        each.axis === "rows" && each.complete && sameContestant(each.contestant, contestant),
    );
    if (whole.length === 0) return [];
    const tried = measurementsOf(benchmark, contestant).filter(({ axis }) => axis === "rows");
    const cases = new Set(tried.map((each) => each.case)).size;
    const memories = whole.flatMap(({ memoryRatio }) => memoryRatio ?? []);
    const times = geometricMean(whole.map(({ timeRatio }) => timeRatio));
    const memory = memories.length === 0 ? undefined : geometricMean(memories);
    const sizes = whole[0]!.points.slice(-2).map(({ size }) => count(size));
    const cells = plain(
      contestant.name,
      sizes.join(" to "),
      `${whole.length} of ${cases}`,
      ratio(times),
      ratio(memory),
    );
    if (contestant.name !== "reference") return [[...cells, ...plain("", "")]];
    const met = times <= GROWTH_TARGET.time && (memory ?? 0) <= GROWTH_TARGET.memory;
    const isIncomplete = met && memories.length < cases;
    const target = { text: `${GROWTH_TARGET.time}, ${GROWTH_TARGET.memory}` };
    return [[...cells, target, isIncomplete ? { text: "incomplete" } : verdict(met)]];
  });
  const header = ["backend", "rows", "cases", "time", "memory", "target", ""];
  return { header: header.map((text) => ["", text]), sections: [rows] };
}

function notesOf(benchmark: Benchmark, growths: readonly Growth[]): string[] {
  const smaller = benchmark.contestants.flatMap((contestant) => {
    const sizes = measurementsOf(benchmark, contestant).flatMap(({ rows, axis = "rows" }) =>
      axis === "rows" ? rows : [],
    );
    const most = sizes.reduce((largest, rows) => Math.max(largest, rows), 0);
    return most > 0 && most < benchmark.rows
      ? `${contestantTitle(contestant)} ran on at most ${count(most)} rows, not ${count(benchmark.rows)}: its times cannot be set beside the others'.`
      : [];
  });
  const steep = growths
    .filter(({ worseThanNLogN }) => worseThanNLogN)
    .map((each) => `${each.contestant.name}, ${each.case}: worse than n log n in ${each.axis}.`);
  const untimed = benchmark.measurements
    .filter(({ status }) => status !== "ok")
    .map(
      (each) =>
        `${contestantTitle(each)}, ${rowName(each, true)}: ${each.status}. ${each.message ?? ""}`,
    );
  const targetRows = TARGET_ROWS[benchmark.suite];
  const isTrial =
    isTimed(benchmark) && (benchmark.rows !== targetRows || benchmark.grep !== undefined);
  const trial = isTrial
    ? [`Targets are set for the whole suite at ${count(targetRows)} rows, which this run is not.`]
    : [];
  const checked = benchmark.measurements.filter(({ status }) => status === "ok").length;
  const total = benchmark.measurements.length;
  return [...trial, ...smaller, ...steep, ...untimed, `${checked} of ${total} answers were right.`];
}

export function summarizeBenchmark(benchmark: Benchmark): BenchmarkSummary {
  const { suite, rows, seed, machine, contestants } = benchmark;
  const comparisons = comparisonsOf(benchmark);
  const growths = growthsOf(benchmark);
  const versions = new Set(
    contestants.map(({ name, libraryVersion }) => `${name} ${libraryVersion}`.trim()),
  );
  const tables: [string, SummaryTable][] = !isTimed(benchmark)
    ? [["Answers", caseTable(benchmark, medianAndSpread)]]
    : [
        [
          "Median milliseconds ± half the interquartile range",
          caseTable(benchmark, medianAndSpread),
        ],
        ["First run: milliseconds / peak megabytes", caseTable(benchmark, firstAndMemory)],
        ["Time through isoframe over time by hand", ratioTable(benchmark, comparisons)],
        ["Summary (below 1, isoframe is the faster)", comparisonTable(benchmark, comparisons)],
        [
          "Fitted growth, and time / memory for the last tenfold step",
          growthTable(benchmark, growths),
        ],
        ["Ten times the rows, as geometric means", tenfoldTable(benchmark, growths)],
      ];
  return {
    title: `Benchmark ${suite}, ${count(rows)} rows`,
    setting:
      `${machine.processor}, ${machine.cores} cores, ${Math.round(machine.memoryBytes / 2 ** 30)} GiB, ` +
      `${machine.platform}, ${machine.runtime}; seed ${seed}; ${[...versions].join(", ")}.`,
    tables: tables
      .filter(([, table]) => table.sections.flat().length > 0)
      .map(([caption, table]) => ({ caption, table })),
    notes: notesOf(benchmark, growths),
  };
}
