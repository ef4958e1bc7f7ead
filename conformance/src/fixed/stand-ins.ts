/** What a fixed test is written with. Nothing here runs: each call is recorded for later. */
import type { Backend, DataFrame, Schema } from "@isoframe/standard";
import type * as isoframe from "@isoframe/standard";
import { declaredFields, tableFromColumns } from "@isoframe/standard/backend/constructors";
import { inferDtype } from "@isoframe/standard/data/from-values";
import { columnFromAnyValues } from "@isoframe/standard/data/nested-values";
import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import { DTypeError, LimitError, ValueError } from "@isoframe/standard/basics/errors";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { notes, standIn, syntaxOf } from "./script/syntax.ts";

function namespace<Members>(): Members {
  return new Proxy({}, { get: (_, name: string) => standIn({ kind: "name", name }) }) as Members;
}

/** The backend under test. */
export const backend = standIn<Backend<unknown>>({ kind: "name", name: "backend" });

/** The exports of isoframe. */
export const api = namespace<typeof isoframe>();
export const { col, collectAll, concat, date, len, lit, when } = api;

/** JavaScript's globals, for what has to happen while the test runs. */
export const js = namespace<typeof globalThis>();

/** `await promise`. */
export function awaited<Value>(promise: Promise<Value>): Value {
  return standIn({ kind: "await", parts: [syntaxOf(promise)] });
}

/** `const name = value`. It also turns plain data into a stand-in, whose methods are recorded. */
export function variable<Value>(name: string, value: Value): Value {
  const node = syntaxOf(value);
  notes.set(node, { ...notes.get(node), variable: name });
  return standIn(node);
}

/** The list or struct dtype of these values, or `undefined` if they have none. */
function inferNestedDtype(values: ArrayLike<unknown>): Dtype | undefined {
  try {
    const { dtype } = columnFromAnyValues("", values);
    return isNested(dtype) ? dtype : undefined;
  } catch (error) {
    if (error instanceof DTypeError || error instanceof ValueError || error instanceof LimitError)
      return undefined;
    throw error;
  }
}

/** `backend.fromColumns(columns, { schema })`, noting its size and dtypes for the report. */
export function table(
  columns: Readonly<Record<string, ArrayLike<unknown>>>,
  schema?: Schema,
): DataFrame {
  const frame = schema ? backend.fromColumns(columns, { schema }) : backend.fromColumns(columns);
  const entries = Object.entries(columns);
  const declared = new Map(Object.entries(schema ?? {}));
  const dtypes = entries.map(
    ([name, values]) => declared.get(name) ?? inferNestedDtype(values) ?? inferDtype(name, values),
  );
  notes.set(syntaxOf(frame), {
    variable: "df",
    table: {
      rows: entries[0]?.[1].length ?? 0,
      dtypes,
      data: () => tableFromColumns(entries, declaredFields("fromColumns", { schema })),
    },
  });
  return frame as DataFrame;
}
