import {
  checkFunction,
  checkNames,
  checkOptions,
  checkString,
  entriesOf,
} from "../basics/arguments.ts";
import { membersInCall } from "../basics/calling.ts";
import { type Column, freeStandingColumn } from "../api/classes/column.ts";
import { DataFrame } from "../api/classes/dataframe.ts";
import { EagerFrame } from "../api/classes/eager-frame.ts";
import { type FrameFactory, setFactory } from "../api/classes/frame-factory.ts";
import { operandState, relationOf, withRuntime } from "../api/recipes/internal.ts";
import { BACKEND } from "../api/classes/method-signatures.ts";
import { allowsCopy } from "../api/options/method-options.ts";
import { checkMethods } from "../basics/signature.ts";
import { emptyTable, type Field, type TableData } from "../data/column-data.ts";
import { parseDtype } from "../dtypes/parse.ts";
import { show, UnsupportedError, ValueError } from "../basics/errors.ts";
import { explainSteps } from "../execution/explain.ts";
import { EmulationRequest, orEmulation } from "../execution/recorder.ts";
import { Runtime, type RuntimeSettings } from "../execution/runtime.ts";

import { optimize } from "../optimizer/optimize.ts";
import { checkDistinctNames, requireField } from "../plan/fields.ts";
import { memberListenersOf, tracer } from "../terms/observers.ts";
import type { Backend, SchemaOption } from "../api/classes/backend.ts";
import {
  declaredFields,
  tableFromColumns,
  tableFromMatrix,
  tableFromRows,
} from "./constructors.ts";
import { withDeclaredDtypes } from "./declared-dtypes.ts";
import type { Adopted, Engine } from "../contract/contract.ts";
import { readNativeOptions, withNativeOptions } from "./native-options.ts";
import { withOpaqueNested } from "../contract/opaque-nested.ts";

export interface BackendOptions<Accepted, Extras extends object> {
  /** Runs the steps that the engine gives up on. Without one, those are an `UnsupportedError`. */
  readonly fallback?: Engine;
  /** Members of the backend's own, such as `close()`. */
  readonly extras?: (backend: Backend<Accepted>) => Extras;
}

function frameFactory(runtime: Runtime, backend: Backend): FrameFactory {
  return {
    backend,
    lazy(plan, depth = 0) {
      tracer()?.built(plan);
      for (const listener of memberListenersOf(runtime)) listener.derived(membersInCall);
      return new DataFrame({ runtime, plan, depth }) as never;
    },
    eager(held, ran, schedule) {
      // The fields as they were built are the ones whose dtypes know their computed fields.
      const plan = runtime.hold(
        {
          ...held,
          fields: ran?.fields ?? held.fields,
          giveBack: held.giveBack ?? (ran && runtime.giveBackOf(ran)),
        },
        ran?.order === "sorted" ? "sorted" : "source",
      );
      const relation = { runtime, plan, depth: 0, length: held.data.length };
      // The text is written now: the schedule would keep every table that it started from alive.
      return new EagerFrame(relation, schedule && explainSteps(runtime, schedule)) as never;
    },
  };
}

/** The backend for these settings. `extend` adds its own members to it and to each variant. */
export function backendWith(
  settings: RuntimeSettings,
  extend: (backend: Backend) => object,
): Backend {
  const runtime = new Runtime(settings);
  const { engine, disabledCorrections } = settings;
  const corrections = engine.corrections ?? [];
  const fromData = (data: TableData, input?: unknown): never => {
    tracer()?.importing(runtime, input, "fromValues");
    return factory.lazy(runtime.hold({ fields: data.fields, data }));
  };

  const backend: Backend = {
    name: engine.name,
    libraryVersion: engine.libraryVersion,
    level: settings.level,
    extensions: runtime.extensions,
    corrections: corrections.filter(({ id }) => !disabledCorrections.has(id)),

    fromColumns(columns: unknown, options?: SchemaOption): never {
      const entries = entriesOf("fromColumns", columns);
      const declared = declaredFields("fromColumns", options);
      const isColumn = (values: unknown): boolean => operandState(values)?.kind === "column";
      if (!entries.some(([, values]) => isColumn(values)))
        return fromData(tableFromColumns(entries, declared), columns);
      const dtypes = new Map(declared.map(({ name, dtype }) => [name, dtype]));
      const named = entries.map(([name, values]) =>
        isColumn(values)
          ? (values as Column).rename(name)
          : backend.columnFrom(values as [], { name, dtype: dtypes.get(name) }),
      );
      const frame: DataFrame = fromData(tableFromColumns([], []));
      return withDeclaredDtypes(frame.select(named), declared) as never;
    },
    fromRows: (rows, options) =>
      fromData(tableFromRows(rows, declaredFields("fromRows", options)), rows),
    fromMatrix: (matrix, options) => fromData(tableFromMatrix(matrix, options)),

    fromNative(native, options) {
      const { declared, nanAsNull } = readNativeOptions(options);
      const adopt = (dtypes: readonly Field[]): Adopted<unknown> =>
        engine.fromNative(native, dtypes, runtime.recorder("load").context, { nanAsNull });
      const adopted = orEmulation(() => {
        // An engine that leaves NaN to the steps below would find that it fits no declared dtype.
        const undeclared = nanAsNull && declared.length > 0 ? adopt([]) : undefined;
        return undeclared && !undeclared.readsNanAsNull ? undeclared : adopt(declared);
      });
      if (adopted instanceof EmulationRequest)
        throw new UnsupportedError(`${engine.name} cannot take this table: ${adopted.message}.`);
      checkDistinctNames(
        adopted.fields.map(({ name }) => name),
        "Rename one of them in the library first.",
      );
      const { table, fields, giveBack, readsNanAsNull } = adopted;
      // Many readers give no columns when there are no rows, so a schema can supply them.
      if (fields.length === 0)
        return factory.lazy(
          runtime.hold({ fields: declared, data: emptyTable(declared), giveBack }),
        );
      for (const { name } of declared) requireField(fields, name);
      tracer()?.importing(runtime, native, "fromNative");
      const frame = factory.lazy(runtime.hold({ table, fields, giveBack }));
      return withNativeOptions(frame, {
        declared,
        nanAsNull: nanAsNull && !readsNanAsNull,
      }) as never;
    },

    async from(source, options) {
      const allowCopy = allowsCopy("from", options);
      if (!allowCopy && !engine.sharesMemory) {
        throw new UnsupportedError(
          `${engine.name} keeps its own copy of the values, so it cannot share memory.`,
          "Leave out allowCopy: false.",
        );
      }
      const converted = tracer()?.converting(runtime, source);
      // Most programs never call this, so its readers stay out of a bundle's first download.
      const { tableFromAny } = await import("./any-table.ts");
      const data = await tableFromAny(source, allowCopy);
      converted?.();
      return factory.eager({ fields: data.fields, data }, relationOf(source)?.plan);
    },

    columnFrom(values, options) {
      runtime.requireLevel(1, "a free-standing column", "Put the values in a frame, and join it.");
      const { dtype, name = "" } = checkOptions("columnFrom", options, ["dtype", "name"]);
      const declared = dtype === undefined ? [] : [{ name, dtype: parseDtype(dtype) }];
      const data = tableFromColumns(
        [[checkString("the name for columnFrom", name), values]],
        declared,
      );
      return freeStandingColumn(runtime, { fields: data.fields, data }) as never;
    },

    observe(observer) {
      checkFunction("observe", observer);
      const entry: typeof observer = (execution) => observer(execution);
      runtime.observers.add(entry);
      return () => void runtime.observers.delete(entry);
    },

    withoutCorrections(ids) {
      const known = corrections.map(({ id }) => id);
      const chosen = ids === undefined ? known : checkNames("an id for withoutCorrections", ids);
      const unknown = chosen.find((id) => !known.includes(id));
      if (unknown !== undefined) {
        throw new ValueError(
          `${engine.name} has no correction ${show(unknown)}.`,
          `Its corrections are: ${known.join(", ") || "none"}.`,
        );
      }
      const fallback = ids === undefined ? undefined : settings.fallback;
      return backendWith(
        {
          ...settings,
          fallback,
          isBare: settings.isBare || ids === undefined,
          disabledCorrections: new Set([...disabledCorrections, ...chosen]),
        },
        extend,
      );
    },
  };
  checkMethods(backend, BACKEND);
  const factory = frameFactory(runtime, backend);
  setFactory(runtime, factory);
  return Object.assign(withRuntime(backend, runtime), extend(backend));
}

/**
 * As `defineBackend`, for an engine that has lists and structs of its own. An application on such
 * an engine then does without the code that hides them from the others.
 */
export function defineNestedBackend<
  Table,
  Native,
  CorrectionId extends string,
  Accepted,
  Extras extends object = object,
>(
  engine: Engine<Table, Native, CorrectionId, Accepted>,
  { fallback, extras }: BackendOptions<Accepted, Extras> = {},
  ledger?: RuntimeSettings["ledger"],
): Backend<Accepted> & Extras {
  const settings = {
    engine: engine as unknown as Engine,
    fallback,
    ledger,
    level: engine.level,
    disabledCorrections: new Set<string>(),
    prepare: optimize,
  };
  return backendWith(
    settings,
    (backend) => extras?.(backend as Backend<Accepted>) ?? {},
  ) as Backend<Accepted> & Extras;
}

/**
 * Puts the whole API on top of an engine. `cannotHold` and `release` are served by the function of
 * this name in `isoframe/backend`, so that an application on a shipped backend does not carry them.
 */
export function defineBackend<
  Table,
  Native,
  CorrectionId extends string,
  Accepted,
  Extras extends object = object,
>(
  engine: Engine<Table, Native, CorrectionId, Accepted>,
  options?: BackendOptions<Accepted, Extras>,
  ledger?: RuntimeSettings["ledger"],
): Backend<Accepted> & Extras {
  const nested = engine.extensions?.includes("nested")
    ? engine
    : (withOpaqueNested(engine as unknown as Engine) as unknown as typeof engine);
  return defineNestedBackend(nested, options, ledger);
}
