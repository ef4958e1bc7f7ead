/** Node loads this before the user's script, which then runs as the main module, under the tracer. */
import { renameSync, writeFileSync } from "node:fs";
import { traceProcess } from "@isoframe/perf/footguns/scopes";
import { Session } from "@isoframe/perf/footguns/session";
import type { FootgunRule } from "@isoframe/reports/footguns";
import { runsFromSource } from "../package-root.ts";
import { registerHooks } from "../targets/module-hooks.ts";

export interface TraceSettings {
  /** Where the findings are left for the command. */
  readonly file: string;
  readonly ignore: readonly FootgunRule[];
  readonly fromProject: readonly string[];
}

/**
 * A signal ends a process with no exit event, and a handler for it would change how the script can
 * be stopped. So the findings so far are also saved at intervals.
 */
const SAVE_MILLISECONDS = 1000;

function trace({ file, ignore }: TraceSettings): void {
  const session = new Session(ignore, process.argv[1]!);
  const save = (): void => {
    writeFileSync(`${file}.part`, JSON.stringify(session.findings()));
    renameSync(`${file}.part`, file);
  };
  save();
  setInterval(save, SAVE_MILLISECONDS).unref();
  process.on("exit", save);
  traceProcess(session);
}

// Workers and forks inherit this module but not the variable, and so get the loaders alone.
const { ISOFRAME_FOOTGUNS } = process.env;
delete process.env.ISOFRAME_FOOTGUNS;
const settings =
  ISOFRAME_FOOTGUNS === undefined ? undefined : (JSON.parse(ISOFRAME_FOOTGUNS) as TraceSettings);

if (!runsFromSource) {
  (await import("tsx/esm/api")).register();
  (await import("tsx/cjs/api")).register();
}
registerHooks(settings?.fromProject ?? []);
if (settings !== undefined) trace(settings);
