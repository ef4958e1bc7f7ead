import type { FootgunRule } from "@isoframe/reports/footguns";
import { compareText } from "@isoframe/reports/report";
import { groupItems } from "@isoframe/standard/plan/graph";
import { GUIDANCE } from "./guidance.ts";
import type { Site } from "./site.ts";
import { readSource } from "./source-files.ts";

/** One rule, broken by one line of the user's code. */
export interface Finding {
  readonly rule: FootgunRule;
  /** An absolute path. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** What happened. */
  readonly message: string;
  /** How often it happened. */
  readonly count: number;
  /** The rows that it cost in all. Every finding has this, `milliseconds`, or both. */
  readonly rows?: number;
  /** The time that it cost in all. Nothing else in a finding varies from run to run. */
  readonly milliseconds?: number;
  /** What to write instead. */
  readonly rewrite: string;
}

/** What a rule saw, before the sightings of one line are merged. */
export interface Sighting {
  readonly site: Site;
  readonly message: string;
  /** Once, by default. */
  readonly count?: number;
  readonly rows?: number | undefined;
  readonly milliseconds?: number;
  /** Advice more exact than the rule's own. */
  readonly rewrite?: string;
}

export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** A count as messages write it. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** One finding for each line. */
export function mergeSightings(rule: FootgunRule, sightings: readonly Sighting[]): Finding[] {
  const lines = groupItems(sightings, ({ site }) => `${site().line} ${site().file}`);
  return [...lines.values()].map((same) => {
    const { site, message, rewrite = GUIDANCE[rule].rewrite } = same[0]!;
    const rows = same.flatMap((each) => each.rows ?? []);
    const times = same.flatMap((each) => each.milliseconds ?? []);
    return {
      rule,
      ...site(),
      message,
      count: total(same.map(({ count = 1 }) => count)),
      ...(rows.length > 0 && { rows: total(rows) }),
      ...(times.length > 0 && { milliseconds: Math.round(total(times) * 1000) / 1000 }),
      rewrite,
    };
  });
}

const DIRECTIVE = /(?:\/\/|\/\*)\s*isoframe-ignore(?![\w-])(.*?)(?:\s--|\*\/|$)/;

function silences(text: string | undefined, rule: FootgunRule): boolean {
  const [, list] = DIRECTIVE.exec(text ?? "") ?? [];
  const rules = list?.split(/[\s,]+/).filter(Boolean);
  return rules !== undefined && (rules.length === 0 || rules.includes(rule));
}

/** The findings in order, without those that a comment on their line or alone above it silences. */
export function unsilenced(findings: readonly Finding[]): Finding[] {
  return [...groupItems(findings, ({ file }) => file)]
    .sort(([left], [right]) => compareText(left, right))
    .flatMap(([file, inFile]) => {
      const lines = readSource(file)?.split(/\r\n?|[\n\u2028\u2029]/) ?? [];
      const isSilenced = ({ line, rule }: Finding): boolean => {
        const above = lines[line - 2] ?? "";
        return (
          silences(lines[line - 1], rule) || (/^\s*\/[/*]/.test(above) && silences(above, rule))
        );
      };
      return inFile
        .filter((each) => !isSilenced(each))
        .sort((left, right) => left.line - right.line);
    });
}
