/** How the commands start their workers, and see that none outlives them. */
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import type { WorkerCommand } from "@isoframe/conformance/runner/node/worker-process";
import { ancestorsOf, packageRoot, runsFromSource } from "./package-root.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A worker's file in `cli/src`, and its name in `dist`. */
const WORKERS = { worker: "worker.ts", "bench-worker": "commands/bench-worker.ts" };

/** `defaults` are environment variables that the user's own take the place of. */
export function workerCommand(
  name: keyof typeof WORKERS,
  flags: readonly string[],
  defaults: NodeJS.ProcessEnv = {},
): WorkerCommand {
  // For an adapter that finds its library's files with `require.resolve`, which hooks do not see.
  const paths = ancestorsOf(process.cwd()).map((directory) => join(directory, "node_modules"));
  const { NODE_PATH } = process.env;
  return {
    file: join(packageRoot, runsFromSource ? `cli/src/${WORKERS[name]}` : `dist/${name}.js`),
    execArgv: [...(runsFromSource ? ["--import", import.meta.resolve("tsx")] : []), ...flags],
    env: {
      ...defaults,
      ...process.env,
      NODE_PATH: [...paths, ...(NODE_PATH ? [NODE_PATH] : [])].join(delimiter),
    },
  };
}

/** Calls `stop` when the work ends, or before a signal ends the process. */
export async function stoppingAfter<Result>(
  work: () => Promise<Result>,
  stop: () => void,
): Promise<Result> {
  const interrupt = (signal: NodeJS.Signals): never => {
    stop();
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work();
  } finally {
    stop();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
