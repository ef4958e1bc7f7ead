/** Which tests exist, and which of them a run takes. */
import { InputError } from "@isoframe/reports/input-error";
import { compareText, PAIR_TEST, type Result, type SuiteSummary } from "@isoframe/reports/report";
import packageJson from "../../../package.json" with { type: "json" };
import { producerTests } from "../interchange/index.ts";
import { suite } from "../suite.ts";

/** What a report says about a test, whatever its outcome. */
export type TestFacts = Pick<Result, "id" | "clause" | "level" | "extension" | "dtypes">;

/** Part `index`, counted from 1, of `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const backendTestsById = new Map(suite.map((test) => [test.id, test]));
export const producerTestsById = new Map(producerTests.map((test) => [test.id, test]));

/** The id of every test for a backend, for a protocol library or for a pair, in order. */
export const allIds: readonly string[] = [
  ...new Set([...backendTestsById.keys(), ...producerTestsById.keys(), PAIR_TEST.id]),
].sort(compareText);

/** The facts of a test, if a target of this kind takes it. */
export function factsOf(id: string, protocolOnly: boolean): TestFacts | undefined {
  if (protocolOnly) {
    const test = producerTestsById.get(id);
    return test && { id, clause: test.clause };
  }
  const test = backendTestsById.get(id);
  if (test === undefined) return undefined;
  const { clause, level, extension, dtypes } = test;
  return { id, clause, level, ...(extension !== undefined && { extension }), dtypes };
}

/** The facts of any test in `allIds`. */
export function factsOfAny(id: string): TestFacts {
  return factsOf(id, false) ?? factsOf(id, true) ?? PAIR_TEST;
}

function compilePattern(grep: string): RegExp {
  try {
    return new RegExp(grep);
  } catch (error) {
    throw new InputError(`--grep takes a regular expression. ${(error as Error).message}.`);
  }
}

/** The ids that match. To match nothing is an error, or a typing mistake would pass the gate. */
export function matchingIds(grep: string | undefined): readonly string[] {
  if (grep === undefined) return allIds;
  const pattern = compilePattern(grep);
  const ids = allIds.filter((id) => pattern.test(id));
  if (ids.length > 0) return ids;
  throw new InputError(`No test matches --grep ${JSON.stringify(grep)}. See: isoframe list`);
}

/** Deals items out in turn, so that neighbours, which cost about the same, go to different shards. */
export function inShard<Item>(items: readonly Item[], shard: Shard | undefined): readonly Item[] {
  return shard ? items.filter((_, at) => at % shard.count === shard.index - 1) : items;
}

export function summarizeSuite(): SuiteSummary {
  const levels = [0, 0, 0];
  const extensions: Record<string, number> = {};
  for (const { level, extension } of suite) {
    if (extension === undefined) levels[level]!++;
    else extensions[extension] = (extensions[extension] ?? 0) + 1;
  }
  return { version: packageJson.version, levels, extensions };
}

const LONGEST_EXAMPLE = 800;

/** The examples of those tests whose example is short enough to keep in a report. */
export function examplesOf(ids: Iterable<string>): Record<string, string> {
  const examples: Record<string, string> = {};
  for (const id of [...new Set(ids)].sort(compareText)) {
    const example = backendTestsById.get(id)?.example();
    if (example !== undefined && example.length <= LONGEST_EXAMPLE) examples[id] = example;
  }
  return examples;
}
