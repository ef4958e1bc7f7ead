/** Runs a failing program once more, on a twin of the backend that notes what its engine is asked. */
import type { Backend } from "@isoframe/standard";
import { runtimeOf } from "@isoframe/standard/api/recipes/internal";
import type { Engine, StepRecord } from "@isoframe/standard/contract/contract";
import { backendWith } from "@isoframe/standard/backend/define-backend";
import { engineWith } from "@isoframe/standard/contract/engine-with";
import { type Field, type TableData, unpackColumn } from "@isoframe/standard/data/column-data";
import type { Runtime } from "@isoframe/standard/execution/runtime";
import type { Table } from "../case/case.ts";

const MOST_TABLES = 12;
const MOST_QUERIES = 3;
const LONGEST_QUERY = 4000;

export interface Testimony {
  /** What `load` was given: the inputs, and the results of emulated steps. */
  readonly loaded: readonly Table[];
  /** Absent for a backend that `defineBackend` did not make. */
  readonly steps?: readonly StepRecord[];
  /** The last few that a lazy engine was asked to run. */
  readonly query?: string;
}

/** Without the columns that no dtype describes, which a test cannot make again. */
export function tableOfData({ fields, columns }: TableData): Table {
  return fields.flatMap(({ name, dtype }, at) =>
    dtype === "unknown" ? [] : { name, dtype, values: unpackColumn(columns[at]!) },
  );
}

function watched(runtime: Runtime, loaded: TableData[], queries: Set<string>): Engine {
  const { engine } = runtime.settings;
  const { lazy } = engine;
  const note = (table: unknown, fields: readonly Field[]): void => {
    try {
      if (lazy) queries.add(lazy.describe(table, fields, runtime.recorder("read").context).trim());
    } catch {
      // The failure is worth reporting even if its query cannot be written.
    }
  };
  return engineWith(engine, {
    load(data, context) {
      if (loaded.length < MOST_TABLES) loaded.push(data);
      return engine.load(data, context);
    },
    read(table, fields, context) {
      note(table, fields);
      return engine.read(table, fields, context);
    },
    toNative(table, fields, context) {
      note(table, fields);
      return engine.toNative(table, fields, context);
    },
    lazy: lazy && {
      describe: (...args) => lazy.describe(...args),
      isQuery: (table) => lazy.isQuery?.(table) === true,
      materialize(table, fields, context) {
        note(table, fields);
        return lazy.materialize(table, fields, context);
      },
    },
  });
}

function textOf(queries: ReadonlySet<string>): string {
  const text = [...queries].slice(-MOST_QUERIES).join("\n\n");
  return text.length > LONGEST_QUERY ? `${text.slice(0, LONGEST_QUERY)}…` : text;
}

export function isLazy(backend: Backend): boolean {
  return runtimeOf(backend)?.settings.engine.lazy !== undefined;
}

/** `run` makes the program's calls on the backend that it is given. Its outcome is ignored. */
export async function witness(
  backend: Backend,
  run: (twin: Backend) => Promise<unknown>,
): Promise<Testimony> {
  const runtime = runtimeOf(backend);
  if (runtime === undefined) return { loaded: [] };
  const loaded: TableData[] = [];
  const queries = new Set<string>();
  const steps: StepRecord[][] = [];
  const engine = watched(runtime, loaded, queries);
  const twin = backendWith({ ...runtime.settings, engine }, () => ({}));
  twin.observe((execution) => steps.push([...execution.steps]));
  await run(twin).catch(() => undefined);
  const query = textOf(queries);
  return { loaded: loaded.map(tableOfData), steps: steps.flat(), ...(query !== "" && { query }) };
}
