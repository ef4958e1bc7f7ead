/** The functions on lists and structs that Polars has. */
import { type AnyList, type AnyStruct, type Dtype, isFloat } from "@isoframe/standard/dtypes/dtype";
import { listDtype } from "@isoframe/standard/dtypes/nested";
import type { Call } from "@isoframe/standard/plan/expression";
import { mayBeConstant } from "@isoframe/standard/plan/inspect";
import type { StructFunctions } from "@isoframe/standard/plan/nested-functions";
import type { PolarsContext } from "../corrections.ts";
import { asStruct, element, type Expr, ofColumns, when } from "../library/expr.ts";
import { bool, float } from "../library/literals.ts";
import { polarsName } from "../library/names.ts";
import { polarsType } from "../library/types.ts";
import type { Family } from "./lowerings.ts";

type ListName = `list${"Len" | "Get" | "Concat" | "Sum" | "Min" | "Max" | "Mean" | "Any" | "All"}`;

const elementDtype = ({ args }: Call): Dtype => (args[0]!.dtype as AnyList).inner;

/** The list with elements of the result's dtype. */
const widened = (list: Expr, { dtype }: Call): Expr => list.cast(polarsType(listDtype(dtype)));

function extreme(
  end: "Min" | "Max",
): (args: readonly Expr[], call: Call, context: PolarsContext) => Expr {
  return ([list], call, context) => {
    const found = list!.list(end);
    if (!isFloat(call.dtype) || !context.corrects("nan-extremes")) return found;
    const hasNan = list!.evaluate(element.isNan()).list("Max");
    return when(hasNan, float(NaN).cast(polarsType(call.dtype)), found);
  };
}

/** An extreme of booleans, with the answer for a list that has none. */
function logical(
  end: "Min" | "Max",
  ofNone: boolean,
): (args: readonly Expr[], call: Call, context: PolarsContext) => Expr {
  return ([list], _, context) => {
    context.composes();
    return when(list!.isNotNull(), list!.list(end).fillNull(bool(ofNone)));
  };
}

export const nested: Family<StructFunctions & Record<ListName, unknown>> = {
  struct: (members, { dtype }) =>
    asStruct(
      (dtype as AnyStruct).fields.map(({ name }, at) => members[at]!.alias(polarsName(name))),
    ),
  field: ([struct], { options }) => struct!.field(polarsName(options.name)),

  listLen: ([list]) => list!.list("Length").cast("Int32"),
  listGet([list, position], { args }) {
    // Polars does not repeat one list for a column of positions.
    const lists = mayBeConstant(args[0]!) ? ofColumns([list!], (column) => column) : list!;
    return lists.list({ Get: true }, position!.cast("Int64"));
  },
  listConcat: ([left, right]) => left!.list("Concat", right!),
  listSum([list], call, context) {
    const isNarrow = ["int32", "uint32"].includes(elementDtype(call) as string);
    const terms = isNarrow && context.corrects("wide-sum") ? widened(list!, call) : list!;
    return terms.list("Sum").cast(polarsType(call.dtype));
  },
  listMean([list], call, context) {
    const isSingle = elementDtype(call) === "float32" && context.corrects("double-statistics");
    return (isSingle ? widened(list!, call) : list!).list("Mean");
  },
  listMin: extreme("Min"),
  listMax: extreme("Max"),
  listAny: logical("Max", false),
  listAll: logical("Min", true),
};
