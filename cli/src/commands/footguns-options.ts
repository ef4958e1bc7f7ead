import type { FindingsReporter } from "@isoframe/perf/footguns/format";
import { type Command, InvalidArgumentError } from "commander";
import { FOOTGUN_RULES, type FootgunRule } from "@isoframe/reports/footguns";
import { integer, positiveInteger, withOutput } from "../options.ts";

function rules(text: string, earlier: readonly FootgunRule[] = []): FootgunRule[] {
  const names = text.split(",").map((name) => name.trim()) as FootgunRule[];
  if (names.every((name) => FOOTGUN_RULES.includes(name))) return [...earlier, ...names];
  throw new InvalidArgumentError(`The rules are: ${FOOTGUN_RULES.join(", ")}.`);
}

/** Any other flag belongs to the script, so these have names that a script is unlikely to want. */
export function withFootgunsOptions(command: Command): Command {
  return withOutput(command, ["text", "json", "github", "markdown"])
    .usage(
      "[options] <script> [--] [args...]\n       isoframe footguns --catalogue [options] [target...]",
    )
    .option("--ignore <rules>", "rules not to apply, separated by commas", rules)
    .option("--catalogue", "time each rule's bad and good program on the targets")
    .option(
      "--catalogue-rows <n>",
      "the size of their input (default: 100000)",
      integer("a whole number from 1000 to 10000000", 1000, 10_000_000),
    )
    .option("--catalogue-samples <n>", "how often each is timed (default: 7)", positiveInteger)
    .allowUnknownOption();
}

export interface FootgunsOptions {
  readonly reporter: FindingsReporter | "markdown";
  readonly out?: string;
  readonly ignore?: readonly FootgunRule[];
  readonly catalogue?: boolean;
  readonly catalogueRows?: number;
  readonly catalogueSamples?: number;
}
