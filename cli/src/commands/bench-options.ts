/** The flags of `isoframe bench`, apart from its code so that parsing them loads none of it. */
import { BENCHMARK_SUITES } from "@isoframe/reports/benchmarks";
import { DEFAULT_SEED } from "@isoframe/reports/report";
import { type Command, Option } from "commander";
import { integer, positiveInteger, seconds, withOutput } from "../options.ts";

const rows = integer("a whole number from 1000 to 100000000", 1000, 100_000_000);
const seed = integer("a whole number", Number.MIN_SAFE_INTEGER);

export function withBenchOptions(command: Command): Command {
  command
    .addOption(
      new Option("--suite <name>", "what to time").choices(BENCHMARK_SUITES).default("ops"),
    )
    .option("--rows <n>", "the rows of the largest table (default: 1000000; tpch: 600000)", rows)
    .option("--danfo-rows <n>", "the most rows that Danfo.js is given", rows, 10_000)
    .option("--grep <pattern>", "only the cases whose id matches this regular expression")
    .option("--seed <n>", "the seed of the generated data", seed, DEFAULT_SEED)
    .option("--samples <n>", "the least number of samples of each case", positiveInteger, 3)
    .option("--timeout <seconds>", "cut a case off when one run takes this long", seconds, 30)
    .option("--check", "check each answer, and time nothing");
  return withOutput(command, ["text", "json", "markdown"]).option(
    "--json <file>",
    "also save the JSON report",
  );
}
