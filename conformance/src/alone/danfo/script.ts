/** A whole script: the frames, the calls, and how the result is printed and read. */
import { frameName } from "../../case/print.ts";
import { isNested, isPointInTime } from "../../oracle/values/dtypes.ts";
import { IN_UTC, objectOf } from "../literals.ts";
import { absent, type Columns, type Question, type Script } from "../phrasebook.ts";
import { Draft, type Result, valuesOf } from "./draft.ts";
import { resultOf } from "./frames.ts";
import { NO_NESTING, NO_WIDE_INTEGERS, tableLiteral } from "./values.ts";

type Printing = Pick<Script, "result" | "columnsOf">;

/** Reads the names of the columns, and then the rows. */
function columnsOfGrid(printed: unknown, aliases?: ReadonlyMap<string, string>): Columns {
  const [names, ...rows] = printed as [string[], ...unknown[][]];
  return new Map(names.map((name, at) => [aliases?.get(name) ?? name, rows.map((row) => row[at])]));
}

function printingOf(result: Result, draft: Draft): Printing {
  if (result.kind === "columns") {
    const { columns } = result;
    return {
      result: draft.named(
        "result",
        objectOf(columns.map(([name, each]) => [name, valuesOf(each)])),
      ),
      columnsOf: (printed) =>
        new Map(
          columns.map(([name, { kind }]) => {
            const given = (printed as Record<string, unknown>)[name];
            return [name, kind === "scalar" ? [given] : (given as unknown[])];
          }),
        ),
    };
  }
  const name = draft.named("result", result.code);
  if (result.kind === "summary")
    return { result: `[${name}.index, ${name}.values]`, columnsOf: columnsOfGrid };
  return {
    result: `[${name}.columns, ...${name}.values]`,
    columnsOf: (printed) => columnsOfGrid(printed, result.aliases),
  };
}

export function writeScript(question: Question): Script {
  if (question.fields.some(({ dtype }) => isNested(dtype))) absent(NO_NESTING);
  const draft = new Draft(question);
  const printing = printingOf(resultOf(question.program, draft), draft);
  const tables = question.tables.map(tableLiteral);
  if (question.overflows) absent("Danfo.js keeps integers as doubles, which have no fixed width.");
  if (question.exceedsDoubles) absent(NO_WIDE_INTEGERS);
  if (question.program.kind === "source") question.uses("dfd.DataFrame");
  // Danfo.js reads a date's parts, and writes it as a key, in the machine's zone.
  const hasDates = question.tables.flat().some(({ dtype }) => isPointInTime(dtype));
  return {
    statements: [
      ...(hasDates ? [IN_UTC] : []),
      ...tables.map((table, at) => `const ${frameName(at)} = ${table};`),
      ...draft.statements,
    ],
    ...printing,
  };
}
