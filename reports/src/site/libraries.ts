/** Sorts the runs of any number of reports into libraries, and each library's into releases. */
import { mergeReports, type NamedReport } from "../merge.ts";
import { plural } from "../plural.ts";
import type { Report, Result, Run } from "../report.ts";
import { limitsOf, scoreRun } from "../score.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { slugMaker } from "./slugs.ts";
import { type View, viewOf, VIEWS } from "./views.ts";

/** A run with the report that gives its seed and settings. */
export interface Source {
  readonly report: Report;
  readonly run: Run;
  readonly results: ReadonlyMap<string, Result>;
  readonly partial: boolean;
}

export type Release = { readonly version: string } & Partial<Record<View, Source>>;

export interface Library {
  readonly name: string;
  readonly slug: string;
  readonly latest: Release;
  /** From the oldest to `latest`. */
  readonly releases: readonly Release[];
}

const NUMERIC = new Intl.Collator("en", { numeric: true });

/** 1.10.0 follows 1.9.0, and 2.0.0 follows 2.0.0-beta. */
function compareVersions(left: string, right: string): number {
  const [[leftCore, leftTag], [rightCore, rightTag]] = [left, right].map((version) =>
    version.replace(/^v/, "").split(/-(.*)/s),
  ) as [string[], string[]];
  return (
    NUMERIC.compare(leftCore!, rightCore!) ||
    Number(leftTag === undefined) - Number(rightTag === undefined) ||
    NUMERIC.compare(leftTag ?? "", rightTag ?? "")
  );
}

/** The shards of one run become one report. Any other stays as it is. */
export function withShardsMerged(inputs: readonly NamedReport[]): Report[] {
  const wholeOf = ({ report }: NamedReport): unknown =>
    report.runs.some(({ shards }) => shards !== undefined)
      ? JSON.stringify(report.runs.map((run) => [run.backend, run.libraryVersion, viewOf(run)]))
      : report;
  return [...groupItems(inputs, wholeOf).values()].map((parts) =>
    parts.length === 1 ? parts[0]!.report : mergeReports(parts),
  );
}

/** The bare run first. A release has at most one, of either kind. */
export function sourcesOf(release: Release): Source[] {
  return VIEWS.flatMap((view) => release[view] ?? []);
}

function releasesOf(sources: readonly Source[]): Release[] {
  const releases: Release[] = [];
  for (const source of sources) {
    const { libraryVersion: version, mode } = source.run;
    const last = releases.findLast((release) => release.version === version);
    const view = viewOf(source.run);
    if (last && !sourcesOf(last).some(({ run }) => run.mode === mode)) last[view] = source;
    else releases.push({ version, [view]: source });
  }
  return releases.sort((left, right) => compareVersions(left.version, right.version));
}

/** Of two runs of the same version, the one in the later report counts as the newer. */
export function librariesOf(reports: readonly Report[]): Library[] {
  const slugOf = slugMaker();
  const sources = reports.flatMap((report) =>
    report.runs.map((run) => ({
      report,
      run,
      results: new Map(run.results.map((result) => [result.id, result])),
      partial: scoreRun(report, run).partial,
    })),
  );
  return [...groupItems(sources, ({ run }) => run.backend)].map(([name, own]) => {
    const releases = releasesOf(own);
    return { name, slug: slugOf(name), latest: releases.at(-1)!, releases };
  });
}

/** How a run's figures came about: its seed, and the flags that bear on them. */
export function settingOf({ report, run, partial }: Source): string {
  const { seed, cases, casesCounted } = report;
  return [
    partial && "partial run",
    run.workingCopy !== undefined && "a working copy",
    `seed ${seed}`,
    cases !== undefined &&
      (casesCounted
        ? `at least ${plural(cases, "random case")} in each test with a generator`
        : `--runs ${cases}, cases not counted`),
    ...limitsOf(report, run),
  ]
    .filter(Boolean)
    .join(", ");
}
