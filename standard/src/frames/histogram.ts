/** Counts values into equal bins, with ordinary steps, so that the engine does the counting. */
import { packColumn } from "../data/column-data.ts";
import { isList } from "../dtypes/nested.ts";
import * as build from "../plan/build.ts";
import { referenceTo } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";
import { arithmetic } from "../terms/arithmetic.ts";
import { call, choose, constant, convert, expectNumeric, orElse } from "../terms/call.ts";
import { compare } from "../terms/comparison.ts";
import { columnPlan, columnsPlan } from "../terms/lower.ts";
import { columnTerm } from "../terms/rows.ts";
import type { FrameRelation, Term } from "../terms/term.ts";

const float = (value: number): Term => constant(value, "float64");

/** The lower edge of a bin. `binOf` must work it out with the same operations in the same order. */
function edgeOf(bin: number, bins: number, low: number, high: number): number {
  return (bin * (high - low)) / bins + low;
}

/** The bin of each value as a float, from -1 below the range to `bins` above it; null for NaN. */
function binOf(value: Term, bins: number, low: number, high: number): Term {
  const scaled = arithmetic(
    "div",
    arithmetic("sub", value, float(low)),
    float((high - low) / bins),
  );
  // Rounding errors cannot change which edge is nearest, and comparing with that edge is exact.
  const nearest = call("round", "float64", [scaled]);
  const fromLow = arithmetic("div", arithmetic("mul", nearest, float(high - low)), float(bins));
  const edge = low === 0 ? fromLow : arithmetic("add", fromLow, float(low));
  let bin = arithmetic("sub", nearest, convert(compare("lt", value, edge), "float64"));
  if (edgeOf(bins, bins, low, high) < high)
    bin = choose(compare("ge", bin, float(bins)), float(bins - 1), bin);
  const below = choose(compare("lt", value, float(low)), float(-1), bin);
  return choose(
    compare("lt", value, float(high)),
    below,
    choose(compare("ge", value, float(high)), float(bins)),
  );
}

export function histogramPlan(
  relation: FrameRelation,
  term: Term,
  bins: number,
  [low, high]: readonly [number, number],
): Plan {
  const only = (plan: Plan, name: string): Term => ({
    ...columnTerm(plan, name, { parent: relation, plan, extent: relation }),
    label: term.label,
  });
  let values = columnPlan(term, "value", relation);
  while (isList(values.fields[0]!.dtype)) values = build.explode(values, "value");
  expectNumeric("histogram", only(values, "value"));
  const floats = columnsPlan(values, [convert(only(values, "value"), "float64")], ["value"]);
  const bin = convert(binOf(only(floats, "value"), bins, low, high), "int32");
  const binned = columnsPlan(floats, [bin], ["found"]);
  const counts = build.aggregate(binned, binned.fields.map(referenceTo), [
    { name: "count", dtype: "int64", fn: "len", input: null, options: {} },
  ]);

  const edges = Array.from({ length: bins + 1 }, (_, bin) =>
    bin === bins ? high : edgeOf(bin, bins, low, high),
  );
  const columns = [
    packColumn(
      "int32",
      [...edges.keys(), bins + 1].map((at) => at - 1),
    ),
    packColumn("float64", [null, ...edges]),
    packColumn("float64", [...edges, null]),
  ];
  const fields = ["bin", "lower", "upper"].map((name, at) => ({ name, dtype: columns[at]!.dtype }));
  const all = relation.runtime.hold({ fields, data: { fields, columns, length: bins + 2 } });
  const key = referenceTo(fields[0]!);
  const joined = build.sort(
    build.join(all, counts, "left", [key], [referenceTo(counts.fields[0]!)]),
    [{ column: key, descending: false, nullsFirst: false }],
  );
  const count = orElse(only(joined, "count"), constant(0n, "int64"));
  return columnsPlan(
    joined,
    [only(joined, "lower"), only(joined, "upper"), count],
    ["lower", "upper", "count"],
  );
}
