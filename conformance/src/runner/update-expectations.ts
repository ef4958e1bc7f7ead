/** Rewrites an expectations file to agree with a report, and changes nothing else in it. */
import { isJudged } from "@isoframe/reports/findings";
import {
  type Pair,
  PAIR_TEST,
  type Report,
  type Result,
  type Run,
  UNSTATED_CASES,
  type Verdict,
} from "@isoframe/reports/report";
import { failingPairsOf, gatedRuns } from "./apply-expectations.ts";
import {
  appliesTo,
  type Entry,
  type Expectations,
  EXPECTATIONS_VERSION,
  type ExpectationScope,
  headingOf,
  knownFailuresOf,
  type Line,
  parseExpectations,
  replayFor,
  type Section,
  toJsonLine,
} from "./expectations.ts";
import { areaOf, cellOf, patternsFor } from "./patterns.ts";
import type { Replay } from "../tasks.ts";

/** The start of a new file. */
export const EXPECTATIONS_HEADER = `# @version ${EXPECTATIONS_VERSION}
# Known failures: one test id or glob a line. isoframe test --update keeps this file current.
`;

/** A longer counterexample is found again from its seed instead. */
const LONGEST_COUNTEREXAMPLE = 4000;

/** The verdict of each test that the gate judged in one run, by id. */
interface Judged extends ExpectationScope {
  readonly verdicts: ReadonlyMap<string, Verdict>;
  readonly ownCalls: boolean;
  /** The tests for which the library has no calls. They are not listed, but a glob may cover them. */
  readonly free: ReadonlySet<string>;
}

/** A test above `--level` is skipped too, and then nothing is known of it. */
function isFree(report: Report, run: Run, result: Result): boolean {
  const wasAsked = (result.level ?? 0) <= (report.level ?? 2);
  return run.ownCalls === true && wasAsked && ["unsupported", "skip"].includes(result.status);
}

/** A failing pair is put down to an end that lists it already, or else to the one that fails more. */
function blameFor(report: Report, expectations: Expectations, { from, to }: Pair): string[] {
  const listing = [from, to].filter((backend) =>
    knownFailuresOf(expectations, { backend, mode: "adapted" })(PAIR_TEST.id),
  );
  if (listing.length > 0) return listing;
  return [failingPairsOf(report, from).length > failingPairsOf(report, to).length ? from : to];
}

function judge(report: Report, expectations: Expectations, run: Run): Judged {
  const { backend, mode, results, ownCalls = false } = run;
  const free = new Set(results.filter((result) => isFree(report, run, result)).map(({ id }) => id));
  const verdicts = new Map<string, Verdict>(
    results
      .filter((result) => !free.has(result.id) && isJudged(report, run, result))
      .map((result) => [result.id, result]),
  );
  if (mode === "adapted" && report.pairs?.some(({ from }) => from === backend)) {
    const blamed = failingPairsOf(report, backend).find((pair) =>
      blameFor(report, expectations, pair).includes(backend),
    );
    verdicts.set(PAIR_TEST.id, blamed ?? { status: "pass" });
  }
  return { backend, mode, verdicts, ownCalls, free };
}

/** What the runs that a section is about say of a test. */
interface Knowledge {
  readonly passes: (id: string) => boolean;
  readonly isFree: (id: string) => boolean;
}

/** A glob that covers a passing test gives way to patterns for what it still has to cover. */
function pruneEntry(
  { text, comment, matches }: Entry,
  { passes, isFree }: Knowledge,
  allIds: readonly string[],
): string[] {
  const ids = allIds.filter(matches);
  const needed = ids.filter((id) => !passes(id) && !isFree(id));
  if (needed.length > 0 && !ids.some(passes)) return [text];
  return [...(comment === "" ? [] : [comment]), ...patternsFor(needed, allIds, isFree)];
}

/** A failure on an edge case or a fixed input comes again under every seed, with no replay. */
function recurs({ tried, replayed }: Verdict): boolean {
  if (tried === undefined || replayed) return false;
  const wasReplayed = tried.replayed !== undefined && tried.edge === 0;
  return tried.random === 0 && !wasReplayed;
}

function pruneSection(
  section: Section,
  all: readonly Judged[],
  allIds: readonly string[],
): string[] {
  const runs = all.filter((run) => appliesTo(section, run));
  const passes = (id: string): boolean =>
    runs.some(({ verdicts }) => verdicts.get(id)?.status === "pass");
  const isFree = (id: string): boolean => runs.every(({ free }) => free.has(id));
  const needsNoReplay = (id: string): boolean =>
    runs.every(({ verdicts, free }) =>
      verdicts.has(id) ? recurs(verdicts.get(id)!) : free.has(id),
    );
  return section.lines.flatMap((line) => {
    if (runs.length === 0 || line.kind === "comment") return line.text;
    if (line.kind === "entry") return pruneEntry(line, { passes, isFree }, allIds);
    const { id } = line;
    return passes(id) || needsNoReplay(id) || !allIds.includes(id) ? [] : line.text;
  });
}

function replayOf(report: Report, { failure }: Verdict): Replay {
  const counterexample = failure?.counterexample;
  if (counterexample !== undefined && toJsonLine(counterexample).length <= LONGEST_COUNTEREXAMPLE)
    return { counterexample };
  return { seed: report.seed, runs: report.cases ?? UNSTATED_CASES };
}

interface Draft {
  readonly scope: ExpectationScope | null;
  readonly lines: Line[];
}

/** Adds a line at the end of a section, but above the blank lines that part it from the next. */
function append({ lines }: Draft, line: Line): void {
  lines.splice(lines.findLastIndex(({ text }) => text.trim() !== "") + 1, 0, line);
}

function ownSection(drafts: Draft[], run: ExpectationScope): Draft {
  const found = drafts.findLast((draft) => draft.scope !== null && appliesTo(draft, run));
  if (found !== undefined) return found;
  const { lines } = drafts.at(-1)!;
  if (lines.at(-1)?.text.trim()) lines.push({ kind: "comment", text: "" });
  drafts.push({ scope: run, lines: [{ kind: "comment", text: headingOf(run) }] });
  return drafts.at(-1)!;
}

/** Puts a line after the last entry that `isNear` takes and the replays under it, if there is one. */
function insertAfter({ lines }: Draft, line: Line, isNear: (entry: Entry) => boolean): boolean {
  let at = lines.findLastIndex((each) => each.kind === "entry" && isNear(each));
  if (at < 0) return false;
  while (lines[at + 1]?.kind === "replay") at++;
  lines.splice(at + 1, 0, line);
  return true;
}

/** No line that is still right is rewritten, so a diff shows just the tests that have changed. */
function addEntry(section: Draft, pattern: string): void {
  const entry = parseExpectations(pattern, "").sections[0]!.lines[0]!;
  const isPlaced = [cellOf(pattern), areaOf(pattern)].some((start) =>
    insertAfter(section, entry, (each) => each.pattern.startsWith(start)),
  );
  if (!isPlaced) append(section, entry);
}

function storeReplay(section: Draft, id: string, replay: Replay): void {
  const { lines } = section;
  const line: Line = { kind: "replay", id, replay, text: `# @replay ${id} ${toJsonLine(replay)}` };
  const stored = lines.findIndex((each) => each.kind === "replay" && each.id === id);
  if (stored >= 0) lines[stored] = line;
  else if (!insertAfter(section, line, ({ matches }) => matches(id))) append(section, line);
}

/** The new text of the file. Comments stay, and so does every entry for a test that did not run. */
export function updateExpectations(
  report: Report,
  expectations: Expectations,
  allIds: readonly string[],
): string {
  const runs = gatedRuns(report).map((run) => judge(report, expectations, run));
  const kept = expectations.sections.flatMap((section) => pruneSection(section, runs, allIds));
  const pruned = parseExpectations(kept.map((text) => `${text}\n`).join(""), expectations.file);
  const drafts: Draft[] = pruned.sections.map(({ scope, lines }) => ({ scope, lines: [...lines] }));
  // A file for one target needs no headings.
  const isShared = report.runs.filter((run) => !run.informational).length > 1 || drafts.length > 1;

  for (const run of runs) {
    // What a library does alone must not be taken for what it does through its adapter.
    const home = (): Draft => (isShared || run.ownCalls ? ownSection(drafts, run) : drafts[0]!);
    const failing = [...run.verdicts].filter(([, { status }]) => status !== "pass");
    const isKnown = knownFailuresOf(pruned, run);
    const unlisted = failing.map(([id]) => id).filter((id) => !isKnown(id));
    for (const pattern of patternsFor(unlisted, allIds, (id) => run.free.has(id)))
      addEntry(home(), pattern);
    for (const [id, verdict] of failing) {
      if (recurs(verdict)) continue;
      const fresh = replayOf(report, verdict);
      const before = replayFor(expectations, run, id);
      const replay = verdict.replayed && "seed" in fresh ? (before ?? fresh) : fresh;
      const stored = replayFor(pruned, run, id);
      if (stored === undefined || toJsonLine(stored) !== toJsonLine(replay))
        storeReplay(home(), id, replay);
    }
  }
  return drafts
    .flatMap(({ lines }) => lines.map(({ text }) => text + expectations.newline))
    .join("");
}
