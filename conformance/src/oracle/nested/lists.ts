/** The operations under `.list`. Each rule sees the list of one row. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, isCallback, range, type Value } from "../../case/case.ts";
import { applyCallback, rehearsal, rowByRow, single } from "./callbacks.ts";
import { known, requireTyped, Undetermined } from "../values/cells.ts";
import { isNested, isNumeric } from "../values/dtypes.ts";
import { mapCells } from "../functions/elementwise.ts";
import {
  type Method,
  optionsOf,
  type OracleScope,
  rulesFor,
  type Series,
} from "../values/model.ts";
import { elementsOf, innerOf, itemsOf, listCell, listOfDtype } from "../values/nested-cells.ts";
import { compareValues } from "../values/ordering.ts";
import { unify } from "../functions/promotion.ts";
import { reductionMethods } from "../columns/reductions.ts";

/** The elements of a single list as single values, or `undefined` if it is null. */
export function membersOf(list: Series): Series[] | undefined {
  const dtype = innerOf(list);
  return itemsOf(list.cells[0]!)?.map((cell) => single(dtype, cell, list.keepsSign));
}

export function nullMember(list: Series): Series {
  return single(innerOf(list), null, list.keepsSign);
}

/** `shape` is a value that has the dtype of the elements. */
function listFrom(shape: Series, members: readonly Series[] | undefined): Series {
  const cell = listCell(members?.map(({ cells }) => cells[0]!));
  return single(listOfDtype(shape.dtype), cell, shape.keepsSign);
}

function mapped(list: Series, each: Argument | undefined, scope: OracleScope): Series {
  const shape = applyCallback(each, [nullMember(list), single("int32", null)], rehearsal(scope));
  const results = membersOf(list)?.map((member, at) =>
    applyCallback(each, [member, single("int32", at)], scope),
  );
  return listFrom(shape, results);
}

function valuesIn(list: Series): Value[] | undefined {
  return itemsOf(list.cells[0]!)?.map(known);
}

function filtered(list: Series, mask: Series): Series {
  requireTyped(innerOf(mask) === "bool");
  const [members, flags] = [membersOf(list), valuesIn(mask)];
  if (members?.length !== flags?.length)
    throw new Undetermined("the mask is of another collection");
  const kept = members?.filter((_, at) => flags![at] === true);
  return listFrom(nullMember(list), kept);
}

/** The positions by their keys, with ties in their own order. Those of null keys come apart. */
function ranked(keys: Series, direction: number): [present: number[], absent: number[]] {
  requireTyped(!isNested(innerOf(keys)));
  const values = valuesIn(keys) ?? [];
  const positions = range(values.length);
  return [
    positions
      .filter((at) => values[at] !== null)
      .sort((a, b) => direction * compareValues(values[a]!, values[b]!) || a - b),
    positions.filter((at) => values[at] === null),
  ];
}

function reduced(name: string, list: Series, scope: OracleScope): Series {
  const dtype = innerOf(list);
  requireTyped(name === "mean" ? isNumeric(dtype) : !isNested(dtype));
  const result = reductionMethods[name]!(elementsOf(list), [], scope);
  return single(result.dtype, list.cells[0] === null ? null : result.cells[0]!);
}

function choices<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) =>
    choices(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

function elementAt(list: Series, index: Series): Series {
  requireTyped(isNumeric(index.dtype));
  return mapCells([list, index], innerOf(list), (cell, position) => {
    const at = Number(known(position) ?? NaN);
    return Number.isInteger(at) ? (itemsOf(cell)?.at(at) ?? null) : null;
  });
}

function inEachRow(rule: Method): Method {
  return (self, args, scope) =>
    rowByRow([self], scope, ([list], inner) => rule(list!, args, inner));
}

export const listMethods: Record<string, Method> = {
  "list.map": inEachRow((list, [each], scope) => mapped(list, each, scope)),
  "list.filter": (self, [condition], scope) =>
    rowByRow(
      isCallback(condition) ? [self] : [self, scope.operand(condition)],
      scope,
      ([list, mask], inner) => filtered(list!, mask ?? mapped(list!, condition, inner)),
    ),
  "list.len"(self) {
    innerOf(self);
    return mapCells([self], "int32", (cell) => itemsOf(cell)?.length ?? null);
  },
  ...Object.fromEntries(
    ["sum", "min", "max", "mean", "any", "all"].map((name) => [
      `list.${name}`,
      inEachRow((list, [each], scope) =>
        reduced(name, each === undefined ? list : mapped(list, each, scope), scope),
      ),
    ]),
  ),
  "list.first": (self) => elementAt(self, single("int32", 0)),
  "list.get": (self, [index], scope) => elementAt(self, scope.operand(index)),
  "list.sortBy": inEachRow((list, [key, options], scope) => {
    const { ascending = true } = optionsOf<{ ascending: boolean }>(options);
    const order = ranked(mapped(list, key, scope), ascending ? 1 : -1).flat();
    const members = membersOf(list);
    return listFrom(nullMember(list), members && order.map((at) => members[at]!));
  }),
  ...rulesFor({ "list.minBy": 1, "list.maxBy": -1 }, (direction) =>
    inEachRow((list, [key], scope) => {
      const [[best]] = ranked(mapped(list, key, scope), direction);
      return best === undefined ? nullMember(list) : membersOf(list)![best]!;
    }),
  ),
  "list.concat"(self, others, scope) {
    innerOf(self);
    const lists = unify([self, ...others.map((other) => scope.operand(other))], scope.world);
    const dtype: Dtype = lists[0].dtype;
    return mapCells(lists, dtype, (...cells) =>
      cells.includes(null) ? null : { items: cells.flatMap((cell) => itemsOf(cell)!) },
    );
  },
  "list.combinations": inEachRow((list, [size, each], scope) => {
    const combine = (chosen: Series[], within: OracleScope): Series =>
      each === undefined ? listFrom(chosen[0]!, chosen) : applyCallback(each, chosen, within);
    const blanks = range(size as number).map(() => nullMember(list));
    const members = membersOf(list);
    return listFrom(
      combine(blanks, rehearsal(scope)),
      members && choices(members, size as number).map((chosen) => combine(chosen, scope)),
    );
  }),
};
