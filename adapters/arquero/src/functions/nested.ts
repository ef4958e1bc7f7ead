/** What Arquero has for lists and structs, which it holds as arrays and objects of exact values. */
import { type Dtype, isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import { type Column, narrowedColumn } from "../library/column.ts";
import { computed, type Value } from "../library/scope.ts";
import { type Functions, propagatingNulls } from "../library/value.ts";

/** A column of values that come out of lists or structs, of which nothing is known yet. */
export function innerColumn(values: ArrayLike<unknown>, dtype: Dtype): Column {
  return isBigintBacked(dtype) ? narrowedColumn(values) : { values, big: false };
}

function picked(from: readonly Value[], code: string, dtype: Dtype): Value {
  const { scope } = from[0]!;
  return scope.valueOf(innerColumn(scope.derive(computed(from, `${code} ?? null`)).values, dtype));
}

export const nested: Functions<"field" | "listLen" | "listGet" | "listConcat"> = propagatingNulls({
  field: ([struct], { dtype, options }) =>
    picked([struct!], `${struct!.code}[${struct!.scope.parameter(options.name)}]`, dtype),
  listLen: (args) => computed(args, `op.length(${args[0]!.code})`, { low: 0, high: 2 ** 31 - 1 }),
  listGet(args, { dtype }, context) {
    const [list, at] = args.map((arg) => arg.scope.share(arg)) as [Value, Value];
    if (at.low >= 0) return picked([list, at], `${list.code}[${at.code}]`, dtype);
    context.composes();
    const position = `${at.code} < 0 ? ${at.code} + op.length(${list.code}) : ${at.code}`;
    return picked([list, at], `${list.code}[${position}]`, dtype);
  },
  listConcat: (args) => computed(args, `op.concat(${args[0]!.code}, ${args[1]!.code})`),
});
