/** The `isoframe` command. Each subcommand's code is loaded only when it runs. */
import { InputError } from "@isoframe/reports/input-error";
import { logSafe, printable } from "@isoframe/reports/formats/escape";
import { Command, CommanderError } from "commander";
import packageJson from "../../package.json" with { type: "json" };
import { withBenchOptions } from "./commands/bench-options.ts";
import { withFootgunsOptions } from "./commands/footguns-options.ts";
import { withFuzzOptions } from "./commands/fuzz-options.ts";
import {
  integer,
  positiveInteger,
  seconds,
  shard,
  withLibrary,
  withOutput,
  withReportOutput,
  withSampling,
  withSelection,
} from "./options.ts";

const COULD_NOT_RUN = 2;

/** A command's module. `run` takes its arguments and then its options, and gives the exit code. */
interface CommandModule {
  run(...parameters: never[]): number | Promise<number>;
}

const program = new Command("isoframe")
  .description("Tests dataframe libraries against one specification.")
  .version(packageJson.version)
  .addHelpText("after", "\nExit codes: 0 as expected, 1 findings, 2 could not run.")
  .exitOverride();

function command(usage: string, description: string, load: () => Promise<CommandModule>): Command {
  return program
    .command(usage)
    .description(description)
    .action(async (...parameters: unknown[]) => {
      process.exitCode = await (await load()).run(...(parameters as never[]));
    });
}

const test = command(
  "test [target...]",
  "run the suite on shipped backends, files or packages (by default, all that are installed)",
  () => import("./commands/test.ts"),
);
withReportOutput(withSampling(withSelection(withLibrary(test))), "text")
  .option("--bare", "test each library by itself, with no corrections and no emulation")
  .option("--expect <file>", "the known failures: one test id or glob a line")
  .option("--update", "rewrite the --expect file to agree with this run")
  .option("--corrections", "also report each correction that no test needs")
  .option(
    "--jobs <n>",
    "how many processes run tests (default: the number of cores)",
    positiveInteger,
  )
  .option("--shard <i/n>", "run only part I of N, for isoframe merge", shard)
  .option(
    "--timeout <seconds>",
    "the time limit of one test (default: 60 for every 2 runs)",
    seconds,
  );

withFuzzOptions(
  command(
    "fuzz [target...]",
    "run random programs against the oracle, and shrink those that go wrong",
    () => import("./commands/fuzz.ts"),
  ),
);

const list = command("list", "list the tests", () => import("./commands/list.ts"));
withOutput(withSelection(list), ["text", "json"]);

const explain = command(
  "explain <id> [target...]",
  "show the clause of a test, an example, and what each library does",
  () => import("./commands/explain.ts"),
);
withSampling(withLibrary(explain)).option(
  "--report <file>",
  "show what a JSON report holds, instead of running the libraries",
);

command(
  "init [dir]",
  "write a small working backend, its expectations file and a GitHub workflow",
  () => import("./commands/init.ts"),
);

withReportOutput(
  command(
    "merge <report...>",
    "combine JSON reports into one, in any format",
    () => import("./commands/merge.ts"),
  ),
  "json",
);

withOutput(
  command(
    "diff <old> <new>",
    "compare two JSON reports, and exit with 1 on a regression",
    () => import("./commands/diff.ts"),
  ),
  ["text", "json", "markdown"],
);

withBenchOptions(
  command(
    "bench [target...]",
    "time backends beside hand-written code for their libraries",
    () => import("./commands/bench.ts"),
  ),
);

withFootgunsOptions(
  command(
    "footguns [script...]",
    "run a script, and report the lines that are needlessly slow or depend on luck",
    () => import("./commands/footguns.ts"),
  ),
);

command(
  "site <report...>",
  "build the website from JSON reports",
  () => import("./commands/site.ts"),
)
  .option("--out <dir>", "a new or empty folder, or an earlier site", "site")
  .option("--serve", "then serve it on this machine only")
  .option("--port <n>", "serve on this port", integer("a port from 1 to 65535", 1, 65535));

// A reader such as `head` may close the pipe early, which is no fault of the run.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: Cannot write the result: ${error.message}.\n`);
  process.exitCode = COULD_NOT_RUN;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) {
    const text =
      error instanceof InputError ? error.message : ((error as Error).stack ?? String(error));
    process.stderr.write(`error: ${logSafe(printable(text))}\n`);
  }
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}
