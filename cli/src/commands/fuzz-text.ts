/** The fuzzer's results as text. */
import type { Finding, FuzzedTarget, Tally } from "@isoframe/conformance/fuzz/findings";
import { describeFailure, shellWord } from "@isoframe/reports/findings";
import { logSafe, printable } from "@isoframe/reports/formats/escape";

const LONGEST_MESSAGE = 2000;

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

function clip(text: string): string {
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text;
}

export function formatProgress({ programs }: Tally, findings: number): string {
  return `${counted(programs, "program")}, ${counted(findings, "finding")}`;
}

/** `replay` holds the flags that run it again. */
export function formatFinding(finding: Finding, target: string, replay: readonly string[]): string {
  const { status, operations, expected, received, recurs } = finding;
  const details = [
    describeFailure({ ...finding, expected: clip(expected), received: clip(received) }),
    ...(recurs ? [] : ["It did not go wrong again, so it may depend on the programs before it."]),
    `replay: npx isoframe fuzz ${[target, ...replay].map(shellWord).join(" ")}`,
  ];
  const heading = `${status.toUpperCase()} ${target}   ${operations.join(", ") || "loading and reading"}`;
  return logSafe(printable(`${heading}\n${details.join("\n").replace(/^/gm, "  ")}\n\n`));
}

export function formatConclusion(fuzzed: FuzzedTarget, seed: number): string {
  const { target, libraryVersion, programs, long, unsupported, seconds, findings } = fuzzed;
  const wrong = findings.reduce((sum, { occurrences }) => sum + occurrences, 0);
  const parts = [
    `${counted(programs, "program")} in ${Math.round(seconds)} s`,
    `${long.toLocaleString("en-US")} on more than 1,000 rows`,
    ...(unsupported === 0 ? [] : [`${unsupported.toLocaleString("en-US")} more unsupported`]),
  ];
  const verdict =
    wrong === 0
      ? "Nothing found"
      : `${counted(findings.length, "finding")}, in ${counted(wrong, "program")}`;
  return logSafe(
    printable(`${target} ${libraryVersion}: ${parts.join(", ")} (seed ${seed}). ${verdict}.\n`),
  );
}
