/** Joins a target to its library's hand-written code, inside a worker. */
import { isBackend } from "@isoframe/conformance/runner/subject";
import { forceReferenceTable, loadLibrary } from "@isoframe/perf/bench/libraries/load";
import { byHand, type NativeAccess, type Side, throughBackend } from "@isoframe/perf/bench/sides";
import type { Contestant } from "@isoframe/reports/benchmarks";
import { InputError } from "@isoframe/reports/input-error";
import type { Backend } from "@isoframe/standard";
import { loadTargets } from "../targets/load.ts";
import type { TargetSpec } from "../targets/resolve.ts";

export interface Entry extends Contestant {
  /** Absent for plain loops, which need no library. */
  readonly target?: TargetSpec | undefined;
}

interface Loaded {
  readonly backend: Backend;
  readonly access?: NativeAccess;
}

/** The connection is made here, because the benchmark stores its own tables through it. */
async function loadDuckdb(): Promise<Loaded> {
  const { startEmbedded } = await import("@isoframe/duckdb/driver/embedded");
  const { connection } = await startEmbedded();
  const backend = await (await import("@isoframe/duckdb")).duckdb(connection);
  const library = await loadLibrary("duckdb", connection);
  return { backend, access: { library, open: (name) => backend.table(name as string) } };
}

async function load(target: TargetSpec): Promise<Loaded> {
  if (target.kind === "shipped" && target.label === "duckdb") return loadDuckdb();
  const backend = (await loadTargets([target]))[0]!;
  if (!isBackend(backend))
    throw new InputError(
      "It implements only the interchange protocol, so there is nothing to time.",
    );
  if (target.kind === "module") return { backend };
  if (target.label === "reference") return { backend, access: { force: forceReferenceTable } };
  return { backend, access: { library: await loadLibrary(target.label) } };
}

export async function loadSide({
  name,
  kind,
  target,
}: Entry): Promise<{ side: Side; libraryVersion: string }> {
  if (target === undefined) return { side: byHand((await loadLibrary(name))!), libraryVersion: "" };
  const { backend, access } = await load(target);
  return {
    side: kind === "backend" ? throughBackend(backend, access) : byHand(access!.library!),
    libraryVersion: String(backend.libraryVersion ?? ""),
  };
}
