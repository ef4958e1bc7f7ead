/** Frames that have a schema and no data, on a backend that builds anything and runs nothing. */
import { checkString, entriesOf } from "../basics/arguments.ts";
import type { DataFrame } from "../api/classes/dataframe.ts";
import { factoryOf } from "../api/classes/frame-factory.ts";
import { runtimeOf } from "../api/recipes/internal.ts";
import { checkArguments } from "../basics/signature.ts";
import type { Plain, Schema } from "../api/classes/types.ts";
import type { Engine, Run } from "../contract/contract.ts";
import { defineBackend } from "../backend/define-backend.ts";
import type { Field } from "../data/column-data.ts";
import { parseDtype } from "../dtypes/parse.ts";
import { show, UnsupportedError, ValueError } from "../basics/errors.ts";
import type { Runtime } from "../execution/runtime.ts";
import { source } from "../plan/build.ts";
import { EXTENSIONS } from "../plan/definitions/definition.ts";
import type { Source } from "../plan/plan.ts";
import { VERSION } from "./document.ts";

function refuseToRun(): never {
  throw new UnsupportedError(
    "a frame that starts from scan() has no data, so it cannot be computed.",
    "Bind each scan, by its name, to a frame that has: deserialize(serialize(plan), { name: frame }).",
  );
}

function scanEngine(): Engine {
  // Every kind of step lowers, so that explain() can show the plan.
  const lowering = (): Run<unknown> => refuseToRun;
  return {
    name: "scan",
    libraryVersion: String(VERSION),
    level: 2,
    extensions: EXTENSIONS,
    steps: new Proxy({}, { get: () => lowering }),
    load: refuseToRun,
    read: refuseToRun,
    toNative: refuseToRun,
    fromNative() {
      throw new UnsupportedError(
        "the backend of scan() has no library, and so no native tables.",
        "Stand in for the table with scan(name, schema), or give its rows to fromRows().",
      );
    },
  };
}

let shared: Runtime | undefined;

/** All scans are on one backend, so that they can be combined. */
export function scanRuntime(): Runtime {
  return (shared ??= runtimeOf(defineBackend(scanEngine()))!);
}

export function scanSource(name: string, fields: readonly Field[]): Source {
  const plan = source(fields, "source", { scan: name });
  scanRuntime().held.set(plan.key, { fields });
  return plan;
}

/** The name of the table that a source stands for, if it is a scan. */
export function scannedName({ key }: Source): string | undefined {
  return (key as { scan?: string }).scan;
}

/**
 * A frame with these columns and no data. Build on it as on any other, `serialize` the result, and
 * `deserialize` that where the table called `name` lives.
 *
 * @example scan("orders", { customer: "string", total: "float64" })
 */
export function scan<const S extends Schema>(
  name: string,
  schema: S,
): DataFrame<Plain<{ -readonly [Name in keyof S]: S[Name] }>>;
export function scan(name: string, schema: ReadonlyMap<string, Schema[string]>): DataFrame;
export function scan(name: string, schema: unknown): unknown {
  checkArguments("scan(name, schema)", arguments);
  checkString("the name of a scan", name);
  const fields = entriesOf("scan", schema).map(([column, dtype]) => ({
    name: column,
    dtype: parseDtype(dtype),
  }));
  if (fields.length === 0)
    throw new ValueError(`the scan ${show(name)} needs at least one column.`);
  return factoryOf(scanRuntime()).lazy(scanSource(name, fields));
}
