import { readFileSync } from "node:fs";
import { formatReport, parseReport } from "@isoframe/reports";
import { growthsOf } from "@isoframe/reports/benchmarks-growth";
import { comparisonsOf } from "@isoframe/reports/benchmarks-ratios";
import { mergeReports } from "@isoframe/reports/merge";
import { describe, expect, it } from "vitest";

const read = (path) => parseReport(readFileSync(new URL(path, import.meta.url)), path);
const fixture = read("fixtures/benchmarks-v1.json");

function measured(title, id, median, shape = {}) {
  const [name, byHand] = title.split(" by ");
  const contestant = { name, kind: byHand ? "hand-written" : "backend" };
  const milliseconds = {
    first: 2 * median,
    median,
    lowerQuartile: median,
    upperQuartile: median,
    samples: 3,
  };
  const outcome =
    median === null ? { status: "timeout", message: "Too slow." } : { status: "ok", milliseconds };
  return { ...contestant, case: id, rows: 1000, ...outcome, ...shape };
}

function benchmarkOf(suite, measurements) {
  const contestants = new Map(
    measurements.map(({ name, kind }) => [name + kind, { name, kind, libraryVersion: "1" }]),
  );
  return {
    ...fixture.benchmarks[0],
    suite,
    rows: 1000,
    contestants: [...contestants.values()],
    measurements,
  };
}

const format = (benchmark, reporter = "text") =>
  formatReport({ ...fixture, benchmarks: [benchmark] }, reporter);

describe("ratios", () => {
  const times = { arquero: [20, 5], "arquero by hand": [10, 10], reference: [1, 4] };
  const measurements = Object.entries(times).flatMap(([title, [a, b]]) => [
    measured(title, "a", a),
    measured(title, "b", b),
  ]);

  it("are geometric means beside the targets", () => {
    const text = format(benchmarkOf("ops", measurements));
    expect(text).toMatch(
      /arquero \/ hand-written arquero +2 of 2 +1\.00 +1\.00 +a 2\.00 +1\.10, 1\.50 +missed/,
    );
    expect(text).toMatch(
      /reference \/ hand-written arquero +2 of 2 +0\.20 +0\.20 +b 0\.40 +0\.33, 1\.00 +met/,
    );
  });

  it("do not meet a target by leaving out a case that was cut off", () => {
    const text = format(
      benchmarkOf("ops", [
        ...measurements,
        measured("reference", "c", null),
        measured("arquero by hand", "c", 1),
      ]),
    );
    expect(text).toMatch(/reference \/ hand-written arquero +2 of 3 .* incomplete/);
    expect(text).toMatch(/^c .*cut off$/m);
  });

  it("are never taken across sizes", () => {
    const benchmark = benchmarkOf("tpch", [
      measured("danfo", "q01", 1, { rows: 100 }),
      measured("arquero by hand", "q01", 1),
    ]);
    expect(comparisonsOf(benchmark)).toEqual([]);
    expect(format(benchmark)).toContain("danfo ran on at most 100 rows, not 1,000");
  });
});

describe("growth", () => {
  const costs = {
    linear: (n) => n,
    sorting: (n) => n * Math.log(n),
    square: (n) => n * n,
    hidden: (n) => 1e10 + n * n,
  };
  const benchmark = benchmarkOf(
    "scaling",
    Object.entries(costs).flatMap(([id, cost]) =>
      [1e4, 1e5, 1e6].map((rows) =>
        measured("reference", id, cost(rows), { rows, axis: "rows", peakBytes: 8 * rows }),
      ),
    ),
  );

  it("is fitted, and flagged beyond n log n even behind a fixed cost", () => {
    const growths = growthsOf(benchmark);
    expect(growths.map(({ exponent }) => exponent.toFixed(1))).toEqual([
      "1.0",
      "1.1",
      "2.0",
      "1.0",
    ]);
    expect(growths.map(({ worseThanNLogN }) => worseThanNLogN)).toEqual([false, false, true, true]);
    expect(growths[1].timeRatio).toBeCloseTo(12);
    expect(growths[1].memoryRatio).toBe(10);
    expect(format(benchmark)).toContain("reference, square: worse than n log n in rows.");
    expect(format(benchmark)).toMatch(
      /reference +100,000 to 1,000,000 +4 of 4 +27\.90 +10\.00 +13, 11 +missed/,
    );
  });
});

describe("the benchmarks section", () => {
  it("is validated", () => {
    const damaged = benchmarkOf("ops", [measured("reference", "a", -1)]);
    expect(() => parseReport(format(damaged, "json"), "bad.json")).toThrow(
      /measurements\/0\/milliseconds/,
    );
  });

  it("merges with a conformance report and with other benchmarks", () => {
    const conformance = read("../../reports/test/fixtures/report-v1.json");
    const reports = [{ ...fixture, seed: 99 }, conformance, fixture];
    const merged = mergeReports(reports.map((report) => ({ file: "report.json", report })));
    expect(merged.seed).toBe(conformance.seed);
    expect(merged.benchmarks).toHaveLength(2 * fixture.benchmarks.length);
    expect(formatReport(merged, "markdown")).toMatch(
      /^# isoframe conformance[^]*^# Benchmark ops/m,
    );
  });

  it("keeps a backend's name as text", () => {
    const benchmark = benchmarkOf("ops", [measured("<b>|\x1b[2J", "a", null)]);
    expect(format(benchmark, "markdown")).toContain("| case | &lt;b&gt;\\|\\\\u001b");
    expect(format(benchmark)).not.toContain("\x1b");
  });
});
