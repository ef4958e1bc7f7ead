/** Runs a case on a backend, by making the very calls that its printed form shows. */
import * as isoframe from "@isoframe/standard";
import type { Backend, Column, DataFrame, Scalar } from "@isoframe/standard";
import { checkArguments } from "@isoframe/standard/basics/signature";
import {
  type Argument,
  type Case,
  isCallback,
  isList,
  isNode,
  isOptions,
  type Node,
  type Table,
} from "./case.ts";
import { objectKeepsOrder } from "./print.ts";

export type Observation = { readonly table: Table } | { readonly error: Error };

type Members = Record<string, unknown>;

/** The frame that holds a table, with every dtype declared. */
export function frameOf(backend: Backend, table: Table): DataFrame {
  checkArguments("frameOf(backend, table)", arguments);
  const entries = table.map(({ name, values }) => [name, [...values]] as const);
  const columns = objectKeepsOrder(table) ? Object.fromEntries(entries) : new Map(entries);
  const schema = Object.fromEntries(table.map(({ name, dtype }) => [name, dtype]));
  return backend.fromColumns(columns, { schema }) as DataFrame;
}

/** Collects a frame, and gives its values in the exact form. */
export async function tableOf(frame: DataFrame): Promise<Table> {
  const collected = await frame.collect();
  const { schema, columnNames } = collected;
  const columns = collected.toColumns({ exact: true });
  return columnNames.map((name) => ({ name, dtype: schema[name], values: columns[name] })) as Table;
}

function build(argument: Argument, frames: readonly DataFrame[], variables: Members = {}): unknown {
  const buildPart = (part: Argument): unknown => build(part, frames, variables);
  if (isCallback(argument)) {
    const { parameters, body } = argument;
    const run = (...given: unknown[]): unknown => {
      const own = Object.fromEntries(parameters.map((name, at) => [name, given[at]]));
      return build(body, frames, { ...variables, ...own });
    };
    // The API counts a callback's parameters, so there are as many as its printed form has.
    return Object.defineProperty(run, "length", { value: parameters.length });
  }
  if (isList(argument)) return argument.map(buildPart);
  if (isOptions(argument)) {
    return Object.fromEntries(
      Object.entries(argument).map(([key, item]) => [key, buildPart(item)]),
    );
  }
  if (!isNode(argument)) return argument;
  if (argument.kind === "source") return frames[argument.table];
  if (argument.kind === "variable") return variables[argument.name];
  let owner = (
    argument.receiver === undefined ? isoframe : buildPart(argument.receiver)
  ) as Members;
  let method = argument.name;
  for (let dot = method.indexOf("."); dot >= 0; dot = method.indexOf(".")) {
    owner = owner[method.slice(0, dot)] as Members;
    method = method.slice(dot + 1);
  }
  return (owner[method] as (...args: unknown[]) => unknown)(...argument.args.map(buildPart));
}

/** Makes the calls of a program on these frames, which computes nothing. */
export function buildProgram(program: Node, frames: readonly DataFrame[]): unknown {
  return build(program, frames);
}

async function read(result: unknown, gives: Case["gives"]): Promise<Table> {
  if (gives === undefined) return tableOf(result as DataFrame);
  if (gives === "column") {
    const column = await (result as Column).collect();
    const values = column.toValues({ exact: true });
    return [{ name: column.name, dtype: column.dtype, values }] as Table;
  }
  const scalar = result as Scalar;
  const values = [await scalar.value({ exact: true })];
  return [{ name: "value", dtype: scalar.dtype, values }] as Table;
}

/** The frame by way of the library's own table, or as it is if the library cannot hold it. */
async function throughNative(backend: Backend, frame: DataFrame): Promise<DataFrame> {
  try {
    return backend.fromNative((await frame.toNative()) as never, { schema: frame.schema });
  } catch (error) {
    if ((error as Error | undefined)?.name === "UnsupportedError") return frame;
    throw error;
  }
}

export async function runCase(
  backend: Backend,
  { tables, program, gives, native }: Case,
): Promise<Observation> {
  try {
    const frames = tables.map((table) => frameOf(backend, table));
    if (native)
      for (const [at, frame] of frames.entries()) frames[at] = await throughNative(backend, frame);
    return { table: await read(build(program, frames), gives) };
  } catch (thrown) {
    return {
      error: thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown }),
    };
  }
}
