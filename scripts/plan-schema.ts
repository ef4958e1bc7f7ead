/**
 * Writes the JSON Schema of the wire format. The functions and their options come from their
 * definitions, and the other entries are described here.
 */
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { format, resolveConfig } from "prettier";
import { elementwiseDefinitions } from "../standard/src/plan/all-definitions.ts";
import type { Family, Option } from "../standard/src/plan/definitions/definition.ts";
import { REDUCTIONS } from "../standard/src/plan/definitions/reductions.ts";
import { ORDERED_FUNCTIONS } from "../standard/src/plan/definitions/windows.ts";

export const SCHEMA_FILE = "standard/schema/plan-v1.json";

type Members = Readonly<Record<string, object>>;

const ref = (name: string): object => ({ $ref: `#/definitions/${name}` });
const arrayOf = (items: object, limits?: object): object => ({ type: "array", items, ...limits });

const STRING = { type: "string" };
const BOOLEAN = { type: "boolean" };
const SOME = { minItems: 1 };
const NAMES = arrayOf(STRING, { uniqueItems: true });
const UNIT = { enum: ["ms", "us", "ns"] };
const [INDEX, DTYPE, VALUE, VARIABLE_ID] = [
  ref("index"),
  ref("dtype"),
  ref("value"),
  ref("variableId"),
];

/** An object with these members and no others. */
function record(required: Members, optional?: Members): object {
  return {
    type: "object",
    required: Object.keys(required),
    additionalProperties: false,
    properties: { ...required, ...optional },
  };
}

function entry(
  kind: string,
  description: string | undefined,
  required: Members,
  optional?: Members,
): object {
  return { description, ...record({ kind: { const: kind }, ...required }, optional) };
}

function optionSchema(option: Option): object {
  switch (option.kind) {
    case "boolean":
    case "regexFlag":
      return BOOLEAN;
    case "name":
    case "text":
      return STRING;
    case "number":
      return { type: "number", minimum: 0, maximum: option.most };
    case "integer":
      return {
        type: option.nullable ? ["integer", "null"] : "integer",
        minimum: option.least ?? Number.MIN_SAFE_INTEGER,
        maximum: option.most ?? Number.MAX_SAFE_INTEGER,
      };
    case "choice":
      return { enum: option.choices };
    case "values":
      return arrayOf(VALUE);
  }
}

/** An alternative for each shape of options, with the functions that take it. */
function alternatives(family: Family): object[] {
  const shapes = new Map<string, { names: string[]; options: object | false }>();
  for (const [fn, definition] of Object.entries(family)) {
    const members = Object.entries(definition.options ?? {}).map(
      ([name, option]) => [name, optionSchema(option)] as const,
    );
    const options = members.length > 0 && record(Object.fromEntries(members));
    const key = JSON.stringify(options);
    shapes.set(key, { names: [...(shapes.get(key)?.names ?? []), fn], options });
  }
  return [...shapes.values()].map(({ names, options }) => ({
    required: options ? ["options"] : undefined,
    properties: { fn: { enum: names }, options },
  }));
}

function computedColumn(description: string, family: Family): object {
  const members = { name: STRING, fn: STRING, input: { type: ["string", "null"] } };
  return {
    description,
    ...record(members, { options: { type: "object" } }),
    oneOf: alternatives(family),
  };
}

const inputs = (count: number): Members => ({
  inputs: arrayOf(INDEX, { minItems: count, maxItems: count }),
});
const BOUND = optionSchema({ kind: "integer", nullable: true });

const STEPS = [
  entry("scan", "These columns of the table that the reader binds to the name.", {
    name: STRING,
    columns: arrayOf(ref("field"), SOME),
  }),
  entry("data", "Rows that travel with the plan.", {
    order: { enum: ["source", "sorted"] },
    columns: arrayOf(record({ name: STRING, dtype: DTYPE, values: arrayOf(ref("cell")) })),
  }),
  entry("persist", "Its input, computed at most once.", inputs(1)),
  entry(
    "select",
    "Picks and reorders columns, and gives them the names if there are any.",
    { ...inputs(1), columns: arrayOf(STRING, SOME) },
    { names: arrayOf(STRING, { ...SOME, uniqueItems: true }) },
  ),
  entry("assign", "Adds or replaces columns.", {
    ...inputs(1),
    columns: arrayOf(record({ name: STRING, expression: INDEX }), SOME),
  }),
  entry("filter", "The rows where an expression is true.", { ...inputs(1), predicate: INDEX }),
  entry(
    "sort",
    'A stable sort. An order other than "sorted" marks one that only puts rows back as they were.',
    {
      ...inputs(1),
      keys: arrayOf(ref("sortKey"), SOME),
      order: { enum: ["sorted", "source", "none"] },
    },
  ),
  entry("slice", "A Python slice of the rows.", {
    ...inputs(1),
    start: BOUND,
    stop: BOUND,
    step: { ...optionSchema({ kind: "integer" }), not: { const: 0 } },
  }),
  entry("aggregate", "One row for each distinct key, or one in all if there are no keys.", {
    ...inputs(1),
    keys: NAMES,
    columns: arrayOf(ref("reduction")),
  }),
  entry("window", "Appends columns computed within partitions.", {
    ...inputs(1),
    partitionBy: NAMES,
    orderBy: arrayOf(ref("sortKey")),
    columns: arrayOf({ oneOf: [ref("reduction"), ref("orderedFunction")] }, SOME),
  }),
  entry("join", "Matches the rows of two inputs that share no column name.", {
    ...inputs(2),
    how: { enum: ["inner", "left", "outer", "semi", "anti", "cross"] },
    leftOn: NAMES,
    rightOn: NAMES,
  }),
  entry("concat", "The rows of each input in turn.", { inputs: arrayOf(INDEX, { minItems: 2 }) }),
  entry(
    "broadcast",
    "Appends the one row of the second input to every row of the first.",
    inputs(2),
  ),
  entry(
    "zip",
    "Appends the columns of the second input to those of the first, by position.",
    inputs(2),
  ),
  entry("take", "The rows of the first input at the positions in the second.", inputs(2)),
  entry("explode", "A row for each element of a list column.", { ...inputs(1), column: STRING }),
];

const EXPRESSIONS = [
  entry("column", "A column of the input of the step that uses the expression.", { name: STRING }),
  entry("literal", undefined, { dtype: DTYPE, value: VALUE }),
  ref("call"),
  entry(
    "lambda",
    "An operand of a list function or of iterate. Locals are computed in order, before the body.",
    {
      parameters: arrayOf(VARIABLE_ID, SOME),
      locals: arrayOf(record({ id: VARIABLE_ID, value: INDEX })),
      body: INDEX,
    },
  ),
  entry("variable", "A parameter or a local of an enclosing lambda.", { id: VARIABLE_ID }),
];

const PLAIN_DTYPES = [
  "bool",
  ...["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"],
  ...["float32", "float64", "string", "date"],
];

const DEFINITIONS = {
  index: {
    description:
      "A position in one of the three tables. Within a table, an entry refers only to earlier ones.",
    type: "integer",
    minimum: 0,
  },
  dtype: {
    description: "The name of a dtype without parameters, or an index into dtypes.",
    oneOf: [{ enum: PLAIN_DTYPES }, INDEX],
  },
  field: record({ name: STRING, dtype: DTYPE }),
  dtypeEntry: {
    oneOf: [
      entry("datetime", undefined, { unit: UNIT, timeZone: { type: ["string", "null"] } }),
      entry("duration", undefined, { unit: UNIT }),
      entry("list", undefined, { inner: DTYPE }),
      entry("struct", undefined, { fields: arrayOf(ref("field"), SOME) }),
    ],
  },
  value: {
    description:
      'Read by its dtype. int64, uint64 and the ticks of a datetime or duration are strings of digits; a date is a day number; a float may be "NaN", "Infinity", "-Infinity" or "-0".',
    anyOf: [{ type: "null" }, BOOLEAN, { type: "number" }, STRING],
  },
  cell: {
    description:
      "A value of inline data. A list is an array of its elements, and a struct an array of its fields in order.",
    anyOf: [VALUE, arrayOf(ref("cell"))],
  },
  variableId: { type: "integer", minimum: 0, maximum: 2 ** 31 - 1 },
  expression: { oneOf: EXPRESSIONS },
  call: {
    ...entry(
      "call",
      "An elementwise function of other expressions. dtype is that of its result.",
      { fn: STRING, dtype: DTYPE, args: arrayOf(INDEX) },
      { options: { type: "object" } },
    ),
    oneOf: alternatives(elementwiseDefinitions()),
  },
  reduction: computedColumn(
    "A column reduced from the input column of that name, or from none for len.",
    REDUCTIONS,
  ),
  orderedFunction: computedColumn(
    "A column that depends on each row's place in its partition.",
    ORDERED_FUNCTIONS,
  ),
  sortKey: record({ column: STRING, descending: BOOLEAN, nullsFirst: BOOLEAN }),
  step: { oneOf: STEPS },
};

/** The file as it should be. */
export async function planSchema(): Promise<string> {
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "isoframe plan, version 1",
    description:
      "What serialize() writes and deserialize() reads. This gives the shape of a plan; references, names, dtypes and limits are checked by deserialize().",
    ...record({
      format: { const: "isoframe-plan" },
      version: { const: 1 },
      dtypes: arrayOf(ref("dtypeEntry")),
      expressions: arrayOf(ref("expression")),
      steps: { description: "The last step is the result.", ...arrayOf(ref("step"), SOME) },
    }),
    definitions: DEFINITIONS,
  };
  return format(JSON.stringify(schema), {
    ...(await resolveConfig(SCHEMA_FILE)),
    filepath: SCHEMA_FILE,
  });
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href)
  writeFileSync(SCHEMA_FILE, await planSchema());
