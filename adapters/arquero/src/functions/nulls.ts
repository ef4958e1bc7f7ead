import type { NullFunctions } from "@isoframe/standard/plan/expression";
import { type Traits, truthOf, whole } from "../library/code.ts";
import { computed, type Value } from "../library/scope.ts";
import { alike, type Functions, propagatingNulls } from "../library/value.ts";

function either(a: Value, b: Value): Traits {
  const [low, high] = [Math.min(a.low, b.low), Math.max(a.high, b.high)];
  return { big: a.big, nan: a.nan || b.nan, low, high };
}

export const nulls: Functions<keyof NullFunctions> = {
  isNull: ([a]) => a!.scope.local(`${whole(a!)} == null`, false),
  ...propagatingNulls<"isNaN">({ isNaN: (args) => computed(args, `op.is_nan(${args[0]!.code})`) }),
  coalesce(args, _, context) {
    // Arquero's own way to fill nulls is the verb `impute`, which no expression can call.
    context.composes();
    const [a, b] = alike(args) as [Value, Value];
    return a.scope.local(`${whole(a)} ?? ${whole(b)}`, a.nullable && b.nullable, either(a, b));
  },
  when([condition, ...branches]) {
    const [a, b] = alike(branches) as [Value, Value];
    const code = `${truthOf(condition!)} ? ${whole(a)} : ${whole(b)}`;
    return a.scope.local(code, a.nullable || b.nullable, either(a, b));
  },
};
