/** Rewrites an expectations file to agree with a report, and changes nothing else in it. */
import { isJudged } from "@isoframe/reports/findings";
import {
  type Pair,
  PAIR_TEST,
  type Report,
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
  headingOf,
  knownFailuresOf,
  type Line,
  parseExpectations,
  replayFor,
  type Scope,
  type Section,
  toJsonLine,
} from "./expectations.ts";
import type { Replay } from "./tasks.ts";

/** The start of a new file. */
export const EXPECTATIONS_HEADER = `# @version ${EXPECTATIONS_VERSION}
# Known failures: one test id or glob a line. isoframe test --update keeps this file current.
`;

/** A longer counterexample is found again from its seed instead. */
const LONGEST_COUNTEREXAMPLE = 4000;

/** The verdict of each test that the gate judged in one run, by id. */
interface Judged extends Scope {
  readonly verdicts: ReadonlyMap<string, Verdict>;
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
  const { backend, mode, results } = run;
  const verdicts = new Map<string, Verdict>(
    results.filter((result) => isJudged(report, run, result)).map((result) => [result.id, result]),
  );
  if (mode === "adapted" && report.pairs?.some(({ from }) => from === backend)) {
    const blamed = failingPairsOf(report, backend).find((pair) =>
      blameFor(report, expectations, pair).includes(backend),
    );
    verdicts.set(PAIR_TEST.id, blamed ?? { status: "pass" });
  }
  return { backend, mode, verdicts };
}

/** A glob that covers a passing test gives way to the ids that it still has to cover. */
function pruneEntry(
  { text, comment, matches }: Entry,
  passes: (id: string) => boolean,
  allIds: readonly string[],
): string[] {
  const ids = allIds.filter(matches);
  if (ids.length > 0 && !ids.some(passes)) return [text];
  return [...(comment === "" ? [] : [comment]), ...ids.filter((id) => !passes(id))];
}

function pruneSection(
  section: Section,
  all: readonly Judged[],
  allIds: readonly string[],
): string[] {
  const runs = all.filter((run) => appliesTo(section, run));
  const passes = (id: string): boolean =>
    runs.some(({ verdicts }) => verdicts.get(id)?.status === "pass");
  return section.lines.flatMap((line) => {
    if (runs.length === 0 || line.kind === "comment") return line.text;
    if (line.kind === "entry") return pruneEntry(line, passes, allIds);
    return passes(line.id) || !allIds.includes(line.id) ? [] : line.text;
  });
}

function replayOf(report: Report, { failure }: Verdict): Replay {
  const counterexample = failure?.counterexample;
  if (counterexample !== undefined && toJsonLine(counterexample).length <= LONGEST_COUNTEREXAMPLE)
    return { counterexample };
  return { seed: report.seed, runs: report.cases ?? UNSTATED_CASES };
}

interface Draft {
  readonly scope: Scope | null;
  readonly lines: Line[];
}

/** Adds a line at the end of a section, but above the blank lines that part it from the next. */
function append({ lines }: Draft, line: Line): void {
  lines.splice(lines.findLastIndex(({ text }) => text.trim() !== "") + 1, 0, line);
}

function ownSection(drafts: Draft[], run: Scope): Draft {
  const found = drafts.findLast((draft) => draft.scope !== null && appliesTo(draft, run));
  if (found !== undefined) return found;
  const { lines } = drafts.at(-1)!;
  if (lines.at(-1)?.text.trim()) lines.push({ kind: "comment", text: "" });
  drafts.push({ scope: run, lines: [{ kind: "comment", text: headingOf(run) }] });
  return drafts.at(-1)!;
}

function storeReplay(section: Draft, id: string, replay: Replay): void {
  const { lines } = section;
  const line: Line = { kind: "replay", id, replay, text: `# @replay ${id} ${toJsonLine(replay)}` };
  const stored = lines.findIndex((each) => each.kind === "replay" && each.id === id);
  const listed = lines.findIndex((each) => each.kind === "entry" && each.pattern === id);
  if (stored >= 0) lines[stored] = line;
  else if (listed >= 0) lines.splice(listed + 1, 0, line);
  else append(section, line);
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
    const isKnown = knownFailuresOf(pruned, run);
    for (const [id, verdict] of run.verdicts) {
      if (verdict.status === "pass") continue;
      const home = (): Draft => (isShared ? ownSection(drafts, run) : drafts[0]!);
      if (!isKnown(id)) append(home(), { kind: "comment", text: id });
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
