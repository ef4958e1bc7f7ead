import { allIds, backendTestsById, factsOfAny } from "@isoframe/conformance/runner/catalogue";
import { formatExplanation } from "@isoframe/reports/formats/explanation";
import { InputError } from "@isoframe/reports/input-error";
import { PAIR_TEST, type Report, type Run } from "@isoframe/reports/report";
import { type Clause, indexClauses } from "@isoframe/reports/specification";
import { readReport } from "../read-report.ts";
import { readSpecification } from "../read-specification.ts";
import { runIsolated } from "../run-isolated.ts";
import { chooseTargets, describeCopies, type LibraryOptions } from "../targets/choose.ts";
import { placeOf } from "./list.ts";

interface ExplainOptions extends LibraryOptions {
  readonly seed: number;
  readonly runs: number;
  readonly report?: string;
}

const MOST_SUGGESTIONS = 5;

function unknownId(id: string, known: readonly string[]): InputError {
  const words = id.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const likeness = (other: string): number =>
    words.filter((word) => other.toLowerCase().includes(word)).length;
  const nearest = known
    .filter((other) => likeness(other) > 0)
    .sort((left, right) => likeness(right) - likeness(left))
    .slice(0, MOST_SUGGESTIONS);
  const remedy =
    nearest.length === 0 ? "See: isoframe list" : `The nearest are: ${nearest.join(", ")}`;
  return new InputError(`No test or clause has the id ${JSON.stringify(id)}.\n  ${remedy}`);
}

function describeClause({ id, title, prose, open }: Clause): string[] {
  const outcomes =
    open.length === 0 ? [] : [`This clause is open. It permits: ${open.join(", ")}.`];
  return [`Clause ${id}: ${title}`, prose, ...outcomes];
}

/** What a saved report holds of these tests, for the named targets or else for all. */
function savedResults(file: string, ids: readonly string[], labels: readonly string[]): Report {
  const report = readReport(file);
  const namesOf = ({ backend, target = backend }: Run): string[] => [backend, target];
  const known = [...new Set(report.runs.flatMap(namesOf))];
  const unknown = labels.find((label) => !known.includes(label));
  if (unknown !== undefined)
    throw new InputError(
      `${file} has no run of ${unknown}. It has: ${known.join(", ") || "none"}.`,
    );
  const runs = report.runs
    .filter((run) => labels.length === 0 || namesOf(run).some((name) => labels.includes(name)))
    .map((run) => ({ ...run, results: run.results.filter(({ id }) => ids.includes(id)) }));
  const pairs = ids.includes(PAIR_TEST.id) ? (report.pairs ?? []) : [];
  if (ids.length > 0 && pairs.length === 0 && runs.every(({ results }) => results.length === 0))
    throw new InputError(`${file} has no result for it. Leave out --report to run it now.`);
  return { ...report, runs, pairs };
}

/** `id` is that of a test, or of a clause, which stands for all of its tests. */
export async function run(
  id: string,
  labels: readonly string[],
  { seed, runs, library, report: file }: ExplainOptions,
): Promise<number> {
  const clauses = indexClauses(readSpecification());
  const test = allIds.includes(id) ? factsOfAny(id) : undefined;
  const clause = clauses.get(test?.clause ?? id);
  if (test === undefined && clause === undefined)
    throw unknownId(id, [...allIds, ...clauses.keys()]);
  if (file !== undefined && library !== undefined)
    throw new InputError(
      "--report runs nothing, so --library would have no effect. Give only one.",
    );
  const targets = file === undefined ? chooseTargets(labels, { library }) : [];

  const ids = test ? [id] : allIds.filter((each) => factsOfAny(each).clause === id);
  const saved = file === undefined ? undefined : savedResults(file, ids, labels);
  const example = backendTestsById.get(id)?.example() ?? clause?.example;
  const blocks = [
    ...(test ? [`Test ${id} (${placeOf(test)})`] : []),
    ...(clause ? describeClause(clause) : []),
    ...(example ? [`Example\n${example.trimEnd().replace(/^(?=.)/gm, "  ")}`] : []),
  ];
  process.stdout.write(`${blocks.join("\n\n")}\n`);
  if (ids.length === 0) return 0;

  process.stderr.write(describeCopies(targets));
  const report =
    saved ??
    (await runIsolated(targets, {
      seed,
      runs,
      mode: "both",
      grep: `^(?:${ids.join("|")})$`,
    }));
  process.stdout.write(`\n${formatExplanation(report)}`);
  return 0;
}
