/** The inside of a worker of the "Try it" page: it runs the visitor's program on one backend. */
import type { Mode } from "@isoframe/reports/report";
import type { Answer, Question, ShownTable } from "@isoframe/reports/site/try-messages";
import * as isoframe from "@isoframe/standard";
import { formatDtype } from "@isoframe/standard/dtypes/dtype";
import { show, ValueError } from "@isoframe/standard/basics/errors";

const { Column, DataFrame, OverflowError, Scalar } = isoframe;

const MOST_ROWS = 50;

type Program = (...values: unknown[]) => Promise<unknown>;

const AsyncFunction = (async () => {}).constructor as new (...parts: string[]) => Program;

/** Runs an expression, or else statements, with `scope` as its variables. */
function evaluate(code: string, scope: Readonly<Record<string, unknown>>): Promise<unknown> {
  const names = Object.keys(scope);
  let program: Program;
  try {
    program = new AsyncFunction(...names, `return (${code.replace(/;\s*$/, "")}\n);`);
  } catch {
    // The block lets a program declare a name that is already in scope.
    program = new AsyncFunction(...names, `{${code}\n}`);
  }
  return program(...Object.values(scope));
}

function textOf(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(textOf).join(", ")}]`;
  if (typeof value !== "object" || value === null || value instanceof Date) return show(value);
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${textOf(field)}`);
  return `{ ${fields.join(", ")} }`;
}

function valuesOf(column: isoframe.EagerColumn): readonly unknown[] {
  try {
    return column.toValues();
  } catch (error) {
    if (error instanceof OverflowError) return column.toValues({ exact: true });
    throw error;
  }
}

function shown(columns: readonly isoframe.EagerColumn[]): ShownTable {
  const values = columns.map(valuesOf);
  const length = values[0]?.length ?? 0;
  return {
    columns: columns.map(({ name, dtype }) => ({ name, dtype: formatDtype(dtype) })),
    rows: Array.from({ length: Math.min(length, MOST_ROWS) }, (_, row) =>
      values.map((column) => textOf(column[row])),
    ),
    length,
  };
}

async function tableOf(result: unknown): Promise<ShownTable> {
  if (result instanceof Scalar) {
    const columns = [{ name: "value", dtype: formatDtype(result.dtype) }];
    return { columns, rows: [[textOf(await result.value())]], length: 1 };
  }
  if (result instanceof Column) return shown([await result.collect()]);
  if (!(result instanceof DataFrame)) {
    throw new ValueError(
      `The program must give a frame, a column or a scalar, but gave ${show(result)}.`,
      'Write an expression such as df.select(col("a").sum()), or end with a return.',
    );
  }
  const frame = await result.collect();
  return shown(frame.columnNames.map((name) => frame.col(name)));
}

async function answer(
  starting: Promise<isoframe.Backend>,
  { table, program }: Question,
  mode: Mode,
): Promise<Answer> {
  let plan: string | undefined;
  try {
    const backend = mode === "bare" ? (await starting).withoutCorrections() : await starting;
    const scope = { ...isoframe, backend };
    const data = (await evaluate(table, scope)) as never;
    const df = Array.isArray(data) ? backend.fromRows(data) : backend.fromColumns(data);
    const result = await evaluate(program, { ...scope, df });
    if (result instanceof DataFrame) plan = result.explain();
    return { mode, plan, table: await tableOf(result) };
  } catch (error) {
    return { mode, plan, error: error instanceof Error ? String(error) : textOf(error) };
  }
}

/** Starts the backend at the first question, and answers each one in the modes that it names. */
export function answerWith(start: () => Promise<isoframe.Backend>): void {
  let starting: Promise<isoframe.Backend> | undefined;
  addEventListener("message", async ({ data: question }: MessageEvent<Question>) => {
    const answers: Answer[] = [];
    for (const mode of question.modes)
      answers.push(await answer((starting ??= start()), question, mode));
    postMessage(answers);
  });
}
