/** Picks, by a rule, the differences of a library that a user is most likely to meet. */
import { groupItems } from "@isoframe/standard/plan/graph";
import { compareText, type Result, type Run } from "../report.ts";
import { byBrevity } from "./evidence.ts";
import { markOf } from "./marks.ts";

const EVERYDAY_DTYPES = new Set(["bool", "int32", "float64", "string"]);

/** Values that few tables hold: NaN, infinities, -0, long numbers, escapes and text beyond ASCII. */
const RARE_VALUE = /NaN|Infinity|-0(?![.\d])|\d{7}|\de[+-]?\d|""|\\|[^\n -~]/;

/** The tests of one clause in which a library's own calls differ. */
export interface Difference {
  readonly clause: string;
  readonly tests: number;
  /** How many of them are everyday tests. */
  readonly everyday: number;
  /** The one that is quickest to read, and an everyday one if there is any. */
  readonly example: Result;
}

function isEveryday({ id, extension, dtypes = [], failure }: Result): boolean {
  return (
    failure?.script !== undefined &&
    failure.rows !== 0 &&
    failure.expected !== "an error" &&
    !id.startsWith("names/") &&
    !RARE_VALUE.test(failure.code + failure.expected) &&
    extension === undefined &&
    dtypes.every((dtype) => EVERYDAY_DTYPES.has(dtype))
  );
}

/** The statements that matter: without the script's opening, its `try`, or the printing of `result`. */
export function gistOf(script: string): string {
  const body = script.trimEnd().split("\n\n").at(-1)!;
  const [, tried] = /^try \{\n([^]*)\n\} catch /.exec(body) ?? [];
  const lines = (tried?.replace(/^ {2}/gm, "") ?? body).split("\n");
  const isNamed = lines.some((line) => line.startsWith("const result = "));
  return (isNamed ? lines.slice(0, -1) : lines).join("\n");
}

/** By clause, those with the most everyday tests first. */
export function differencesOf({ results }: Run): Difference[] {
  const differing = results.filter((result) => markOf(result, "bare") === "differs");
  return [...groupItems(differing, ({ clause }) => clause)]
    .map(([clause, own]) => {
      const everyday = own.filter(isEveryday);
      const plain = everyday.filter(({ failure }) => !RARE_VALUE.test(failure!.received));
      const [example] = [plain, everyday, own]
        .find(({ length }) => length > 0)!
        .toSorted(byBrevity);
      return { clause, tests: own.length, everyday: everyday.length, example: example! };
    })
    .sort(
      (left, right) =>
        right.everyday - left.everyday ||
        right.tests - left.tests ||
        compareText(left.clause, right.clause),
    );
}

/** The first few, with one from each area before a second from any, since a cause often spans clauses. */
export function highlightsOf(differences: readonly Difference[], most: number): Difference[] {
  const everyday = differences.filter((each) => each.everyday > 0);
  const byArea = groupItems(everyday, ({ example }) => example.id.split("/")[0]);
  const firsts = [...byArea.values()].map(([first]) => first!);
  return [...new Set([...firsts, ...everyday])].slice(0, most);
}
