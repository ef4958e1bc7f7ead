import { inputsOf, withInputs } from "../plan/build.ts";
import { fieldNames } from "../plan/fields.ts";
import { foldGraph } from "../plan/graph.ts";
import type { Plan } from "../plan/plan.ts";

/** JSON has no bigint, and writes NaN, the infinities and -0 as something else. */
function keepNumbersApart(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return { bigint: String(value) };
  if (typeof value !== "number" || (Number.isFinite(value) && !Object.is(value, -0))) return value;
  return { number: Object.is(value, -0) ? "-0" : String(value) };
}

/** Text that is equal for two steps exactly when they do the same to their inputs. */
export function stepSignature(plan: Plan): string {
  const fields = plan.kind === "select" ? fieldNames(plan.fields) : undefined;
  return JSON.stringify({ ...plan, inputs: undefined, fields }, keepNumbersApart);
}

/** Makes one step of steps that were built separately but do the same to the same inputs. */
export function shareEqualSteps(roots: readonly Plan[]): Plan[] {
  const identities = new Map<object, number>();
  const identify = (object: object): number => {
    if (!identities.has(object)) identities.set(object, identities.size);
    return identities.get(object)!;
  };
  // Only steps on the same inputs can be equal, so most never need a signature.
  const siblings = new Map<string, { first: Plan; bySignature?: Map<string, Plan> }>();

  return foldGraph<Plan, Plan>(roots, inputsOf, (original, inputs) => {
    const plan = withInputs(original, inputs);
    const parents: readonly object[] = "key" in plan ? [plan.key] : plan.inputs;
    const place = `${plan.kind} ${parents.map(identify).join()}`;
    const known = siblings.get(place);
    if (known === undefined) {
      siblings.set(place, { first: plan });
      return plan;
    }
    known.bySignature ??= new Map([[stepSignature(known.first), known.first]]);
    const signature = stepSignature(plan);
    if (!known.bySignature.has(signature)) known.bySignature.set(signature, plan);
    return known.bySignature.get(signature)!;
  });
}
