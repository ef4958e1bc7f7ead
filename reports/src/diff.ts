/** What changed between two reports. Runs are matched by backend and mode, whatever their version. */
import { InputError } from "./input-error.ts";
import { PAIR_TEST, type Report, type Run, runKey, runTitle, type Status } from "./report.ts";

/** One test, or one pair, whose status is not the same in both reports. */
export interface Change {
  /** A test that passed and now does not is a regression, unless it simply was not run. */
  readonly kind: "regression" | "improvement" | "changed" | "added" | "not-run";
  /** The run, with its newer version, or the pair. */
  readonly where: string;
  readonly id: string;
  readonly before: Status | null;
  readonly after: Status | null;
}

/** The comparison of two reports. */
export interface Diff {
  /** How many results are in both. */
  readonly compared: number;
  readonly changes: readonly Change[];
  /** Differences of versions and settings, which may explain the changes. */
  readonly notes: readonly string[];
}

interface Entry {
  readonly where: string;
  readonly id: string;
  readonly status: Status;
}

function entriesOf({ runs, pairs = [] }: Report): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const run of runs) {
    for (const { id, status } of run.results)
      entries.set(JSON.stringify([runKey(run), id]), { where: runTitle(run), id, status });
  }
  for (const { from, to, status } of pairs)
    entries.set(JSON.stringify([PAIR_TEST.id, from, to]), {
      where: `from ${from} to ${to}`,
      id: PAIR_TEST.id,
      status,
    });
  return entries;
}

function kindOf(before: Status | null, after: Status | null): Change["kind"] {
  if (after === null || after === "skip") return "not-run";
  if (before === null || before === "skip") return "added";
  if (before === "pass") return "regression";
  return after === "pass" ? "improvement" : "changed";
}

function noteOnCounting(older: Report, newer: Report): string[] {
  if (Boolean(older.casesCounted) === Boolean(newer.casesCounted)) return [];
  const [counted, other] = older.casesCounted ? ["old", "new"] : ["new", "old"];
  return [
    `The runs of the ${counted} report are the least number of random cases in a test with a generator. ` +
      `The ${other} one does not count its cases, so the two numbers cannot be compared.`,
  ];
}

function notesOn(older: Report, newer: Report): string[] {
  const note = (what: string, before: unknown, after: unknown): string[] =>
    before === after || before === undefined || after === undefined
      ? []
      : [`The ${what} went from ${String(before)} to ${String(after)}.`];
  const notes = [
    ...note("seed", older.seed, newer.seed),
    ...note("number of runs", older.cases, newer.cases),
    ...noteOnCounting(older, newer),
    ...note("version of isoframe", older.suite?.version, newer.suite?.version),
    ...newer.runs.flatMap((run) => {
      const before = older.runs.find((each) => runKey(each) === runKey(run));
      return note(`version of ${run.backend}`, before?.libraryVersion, run.libraryVersion);
    }),
  ];
  return [...new Set(notes)];
}

/** Names a run that could not be loaded, and so is known only by its target, as it was named before. */
function withEarlierNames(older: Report, newer: Report): Report {
  const runs = newer.runs.map((run) => {
    const before =
      run.loadFailure === undefined
        ? undefined
        : older.runs.find(({ target }) => target === run.target);
    return before === undefined ? run : { ...run, backend: before.backend };
  });
  return { ...newer, runs };
}

/**
 * The newer runs that were made by another method than their older match: the library's own calls
 * in one, and its adapter with corrections off in the other. That is no change in the library.
 */
function ofAnotherMethod(older: Report, newer: Report): Run[] {
  // A run that did not load does not know its method.
  const loaded = ({ runs }: Report): Run[] => runs.filter((run) => run.loadFailure === undefined);
  return loaded(newer).filter((run) =>
    loaded(older).some((each) => runKey(each) === runKey(run) && !each.ownCalls !== !run.ownCalls),
  );
}

function noteOnMethod({ backend, ownCalls }: Run): string {
  const [own, other] = ownCalls ? ["new", "old"] : ["old", "new"];
  return (
    `The bare runs of ${backend} cannot be compared: the ${own} one makes the library's own calls, ` +
    `and the ${other} one is its adapter with corrections off.`
  );
}

/** Compares two reports. With no result in common, there is nothing to vouch for, which is an error. */
export function diffReports(older: Report, newer: Report): Diff {
  const apart = ofAnotherMethod(older, newer);
  const comparable = (report: Report): Report => ({
    ...report,
    runs: report.runs.filter((run) => !apart.map(runKey).includes(runKey(run))),
  });
  const befores = entriesOf(comparable(older));
  const afters = entriesOf(comparable(withEarlierNames(older, newer)));
  const compared = [...befores.keys()].filter((key) => afters.has(key)).length;
  if (compared === 0 && apart.length > 0) {
    const advice = "Test both versions of the library with one version of isoframe.";
    throw new InputError([...apart.map(noteOnMethod), advice].join(" "));
  }
  if (compared === 0) {
    const titles = ({ runs }: Report): string => runs.map(runTitle).join(", ") || "nothing";
    throw new InputError(
      `The reports have no result in common: the old one ran ${titles(older)}, and the new one ${titles(newer)}.`,
    );
  }
  const changes = [...new Map([...befores, ...afters])].flatMap(([key, { where, id }]) => {
    const [before = null, after = null] = [befores.get(key)?.status, afters.get(key)?.status];
    return before === after ? [] : { kind: kindOf(before, after), where, id, before, after };
  });
  return { compared, changes, notes: [...apart.map(noteOnMethod), ...notesOn(older, newer)] };
}
