/** Made-up reports for the website's tests. */
import type { Benchmark, Measurement } from "../src/benchmarks.ts";
import type { Report, Run } from "../src/report.ts";
import { bug, failing, report, result, run } from "./sample-reports.ts";

export const MARKUP = `"><img src=x onerror="document.title='ran'"></script>`;

/** The sections beside `runs`, with `name` wherever a report may hold any text. */
function sectionsWith(name: string): Partial<Report> {
  const machine = {
    processor: name,
    cores: 2,
    memoryBytes: 2 ** 30,
    platform: name,
    runtime: name,
  };
  const timed = (median: number, more: Partial<Measurement>): Measurement => ({
    name,
    kind: "backend",
    case: name,
    rows: 1000,
    status: "ok",
    milliseconds: {
      first: median,
      median,
      lowerQuartile: median,
      upperQuartile: median,
      samples: 3,
    },
    ...more,
  });
  const benchmark = (suite: Benchmark["suite"], measurements: Measurement[]): Benchmark => ({
    suite,
    seed: 42,
    rows: 1000,
    timeoutSeconds: 30,
    machine,
    contestants: [...new Set(measurements.map(({ kind }) => kind))].map((kind) => ({
      name,
      kind,
      libraryVersion: "1.0.0",
    })),
    measurements,
  });
  const measurement = { rule: name, backend: name, libraryVersion: "1.0.0" };
  return {
    pairs: [
      { from: name, to: "other", status: "pass" },
      { from: "other", to: name, status: "fail", failure: failing.failure },
    ],
    benchmarks: [
      benchmark("ops", [timed(3, {}), timed(2, { kind: "hand-written" })]),
      benchmark("scaling", [timed(1, { axis: "rows", rows: 100 }), timed(9, { axis: "rows" })]),
    ],
    footguns: {
      rows: 1000,
      machine,
      inputs: name,
      examples: [{ rule: name, summary: name, rewrite: name, bad: name, good: name }],
      measurements: [
        { ...measurement, status: "ok", milliseconds: { bad: 30, good: 2.5, samples: 3 } },
        { ...measurement, backend: "other", status: "error", message: name },
      ],
    },
  };
}

export const measuredReport = report([], sectionsWith("lib"));

const results = [
  result(`${MARKUP}/${MARKUP}/fails`, {
    clause: MARKUP,
    extension: MARKUP,
    dtypes: [MARKUP],
    choice: MARKUP,
    corrections: [MARKUP],
    status: "fail",
    failure: { code: MARKUP, expected: MARKUP, received: MARKUP },
  }),
  result("../../up", { status: "error", message: MARKUP }),
  result("__proto__"),
];

const adapted = [MARKUP, "../../up", "CON", "__proto__", "Same", "same", "数据"].map((backend) =>
  run(
    {},
    {
      backend,
      libraryVersion: MARKUP,
      target: MARKUP,
      noBareRun: MARKUP,
      corrections: [{ id: MARKUP, clause: MARKUP, without: `\`${MARKUP}\`` }],
      results,
    },
  ),
);

const texts = { script: MARKUP, scriptOutput: MARKUP, expected: MARKUP };
const ownCalls: Run = {
  ...adapted.at(-1)!,
  mode: "bare",
  ownCalls: true,
  results: [
    result("own/calls/differ", {
      clause: MARKUP,
      status: "fail",
      calls: [MARKUP],
      failure: { ...texts, code: MARKUP, received: MARKUP, stack: [MARKUP], query: MARKUP },
    }),
    result("own/calls/absent", { status: "unsupported", message: MARKUP }),
  ],
  bugs: [true, false].map((confirmed) =>
    bug(MARKUP, {
      ...texts,
      title: MARKUP,
      documented: MARKUP,
      source: `https://${MARKUP}`,
      confirmed,
    }),
  ),
};

export const reportOfMarkup = report([...adapted, ownCalls], {
  version: 2,
  grep: MARKUP,
  ...sectionsWith(MARKUP),
});
