/** Counts values into equal bins, with ordinary steps, so that the engine does the counting. */
import { packColumn } from "../data/column-data.ts";
import { isList } from "../nested-dtypes.ts";
import * as build from "../plan/build.ts";
import { referenceTo } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";
import { arithmetic } from "../terms/arithmetic.ts";
import { call, choose, constant, convert, expectNumeric, notTerm, orElse } from "../terms/call.ts";
import { compare } from "../terms/comparison.ts";
import { columnPlan, columnsPlan, filterPlan } from "../terms/lower.ts";
import { columnTerm } from "../terms/rows.ts";
import type { Relation, Term } from "../terms/term.ts";

const float = (value: number): Term => constant(value, "float64");

/** The bin of each value, from -1 below the range to `bins` above it, as a float. */
function binOf(value: Term, bins: number, low: number, high: number): Term {
  const edge = (bin: Term): Term =>
    arithmetic(
      "add",
      arithmetic("div", arithmetic("mul", bin, float(high - low)), float(bins)),
      float(low),
    );
  const guess = call("floor", "float64", [
    arithmetic(
      "mul",
      arithmetic("div", arithmetic("sub", value, float(low)), float(high - low)),
      float(bins),
    ),
  ]);
  const [before, after] = [arithmetic("sub", guess, float(1)), arithmetic("add", guess, float(1))];
  // The guess can be one out beside an edge, and a bin must hold what its reported edges say.
  const settled = choose(
    compare("lt", value, edge(guess)),
    before,
    choose(compare("ge", value, edge(after)), after, guess),
  );
  const inside = choose(compare("ge", settled, float(bins)), float(bins - 1), settled);
  return choose(
    compare("lt", value, float(low)),
    float(-1),
    choose(compare("ge", value, float(high)), float(bins), inside),
  );
}

export function histogramPlan(
  relation: Relation,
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
  const numbers = filterPlan(floats, notTerm(call("isNaN", "bool", [only(floats, "value")])));
  const binned = columnsPlan(
    numbers,
    [convert(binOf(only(numbers, "value"), bins, low, high), "int32")],
    ["found"],
  );
  const counts = build.aggregate(binned, binned.fields.map(referenceTo), [
    { name: "count", dtype: "int64", fn: "len", input: null, options: {} },
  ]);

  const edges = Array.from({ length: bins + 1 }, (_, bin) =>
    bin === bins ? high : (bin * (high - low)) / bins + low,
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
  const bin = referenceTo(fields[0]!);
  const joined = build.sort(
    build.join(all, counts, "left", [bin], [referenceTo(counts.fields[0]!)]),
    [{ column: bin, descending: false, nullsFirst: false }],
  );
  const count = orElse(only(joined, "count"), constant(0n, "int64"));
  return columnsPlan(
    joined,
    [only(joined, "lower"), only(joined, "upper"), count],
    ["lower", "upper", "count"],
  );
}
