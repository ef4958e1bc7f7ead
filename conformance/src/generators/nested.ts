/** Random lists and structs, of whatever is given. */
import type { Dtype } from "@isoframe/standard";
import fc from "fast-check";
import type { NestedValue } from "../case/case.ts";

const MOST_ELEMENTS = 4;
const MOST_FIELDS = 3;
const MOST_LEVELS = 3;

/** One in five is empty. */
export function arrayOf(element: fc.Arbitrary<NestedValue>): fc.Arbitrary<NestedValue> {
  return fc.array(element, { maxLength: MOST_ELEMENTS, size: "max" });
}

export function recordOf(
  fields: readonly (readonly [name: string, fc.Arbitrary<NestedValue>])[],
): fc.Arbitrary<NestedValue> {
  return fc
    .tuple(...fields.map(([, value]) => value))
    .map((values) => Object.fromEntries(fields.map(([name], at) => [name, values[at]!])));
}

/** A leaf, or lists and structs around leaves. */
export function nestedDtype(
  leaf: fc.Arbitrary<Dtype>,
  name: fc.Arbitrary<string>,
  levels = MOST_LEVELS,
): fc.Arbitrary<Dtype> {
  if (levels === 0) return leaf;
  const part = nestedDtype(leaf, name, levels - 1);
  const field = fc.tuple(name, part).map(([called, dtype]) => ({ name: called, dtype }));
  return fc.oneof(
    leaf,
    part.map((inner): Dtype => ({ kind: "list", inner })),
    fc
      .uniqueArray(field, { minLength: 1, maxLength: MOST_FIELDS, selector: (one) => one.name })
      .map((fields): Dtype => ({ kind: "struct", fields })),
  );
}
