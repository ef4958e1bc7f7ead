/** The settings of a connection under which the SQL of a step would give another answer. */
import { type Dtype, isFloat } from "@isoframe/standard/dtypes/dtype";
import { innerDtypes } from "@isoframe/standard/dtypes/nested";
import type {
  ColumnReference,
  Expression,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
import { callsOfStep } from "@isoframe/standard/plan/inspect";
import type { Step } from "@isoframe/standard/plan/plan";

/** For each setting: the values that do no harm, DuckDB's default first, and what another does. */
export const SETTINGS = {
  default_collation: { harmless: ["", "binary", "c", "posix"], harm: "changes how text compares" },
  integer_division: { harmless: ["false"], harm: "makes a division by zero null" },
  ieee_floating_point_ops: { harmless: ["true"], harm: "makes a division by zero null" },
} as const;

export type Setting = keyof typeof SETTINGS;

/** These never compare the text that they are given. */
const CALLS_THAT_CARRY_TEXT: readonly string[] = [
  ...["isNull", "coalesce", "when", "strLength", "strConcat", "lambda", "struct", "field"],
  ...["listOf", "listLen", "listGet", "listConcat", "listMap", "listFilter"],
];
const COLUMNS_THAT_COMPARE: readonly WindowFunctionName[] = [
  "min",
  "max",
  "nUnique",
  "rank",
  "cumulativeMin",
  "cumulativeMax",
];

const holdsText = (dtype: Dtype): boolean =>
  dtype === "string" || innerDtypes(dtype).some(holdsText);

const mayBeZero = (divisor: Expression | undefined): boolean =>
  divisor?.kind !== "literal" || divisor.value === 0;

function comparedColumns(step: Step): readonly ColumnReference[] {
  if (step.kind === "sort") return step.keys.map(({ column }) => column);
  if (step.kind === "join") return step.leftOn;
  if (step.kind !== "aggregate" && step.kind !== "window") return [];
  const keys =
    step.kind === "aggregate"
      ? step.keys
      : [...step.partitionBy, ...step.orderBy.map(({ column }) => column)];
  const inputs = step.columns.flatMap(({ fn, input }) =>
    COLUMNS_THAT_COMPARE.includes(fn) ? input! : [],
  );
  return [...keys, ...inputs];
}

export function settingsOfStep(step: Step): Setting[] {
  const calls = callsOfStep(step);
  const compared = [
    ...comparedColumns(step),
    ...calls.flatMap(({ fn, args }) => (CALLS_THAT_CARRY_TEXT.includes(fn) ? [] : args)),
  ];
  const risky = calls.filter(({ dtype, args }) => isFloat(dtype) && mayBeZero(args[1]));
  const divides = risky.some(({ fn }) => fn === "div" || fn === "floorDiv");
  const settings: Setting[] = [];
  if (compared.some(({ dtype }) => holdsText(dtype))) settings.push("default_collation");
  if (divides) settings.push("integer_division");
  if (divides || risky.some(({ fn }) => fn === "mod")) settings.push("ieee_floating_point_ops");
  return settings;
}
