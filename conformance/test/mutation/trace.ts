/**
 * A test knows an engine only by its answers. A mutant that gives the recorded answers to a test's
 * recorded calls therefore passes it, and the generators, the oracle and the API need not run.
 */
import type { Engine } from "@isoframe/standard/contract/contract";
import { type ColumnData, isValid, type TableData } from "@isoframe/standard/data/column-data";

type Invoke = (engine: any, ...inputs: any[]) => any; // eslint-disable-line @typescript-eslint/no-explicit-any

interface EngineCall {
  readonly invoke: Invoke;
  /** Data from outside, or the position of the call that gave the table. */
  readonly inputs: readonly (TableData | number)[];
  answer?: TableData;
  error?: string;
}

export interface Trace {
  readonly calls: EngineCall[];
  /** False if the engine was given something that cannot be copied. */
  isComplete: boolean;
}

function copyColumn({ dtype, length, values, validity, children }: ColumnData): ColumnData {
  const column = { dtype, length, values: values.slice(), validity: validity && validity.slice() };
  return children === undefined ? column : { ...column, children: children.map(copyColumn) };
}

function copyTable(table: TableData): TableData {
  return { ...table, columns: table.columns.map(copyColumn) };
}

function sameColumns(left: readonly ColumnData[] = [], right: readonly ColumnData[] = []): boolean {
  return left.length === right.length && left.every((column, at) => sameColumn(column, right[at]!));
}

function sameColumn(left: ColumnData, right: ColumnData): boolean {
  const [a, b] = [left.values, right.values];
  if (left.dtype !== right.dtype && JSON.stringify(left.dtype) !== JSON.stringify(right.dtype))
    return false;
  if (left.length !== right.length || a.length !== b.length || a.constructor !== b.constructor)
    return false;
  for (let row = 0; row < Math.max(left.length, a.length); row++) {
    const hasValue = row >= left.length || isValid(left.validity, row);
    if (row < left.length && hasValue !== isValid(right.validity, row)) return false;
    if (hasValue && !Object.is(a[row], b[row])) return false;
  }
  return sameColumns(left.children, right.children);
}

function sameTable(left: TableData, right: TableData): boolean {
  return left.length === right.length && sameColumns(left.columns, right.columns);
}

/** The engine, with each call noted in `trace`. It has to be synchronous, as the reference is. */
export function recording(engine: Engine, trace: Trace): Engine {
  const positions = new Map<unknown, number>();
  function record(invoke: Invoke, tables: unknown[], isAnswer = false): never {
    const inputs = tables.map((table) => positions.get(table) ?? copyTable(table as TableData));
    const call: EngineCall = { invoke, inputs };
    const position = trace.calls.push(call) - 1;
    try {
      const result = invoke(engine, ...tables);
      positions.set(result, position);
      if (isAnswer) call.answer = copyTable(result);
      return result as never;
    } catch (error) {
      call.error = String(error);
      throw error;
    }
  }
  const steps = Object.keys(engine.steps).map((kind) => [
    kind,
    (step: unknown) =>
      (...tables: unknown[]) =>
        record((on, ...inputs) => on.steps[kind](step)(...inputs), tables),
  ]);
  return {
    ...engine,
    steps: Object.fromEntries(steps),
    load: (data) => record((on, input) => on.load(input), [data]),
    read: (table, fields) => record((on, input) => on.read(input, fields), [table], true),
    toNative: (table, fields) => record((on, input) => on.toNative(input, fields), [table], true),
    fromNative(...given) {
      trace.isComplete = false;
      return engine.fromNative(...given);
    },
  };
}

/** Whether the engine gives every recorded answer and error, and leaves its inputs as they were. */
export function repeats(engine: Engine, { calls, isComplete }: Trace): boolean {
  if (!isComplete) return false;
  const results: TableData[] = [];
  const lent: (readonly [TableData, TableData])[] = [];
  const inputOf = (input: TableData | number): TableData => {
    if (typeof input === "number") return results[input]!;
    lent.push([input, copyTable(input)]);
    return lent.at(-1)![1];
  };
  for (const [at, { invoke, inputs, answer, error }] of calls.entries()) {
    try {
      const result = (results[at] = invoke(engine, ...inputs.map(inputOf)));
      if (error !== undefined || (answer !== undefined && !sameTable(answer, result))) return false;
    } catch (thrown) {
      if (String(thrown) !== error) return false;
    }
  }
  return lent.every(([original, copy]) => sameTable(original, copy));
}
