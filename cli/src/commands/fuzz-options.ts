/** The flags of `isoframe fuzz`. */
import { type Command, Option } from "commander";
import { integer, positiveInteger, seconds, withLibrary } from "../options.ts";
import type { LibraryOptions } from "../targets/choose.ts";

export interface FuzzOptions extends LibraryOptions {
  readonly seconds: number;
  readonly seed?: number;
  readonly out?: string;
  readonly program?: number;
  readonly replay?: string;
  readonly jobs?: number;
  readonly timeout: number;
}

export function withFuzzOptions(command: Command): Command {
  const program = new Option("--program <n>", "run only the program of this number, under --seed")
    .argParser(integer("a whole number of at least 0", 0))
    .conflicts(["seconds", "replay"]);
  const replay = new Option("--replay <file>", "run the findings that --out saved").conflicts([
    "seconds",
    "seed",
  ]);
  return withLibrary(command)
    .option("--seconds <n>", "how long to fuzz each target", seconds, 60)
    .option(
      "--seed <n>",
      "the seed of the programs (default: a new one, which is printed)",
      integer("a whole number", Number.MIN_SAFE_INTEGER),
    )
    .option("--out <file>", "also save the findings as JSON")
    .addOption(program)
    .addOption(replay)
    .option(
      "--jobs <n>",
      "how many processes run programs (default: the number of cores)",
      positiveInteger,
    )
    .option("--timeout <seconds>", "the time limit of one program", seconds, 60);
}
