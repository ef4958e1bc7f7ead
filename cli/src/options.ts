/** The flags that several commands share. Parsing them loads nothing but commander. */
import type { Shard } from "@isoframe/conformance/runner/catalogue";
import type { Reporter } from "@isoframe/reports/formats/index";
import { DEFAULT_CASES, DEFAULT_SEED } from "@isoframe/reports/report";
import { type Command, InvalidArgumentError, Option } from "commander";

const REPORTERS: readonly Reporter[] = ["text", "json", "junit", "markdown", "github"];

/** A parser for whole numbers in a range. `wanted` describes them. */
export function integer(
  wanted: string,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give ${wanted}.`);
  };
}

export const positiveInteger = integer("a whole number above 0", 1);

export function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

export function shard(text: string): Shard {
  const [, index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give I/N with I from 1 to N, such as 2/4.");
}

export function withSelection(command: Command): Command {
  return command
    .option("--level <n>", "only the tests up to level 0, 1 or 2", integer("0, 1 or 2", 0, 2))
    .option("--grep <pattern>", "only the tests whose id matches this regular expression");
}

export function withSampling(command: Command): Command {
  const seed = integer("a whole number", Number.MIN_SAFE_INTEGER);
  return command
    .option("--seed <n>", "the seed of the generated cases", seed, DEFAULT_SEED)
    .option(
      "--runs <n>",
      "the least number of random cases in each test that has a generator",
      positiveInteger,
      DEFAULT_CASES,
    );
}

export function withLibrary(command: Command): Command {
  return command.option(
    "--library <name=path>",
    "test the working copy of a shipped library in that folder (may be repeated)",
    (value: string, earlier: readonly string[] = []) => [...earlier, value],
  );
}

export function withOutput(
  command: Command,
  reporters: readonly string[],
  initial = "text",
): Command {
  return command
    .addOption(new Option("--reporter <name>", "the format").choices(reporters).default(initial))
    .option("--out <file>", "write the result to a file instead of stdout");
}

export function withReportOutput(command: Command, initial: Reporter): Command {
  return withOutput(command, REPORTERS, initial)
    .option("--json <file>", "also save the JSON report")
    .option("--ungrouped", "show every failure in full, rather than one for each cause")
    .option("--badges <dir>", "also save an SVG badge for each backend");
}
