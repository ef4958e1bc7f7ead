/** All that the first page knows: a digit for each test and run. Details are in other pages. */
import { compareText, type Result } from "../report.ts";
import { type Fraction, hasTests, ownWorkOf, type Score, scoreRun } from "../score.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { type Library, settingOf, type Source, sourcesOf } from "./libraries.ts";
import { type Mark, markOf, MARKS, rankOf } from "./marks.ts";
import { slugMaker } from "./slugs.ts";
import { type View, viewOf } from "./views.ts";

export interface Test {
  readonly id: string;
  readonly clause: string;
  /** A level's digit, an extension's name, or empty if the report does not say. */
  readonly place: string;
  readonly dtypes: readonly string[];
}

export interface RunSummary {
  /** The rank of each test's mark as one digit of base 36, in the order of `Matrix.tests`. */
  readonly marks: string;
  readonly setting: string;
  readonly total: Fraction;
  readonly standing: string;
  readonly partial: boolean;
  /** The operations, by dtype, that always run in the library. Absent if that is not known. */
  readonly ownWork?: Fraction;
  /** By the label of a level or extension. */
  readonly scores: readonly (readonly [string, Fraction])[];
}

export interface Column extends Partial<Record<View, RunSummary>> {
  readonly name: string;
  readonly slug: string;
  readonly version: string;
  readonly noBareRun?: string;
  /** It comes from a file that the visitor dropped, and so has no pages. */
  readonly dropped?: boolean;
}

export interface Matrix {
  readonly tests: readonly Test[];
  readonly columns: readonly Column[];
}

/** The tests whose ids start with the same `area/operation`. */
export interface Operation {
  readonly area: string;
  readonly name: string;
  readonly slug: string;
  /** Positions in `Matrix.tests`. */
  readonly tests: readonly number[];
}

export const EMPTY_MATRIX: Matrix = { tests: [], columns: [] };

function testOf({ id, clause, level, extension, dtypes = [] }: Result): Test {
  return { id, clause, place: extension ?? String(level ?? ""), dtypes };
}

export function placeLabel(place: string): string {
  return /^\d$/.test(place) ? `Level ${place}` : `Extension: ${place}`;
}

function standingOf({ level, complete }: Score, { report, run }: Source): string {
  if (run.loadFailure !== undefined) return "did not load";
  if (level !== null) return `level ${level}`;
  if (run.ownCalls) return "";
  if (run.protocolOnly) return "interchange only";
  if (report.suite === undefined) return "not graded";
  return complete ? "no level" : "";
}

function summaryOf(source: Source, tests: readonly Test[]): RunSummary {
  const { report, run, results } = source;
  const score = scoreRun(report, run);
  const { passed, total, absent, share, partial } = score;
  return {
    marks: tests
      .map(({ id }) => rankOf(markOf(results.get(id), viewOf(run))).toString(36))
      .join(""),
    setting: settingOf(source),
    total: { passed, total, absent },
    standing: standingOf(score, source),
    partial,
    ownWork: share === null ? undefined : ownWorkOf(share),
    scores: [...score.levels.entries(), ...score.extensions]
      .filter(([, fraction]) => hasTests(fraction))
      .map(([place, fraction]) => [placeLabel(String(place)), fraction]),
  };
}

/** Adds a column for each library. Tests are only appended, so earlier marks and slugs hold. */
export function withLibraries(matrix: Matrix, libraries: readonly Library[]): Matrix {
  const known = new Set(matrix.tests.map(({ id }) => id));
  const added = libraries
    .flatMap(({ latest }) => sourcesOf(latest).flatMap(({ run }) => run.results))
    .filter(({ id }) => known.size < known.add(id).size)
    .map(testOf)
    .sort((left, right) => compareText(left.id, right.id));
  const tests = [...matrix.tests, ...added];
  const columns = libraries.map(
    ({ name, slug, latest: { version, adapted, bare, uncorrected } }) => ({
      name,
      slug,
      version,
      noBareRun: adapted?.run.noBareRun,
      adapted: adapted && summaryOf(adapted, tests),
      bare: bare && summaryOf(bare, tests),
      uncorrected: uncorrected && summaryOf(uncorrected, tests),
    }),
  );
  return { tests, columns: [...matrix.columns, ...columns] };
}

/** The views to switch between. "Library alone" stays to say why it is empty, if nothing takes its place. */
export function viewsOf({ columns }: Matrix): View[] {
  const has = (view: View): boolean => columns.some((column) => column[view]);
  if (!has("uncorrected")) return ["bare", "adapted"];
  return has("bare") ? ["bare", "uncorrected", "adapted"] : ["uncorrected", "adapted"];
}

export function markAt({ marks }: RunSummary, test: number): Mark {
  return MARKS[parseInt(marks[test] ?? "0", 36)]!;
}

/** In order of area and name. */
export function operationsOf({ tests }: Matrix): Operation[] {
  const slugOf = slugMaker();
  const pathOf = (test: number): string => tests[test]!.id.split("/", 2).join("/");
  return [...groupItems(tests.keys(), pathOf)]
    .map(([path, members]) => {
      const [area = "", name = area] = path.split("/");
      return { area, name, slug: slugOf(path), tests: members };
    })
    .sort(
      (left, right) => compareText(left.area, right.area) || compareText(left.name, right.name),
    );
}
