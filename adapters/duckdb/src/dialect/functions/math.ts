import { sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import type { MathFunctions } from "@isoframe/standard/plan/expression";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast, INFINITY, NAN } from "../syntax.ts";
import { asFloat } from "./arithmetic.ts";

type Lowering = (site: CallSite) => Sql;

/** DuckDB computes most functions in doubles only. */
function narrowed(operand: Sql, { call }: CallSite): Sql {
  return call.dtype === "float64" ? operand : cast(operand, call.dtype);
}

function total(name: string): Lowering {
  return (site) => narrowed(sql`${name}(${site.args})`, site);
}

function growing(name: string): Lowering {
  return (site) => asFloat(sql`${name}(${site.args[0]})`, site);
}

/** A function that throws outside its domain. `cases` gives the WHEN clauses for those values. */
function partial(name: string, cases: (x: Sql) => Sql): Lowering {
  return (site) => {
    if (!site.corrects("math-domain")) return total(name)(site);
    const x = site.share(site.args[0]);
    return narrowed(sql`CASE ${cases(x)} ELSE ${name}(${x}) END`, site);
  };
}

const finite = (x: Sql): Sql => sql`WHEN isinf(${x}) THEN ${NAN}`;
const withinOne = (x: Sql): Sql => sql`WHEN abs(${x}) > 1 THEN ${NAN}`;
const notNegative = (x: Sql): Sql => sql`WHEN ${x} < 0 THEN ${NAN}`;

export const math: FunctionTable<keyof MathFunctions> = {
  isFinite: ({ args: [x] }) => sql`isfinite(${x})`,
  floor: ({ args: [x] }) => sql`floor(${x})`,
  ceil: ({ args: [x] }) => sql`ceil(${x})`,
  round({ args, corrects, share }) {
    if (!corrects("round-half-even")) return sql`round(${args[0]})`;
    const x = share(args[0]);
    return sql`CASE WHEN abs(${x} - trunc(${x})) * 2 = 1 THEN round(${x} / 2) * 2 ELSE round(${x}) END`;
  },
  sqrt: partial("sqrt", notNegative),
  exp: growing("exp"),
  log: partial("ln", (x) => sql`${notNegative(x)} WHEN ${x} = 0 THEN -${INFINITY}`),
  sin: partial("sin", finite),
  cos: partial("cos", finite),
  tan: partial("tan", finite),
  asin: partial("asin", withinOne),
  acos: partial("acos", withinOne),
  atan: total("atan"),
  atan2: total("atan2"),
  sinh: growing("sinh"),
  cosh: growing("cosh"),
  tanh: total("tanh"),
  asinh: total("asinh"),
  acosh: total("acosh"),
  atanh: partial("atanh", (x) => sql`${withinOne(x)} WHEN ${x} = -1 THEN -${INFINITY}`),
};
