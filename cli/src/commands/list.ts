import { factsOfAny, matchingIds, type TestFacts } from "@isoframe/conformance/runner/catalogue";
import { InputError } from "@isoframe/reports/input-error";
import { emit } from "../output.ts";

interface ListOptions {
  readonly level?: number;
  readonly grep?: string;
  readonly reporter: "text" | "json";
  readonly out?: string;
}

/** Under what a test is scored. */
export function placeOf({ level, extension }: TestFacts): string {
  if (extension !== undefined) return `extension ${extension}`;
  return level === undefined ? "interchange" : `level ${level}`;
}

function formatList(tests: readonly TestFacts[]): string {
  const idWidth = Math.max(...tests.map(({ id }) => id.length));
  const placeWidth = Math.max(...tests.map((test) => placeOf(test).length));
  return tests
    .map(
      (test) => `${test.id.padEnd(idWidth)}  ${placeOf(test).padEnd(placeWidth)}  ${test.clause}\n`,
    )
    .join("");
}

export function run({ level = 2, grep, reporter, out }: ListOptions): number {
  const tests = matchingIds(grep)
    .map(factsOfAny)
    .filter((test) => (test.level ?? 0) <= level);
  if (tests.length === 0) throw new InputError(`Every test that matches is above level ${level}.`);
  emit(reporter === "json" ? `${JSON.stringify(tests, null, 2)}\n` : formatList(tests), out);
  return 0;
}
