/** Combines shards, or runs of different backends, that were made with the same settings. */
import type { FootgunCatalogue } from "./footguns.ts";
import { InputError } from "./input-error.ts";
import { sumTallies } from "./operations.ts";
import {
  compareText,
  type Pair,
  type Report,
  REPORT_VERSION,
  type Run,
  runKey,
  runTitle,
  type RunTiming,
} from "./report.ts";

export interface NamedReport {
  readonly file: string;
  readonly report: Report;
}

interface Part {
  readonly file: string;
  readonly run: Run;
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

function checkAgree<Item extends { readonly file: string }>(
  items: readonly Item[],
  aspectsOf: (item: Item) => Readonly<Record<string, unknown>>,
): void {
  const shown = (item: Item, aspect: string): string =>
    JSON.stringify(aspectsOf(item)[aspect]) ?? "not set";
  const first = items[0]!;
  for (const aspect of Object.keys(aspectsOf(first))) {
    const other = items.find((item) => shown(item, aspect) !== shown(first, aspect));
    if (other === undefined) continue;
    throw new InputError(
      `These reports do not belong together: ${aspect} is ${shown(first, aspect)} in ${first.file}, ` +
        `and ${shown(other, aspect)} in ${other.file}.`,
    );
  }
}

function checkDisjoint(parts: readonly Part[], keysOf: (run: Run) => readonly string[]): void {
  const holders = new Map<string, string>();
  for (const { file, run } of parts) {
    for (const key of keysOf(run)) {
      const holder = holders.get(key);
      if (holder !== undefined)
        throw new InputError(
          `${holder} and ${file} overlap: both hold ${key} of ${runTitle(run)}.`,
        );
      holders.set(key, file);
    }
  }
}

function mergeRun(parts: readonly Part[]): Run {
  // A shard in which the target did not load knows nothing of it but its name.
  const loaded = parts.filter(({ run }) => run.loadFailure === undefined);
  const { shards, ...first } = (loaded[0] ?? parts[0]!).run;
  if (loaded.length > 0) {
    checkAgree(loaded, ({ run }) => ({
      [`the kind of bare run of ${first.backend}`]: run.ownCalls
        ? "the library's own calls"
        : "the adapter with corrections off",
      [`the version of ${first.backend}`]: run.libraryVersion,
      [`the use of a working copy of ${first.backend}`]: run.workingCopy !== undefined,
      [`the level of ${first.backend}`]: run.level,
      [`the list of extensions of ${first.backend}`]: run.extensions,
      [`the list of corrections of ${first.backend}`]: run.corrections?.map(({ id }) => id),
      [`"informational" of ${runTitle(first)}`]: run.informational,
    }));
  }
  checkAgree(parts, ({ run }) => ({
    [`the number of shards of ${first.backend}`]: run.shards?.count,
  }));
  checkDisjoint(parts, (run) => run.shards?.indices.map((index) => `shard ${index}`) ?? []);
  checkDisjoint(parts, (run) => run.results.map(({ id }) => id));

  const runs = parts.map(({ run }) => run);
  const indices = runs
    .flatMap((run) => run.shards?.indices ?? [])
    .sort((left, right) => left - right);
  const corrections = groupBy(
    runs.flatMap((run) => run.corrections ?? []),
    ({ id }) => id,
  );
  const loadFailure = runs.find((run) => run.loadFailure !== undefined)?.loadFailure;
  const bugs = groupBy(
    runs.flatMap((run) => run.bugs ?? []),
    ({ id }) => id,
  );
  return {
    ...first,
    ...(runs.some((run) => run.bugs) && { bugs: bugs.map(([bug]) => bug!) }),
    ...(loadFailure !== undefined && { loadFailure }),
    ...(shards !== undefined &&
      indices.length < shards.count && { shards: { ...shards, indices } }),
    ...(first.corrections && {
      corrections: corrections.map((copies) => copies.reduce((all, each) => ({ ...all, ...each }))),
    }),
    ...(first.operations && {
      operations: sumTallies(runs.flatMap((run) => run.operations ?? [])),
    }),
    results: runs
      .flatMap((run) => run.results)
      .sort((left, right) => compareText(left.id, right.id)),
  };
}

function mergeTiming(reports: readonly Report[]): Report["timing"] {
  const timings = reports.flatMap(({ timing }) => timing ?? []);
  const joined = (parts: readonly RunTiming[]): RunTiming => ({
    ...parts[0]!,
    milliseconds: Object.fromEntries(
      parts.flatMap(({ milliseconds }) => Object.entries(milliseconds)),
    ),
  });
  return {
    seconds: timings.reduce((sum, { seconds }) => sum + seconds, 0),
    runs: groupBy(
      timings.flatMap(({ runs }) => runs),
      runKey,
    ).map(joined),
  };
}

function mergeFootguns(inputs: readonly NamedReport[]): FootgunCatalogue {
  const parts = inputs.flatMap(({ file, report }) =>
    report.footguns ? { file, ...report.footguns } : [],
  );
  checkAgree(parts, ({ rows, machine, examples }) => ({
    "--rows of the footgun catalogue": rows,
    "the machine of the footgun catalogue": machine,
    "the set of footgun examples": examples,
  }));
  const measurements = parts.flatMap((part) => part.measurements);
  const [twice] =
    groupBy(measurements, ({ rule, backend }) => `${rule} ${backend}`).find(
      (same) => same.length > 1,
    ) ?? [];
  if (twice !== undefined)
    throw new InputError(
      `These reports overlap: two of them measure the footguns of ${twice.backend}.`,
    );
  const { file, ...first } = parts[0]!;
  return { ...first, measurements };
}

/** One report, the same as an unsplit run gives. Reports that disagree or overlap are refused. */
export function mergeReports(inputs: readonly NamedReport[]): Report {
  // A measurement carries its own settings, and so goes with any report.
  const tested = inputs.filter(
    ({ report }) => report.runs.length > 0 || !(report.benchmarks ?? report.footguns),
  );
  checkAgree(tested.length > 0 ? tested : inputs.slice(0, 1), ({ report }) => ({
    "the seed": report.seed,
    "--runs": report.cases,
    "whether --runs counts the random cases of each test": report.casesCounted ?? false,
    "--level": report.level,
    "--grep": report.grep,
    "the version of isoframe": report.suite?.version,
    "the size of the suite": report.suite && [report.suite.levels, report.suite.extensions],
  }));
  const reports = inputs.map(({ report }) => report);
  const parts = inputs.flatMap(({ file, report }) => report.runs.map((run) => ({ file, run })));
  const pairs: Pair[] = reports.flatMap((report) => report.pairs ?? []);
  const unused = groupBy(
    reports.flatMap((report) => report.unusedPatterns ?? []),
    (each) => JSON.stringify(each),
  );
  const examples = reports.flatMap((report) => Object.entries(report.examples ?? {}));
  const has = (section: keyof Report): boolean => reports.some((report) => section in report);
  return {
    // Sections that a later isoframe has added pass through.
    ...reports.reduceRight((all, report) => ({ ...all, ...report })),
    version: reports.some(({ version }) => version > 1) ? REPORT_VERSION : 1,
    ...(tested[0] && { seed: tested[0].report.seed }),
    runs: groupBy(parts, ({ run }) => runKey(run)).map(mergeRun),
    ...(has("pairs") && { pairs }),
    ...(has("unusedPatterns") && { unusedPatterns: unused.map(([first]) => first!) }),
    ...(has("examples") && {
      examples: Object.fromEntries(examples.sort(([left], [right]) => compareText(left, right))),
    }),
    ...(has("benchmarks") && { benchmarks: reports.flatMap((each) => each.benchmarks ?? []) }),
    ...(has("footguns") && { footguns: mergeFootguns(inputs) }),
    ...(has("timing") && { timing: mergeTiming(reports) }),
  };
}

/** A sentence for each run of which some shards are absent. */
export function missingShardsOf({ runs }: Report): string[] {
  return runs.flatMap((run) =>
    run.shards
      ? `${runTitle(run)} has only shard ${run.shards.indices.join(", ")} of ${run.shards.count}.`
      : [],
  );
}
