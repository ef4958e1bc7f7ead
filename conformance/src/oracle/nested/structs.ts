/** Building lists and structs, and reading their stored and computed fields. */
import type { Dtype, StructDtype } from "@isoframe/standard";
import { isList, isOptions, type Options } from "../../case/case.ts";
import { applyCallback, rehearsal, rowByRow, single } from "./callbacks.ts";
import { type Cell, requireTyped, Undetermined } from "../values/cells.ts";
import { isListDtype, isStructDtype } from "../values/dtypes.ts";
import { mapCells } from "../functions/elementwise.ts";
import { insideLists } from "./implied-iteration.ts";
import type { Form, Method, OracleScope, Series } from "../values/model.ts";
import { innerOf, itemsOf, listCell, listOfDtype, storedField } from "../values/nested-cells.ts";
import { unify } from "../functions/promotion.ts";

/** The callbacks of computed fields ride on the dtype, where no comparison looks at them. */
type Extended = StructDtype & { readonly computed?: Options };

function extended(dtype: Dtype, definitions: Options): Dtype {
  if (isListDtype(dtype)) return listOfDtype(extended(dtype.inner, definitions));
  requireTyped(isStructDtype(dtype));
  const { fields, computed } = dtype as Extended;
  if (fields.some(({ name }) => Object.hasOwn(definitions, name)))
    throw new Undetermined("a computed field has the name of a stored one");
  const result: Extended = { kind: "struct", fields, computed: { ...computed, ...definitions } };
  return result;
}

function leafOf(dtype: Dtype): Dtype {
  return isListDtype(dtype) ? leafOf(dtype.inner) : dtype;
}

/** `value` is one struct, or one list of them. */
function computedField(value: Series, name: string, scope: OracleScope): Series {
  const cell = value.cells[0]!;
  if (!isListDtype(value.dtype)) {
    const definition = (value.dtype as Extended).computed![name];
    const result = applyCallback(definition, [value], cell === null ? rehearsal(scope) : scope);
    return single(result.dtype, cell === null ? null : result.cells[0]!);
  }
  const of = (item: Cell): Series =>
    computedField(single(innerOf(value), item, value.keepsSign), name, scope);
  const items = itemsOf(cell)?.map((item) => of(item).cells[0]!);
  return single(listOfDtype(of(null).dtype), listCell(items));
}

export const structMethods: Record<string, Method> = {
  field(self, [given], scope) {
    const name = given as string;
    const { computed = {} } = leafOf(self.dtype) as Extended;
    if (Object.hasOwn(computed, name))
      return rowByRow([self], scope, ([value], inner) => computedField(value!, name, inner));
    return insideLists([self], ([records]) => {
      const found = storedField(records!, name);
      if (found === undefined) throw new Undetermined("there is no such field");
      return found;
    });
  },
  withComputed: (self, [definitions]) => ({
    ...self,
    dtype: extended(self.dtype, definitions as Options),
  }),
};

export const structForms: Record<string, Form> = {
  list({ args: [given] }, scope) {
    if (!isList(given)) throw new Undetermined("a dtype is not a value");
    const operands = given.map((element) => scope.operand(element));
    const elements = unify(operands, scope.world);
    return mapCells(elements, listOfDtype(elements[0].dtype), (...items) => ({ items }));
  },
  struct({ args: [given] }, scope) {
    if (!isOptions(given)) throw new Undetermined("a struct needs its fields");
    const names = Object.keys(given);
    const parts = Object.values(given).map((part) => scope.column(part));
    const fields = names.map((name, at) => ({ name, dtype: parts[at]!.dtype }));
    return mapCells(parts, { kind: "struct", fields }, (...cells) => ({
      fields: new Map(names.map((name, at) => [name, cells[at]!])),
    }));
  },
};
