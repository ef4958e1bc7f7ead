import type { Backend, Level } from "@isoframe/standard";
import { checkChoice, checkInteger, checkOptions } from "@isoframe/standard/basics/arguments";
import { runtimeOf } from "@isoframe/standard/api/recipes/internal";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { backendWith } from "@isoframe/standard/backend/define-backend";
import { ValueError } from "@isoframe/standard/basics/errors";
import * as build from "@isoframe/standard/plan/build";
import type { Expression } from "@isoframe/standard/plan/expression";
import { fieldNames, nameSource } from "@isoframe/standard/plan/fields";
import { foldGraph } from "@isoframe/standard/plan/graph";
import type { Plan } from "@isoframe/standard/plan/plan";

export interface StrictOptions {
  /** The highest level that is allowed. 0 by default. */
  readonly level?: Level;
  /** Another seed gives other shuffles. */
  readonly seed?: number;
}

/** A prime that keeps the product of two residues within an int64. */
const MODULUS = 2n ** 31n - 1n;

/** Scatters row indexes. Row 0 alone gets 0, so a descending sort always moves it to the end. */
function scatter(index: Expression, seed: number): Expression {
  const constant = (value: bigint): Expression => ({ kind: "literal", dtype: "int64", value });
  const apply = (fn: "mul" | "mod", ...args: Expression[]): Expression => ({
    kind: "call",
    fn,
    dtype: "int64",
    args,
    options: {},
  });
  const times = (left: Expression, right: Expression): Expression =>
    apply("mod", apply("mul", left, right), constant(MODULUS));
  const multiplier = constant(1n + ((1_103_515_245n * BigInt(seed + 1)) % (MODULUS - 1n)));
  return times(times(times(index, multiplier), index), index);
}

/** The shuffle is made of ordinary steps, so that it runs on any engine. */
function shuffled(plan: Plan, seed: number): Plan {
  const name = nameSource(plan.fields)();
  const column = { kind: "column", name, dtype: "int64" } as const;
  const keyed = build.assign(build.withRowIndex(plan, name), [
    { name, expression: scatter(column, seed) },
  ]);
  const sorted = build.sort(
    keyed,
    [{ column, descending: true, nullsFirst: false }],
    null,
    "source",
  );
  return build.select(sorted, fieldNames(plan.fields));
}

/**
 * A separate backend on the same engine, for testing code that must be portable. It refuses calls
 * above `level`, and shuffles the rows wherever their order is not defined: after `groupBy` and
 * `join`, and at level 0 also in the source.
 *
 * @example const backend = strict(reference, { level: 0 });
 */
export function strict<Accepted>(
  backend: Backend<Accepted>,
  options?: StrictOptions,
): Backend<Accepted> {
  checkArguments("strict(backend, options?)", arguments);
  const settings = runtimeOf(backend)?.settings;
  if (settings === undefined)
    throw new ValueError(
      "strict needs a backend that was made by defineBackend, as all shipped ones are.",
    );
  const { level = 0, seed = 0 } = checkOptions("strict", options, ["level", "seed"]);
  checkChoice("the level of strict", level, [0, 1, 2].slice(0, settings.level + 1));
  checkInteger("the seed of strict", seed, 0);

  const losesOrder = (plan: Plan): boolean =>
    plan.kind === "source"
      ? level === 0 && plan.order === "source"
      : plan.order === "none" && (plan.kind === "aggregate" || plan.kind === "join");
  const prepare = (roots: readonly Plan[]): Plan[] =>
    foldGraph<Plan, Plan>(settings.prepare(roots), build.inputsOf, (plan, inputs) => {
      const rebuilt = build.withInputs(plan, inputs);
      return losesOrder(plan) ? shuffled(rebuilt, seed) : rebuilt;
    });
  return backendWith({ ...settings, level, prepare }, () => ({})) as Backend<Accepted>;
}
