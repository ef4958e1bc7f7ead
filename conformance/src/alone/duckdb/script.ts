/** A case as one SQL statement, and the lines that read its result. */
import { isList } from "../../case/case.ts";
import { isNested, zoneOf } from "../../oracle/values/dtypes.ts";
import { type Field, NoScript, type Question, type Script } from "../phrasebook.ts";
import { callsIn } from "../program.ts";
import { queryOf } from "./clauses.ts";
import type { Functions, Vocabulary } from "./expressions.ts";
import { lacking, rowFunctions } from "./functions.ts";
import { manyRowFunctions, readsOrder } from "./many-rows.ts";
import { nestedFunctions } from "./nested.ts";
import { Statement } from "./query.ts";
import { reading } from "./reading.ts";
import { requireNoZone } from "./values.ts";

const FUNCTIONS: Functions = {
  ...rowFunctions,
  ...manyRowFunctions,
  ...nestedFunctions,
  ...lacking({
    diff: "window function for the difference between rows",
    uniqueIndices: "function for the positions of distinct rows",
    take: "function that takes rows by their positions",
    getValue: "function that takes a row by its position",
  }),
};

function positionName({ tables }: Question): string {
  const taken = new Set(tables.flat().map(({ name }) => name.toLowerCase()));
  let name = "pos";
  while (taken.has(name)) name += "_";
  return name;
}

/** Where the specification asks for an error, DuckDB may still give the columns. */
function resultFields(question: Question): readonly Field[] {
  try {
    return question.fields.length > 0 ? question.fields : question.fieldsOf(question.program);
  } catch (error) {
    if (error instanceof NoScript) return [];
    throw error;
  }
}

export function writeScript(question: Question): Script {
  const { program } = question;
  const statement = new Statement(
    question,
    readsOrder(program) ? positionName(question) : undefined,
  );
  const vocabulary: Vocabulary = {
    statement,
    functions: FUNCTIONS,
    hasZones: question.tables.flat().some(({ dtype }) => zoneOf(dtype) !== undefined),
    hasNested:
      question.tables.flat().some(({ dtype }) => isNested(dtype)) ||
      callsIn(program).some(
        ({ name, args }) => name === "list" || (name === "lit" && isList(args[0])),
      ),
    queryOf: (frame) => queryOf(frame, vocabulary),
  };
  if (program.kind === "source") {
    for (const { dtype } of question.fields) requireNoZone(dtype);
    question.uses("VALUES");
  }
  return reading(vocabulary.queryOf(program), resultFields(question), statement);
}
