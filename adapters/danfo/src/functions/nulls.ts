import type { NullFunctions } from "@isoframe/standard/plan/expression";
import { operate } from "./arithmetic.ts";
import { compare } from "./comparison.ts";
import { composed, type Compute, type Family, nullAware, propagating } from "./elementwise.ts";
import {
  type Cells,
  hasNaN,
  inPlace,
  repeated,
  rowNumbers,
  seriesOf,
  valuesOf,
} from "../library/table.ts";

function isMissing(cells: Cells): Cells {
  return valuesOf(seriesOf(cells).isNa());
}

function equalsNull(cells: Cells): Cells {
  return compare(cells, "eq", repeated(null, cells.length));
}

/** Danfo.js has no conditional, so `iloc` picks from the two branches laid end to end. */
function choose(conditions: Cells, matched: Cells, otherwise: Cells): Cells {
  const { length } = conditions;
  // In a product, true counts as 1, and both false and null as 0.
  const positions = operate(operate(conditions, "mul", length), "add", rowNumbers(length));
  return valuesOf(seriesOf(otherwise.concat(matched)).iloc(positions as number[]));
}

const coalesce: Compute<"coalesce"> = ([cells, fillers], { args }, context) => {
  const filler = fillers[0]!;
  const suitsFillNa =
    args[1]!.kind === "literal" &&
    filler !== null &&
    !(hasNaN(cells) && context.corrects("nan-is-a-value")) &&
    !(filler === "" && context.corrects("empty-filler"));
  if (suitsFillNa)
    return inPlace(cells, (series, options) => series.fillNa(filler as number, options));
  context.composes();
  return choose(equalsNull(cells), fillers, cells);
};

export const nulls: Family<keyof NullFunctions> = {
  isNull: nullAware(([cells], _, context) => {
    if (!hasNaN(cells) || !context.corrects("nan-is-a-value")) return isMissing(cells);
    context.composes();
    return equalsNull(cells);
  }),
  isNaN: composed(propagating(([cells]) => isMissing(cells))),
  coalesce: nullAware(coalesce),
  when: composed(
    nullAware(([conditions, matched, otherwise]) => choose(conditions, matched, otherwise)),
  ),
};
