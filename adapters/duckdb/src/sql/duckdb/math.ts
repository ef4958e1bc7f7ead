import type { MathFunctions } from "@isoframe/standard/plan/expression";
import type { CallSite, FunctionTable } from "../dialect.ts";
import { asFloat } from "./arithmetic.ts";
import { cast, INFINITY, NAN } from "./syntax.ts";

type Lowering = (site: CallSite) => string;

/** DuckDB computes most functions in doubles only. */
function narrowed(sql: string, { call }: CallSite): string {
  return call.dtype === "float64" ? sql : cast(sql, call.dtype);
}

function total(name: string): Lowering {
  return (site) => narrowed(`${name}(${site.args.join(", ")})`, site);
}

function growing(name: string): Lowering {
  return (site) => asFloat(`${name}(${site.args[0]})`, site);
}

/** A function that throws outside its domain. `cases` gives the WHEN clauses for those values. */
function partial(name: string, cases: (x: string) => string): Lowering {
  return (site) => {
    if (!site.corrects("math-domain")) return total(name)(site);
    const x = site.share(site.args[0]);
    return narrowed(`CASE ${cases(x)} ELSE ${name}(${x}) END`, site);
  };
}

const finite = (x: string): string => `WHEN isinf(${x}) THEN ${NAN}`;
const withinOne = (x: string): string => `WHEN abs(${x}) > 1 THEN ${NAN}`;
const notNegative = (x: string): string => `WHEN ${x} < 0 THEN ${NAN}`;

export const math: FunctionTable<keyof MathFunctions> = {
  isFinite: ({ args: [x] }) => `isfinite(${x})`,
  floor: ({ args: [x] }) => `floor(${x})`,
  ceil: ({ args: [x] }) => `ceil(${x})`,
  round({ args, corrects, share }) {
    if (!corrects("round-half-even")) return `round(${args[0]})`;
    const x = share(args[0]);
    return `CASE WHEN abs(${x} - trunc(${x})) * 2 = 1 THEN round(${x} / 2) * 2 ELSE round(${x}) END`;
  },
  sqrt: partial("sqrt", notNegative),
  exp: growing("exp"),
  log: partial("ln", (x) => `${notNegative(x)} WHEN ${x} = 0 THEN -${INFINITY}`),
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
  atanh: partial("atanh", (x) => `${withinOne(x)} WHEN ${x} = -1 THEN -${INFINITY}`),
};
