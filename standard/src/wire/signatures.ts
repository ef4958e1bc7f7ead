/** The operand and result dtypes of every elementwise function. */
import { type AnyList, type Dtype, isDatetime, isDuration, isFloat, isNumeric } from "../dtypes.ts";
import { isList, isNested, isStruct } from "../nested-dtypes.ts";
import type { AllFunctions, AnyFunctionName } from "../plan/expression.ts";
import { totalDtype } from "../terms/reduction.ts";
import { equalDtypes } from "./dtype-table.ts";

/** A lambda and a variable have entries of their own kinds. */
export type CallName = Exclude<AnyFunctionName, "lambda" | "variable">;

type Operands = readonly [Dtype, Dtype, Dtype, ...Dtype[]];
type Test = (dtype: Dtype) => boolean;

export interface Signature<Options = never> {
  /** The number of operands, lambdas included. Any number, if it is absent. */
  readonly arity?: number;
  /** The operands from `from` on are lambdas, whose parameters' dtypes follow from those before. */
  readonly lambdas?: {
    readonly from: number;
    parameters(operands: Operands): readonly Dtype[] | undefined;
  };
  /** A lambda counts as the dtype of its body. */
  accepts(operands: Operands, result: Dtype, options: Options): boolean;
}

export function isFlat(dtype: Dtype): boolean {
  return !isNested(dtype);
}

function isPointInTime(dtype: Dtype): boolean {
  return dtype === "date" || isDatetime(dtype);
}

function elementOf(dtype: Dtype): Dtype | undefined {
  return isList(dtype) ? dtype.inner : undefined;
}

/** Operands of one dtype. The result is of that dtype too, unless it is given. */
function uniform(arity: number, test: Test, gives?: Dtype): Signature {
  return {
    arity,
    accepts: (operands, result) =>
      test(operands[0]) &&
      operands.every((operand) => equalDtypes(operand, operands[0])) &&
      equalDtypes(result, gives ?? operands[0]),
  };
}

function isCastable(from: Dtype, to: Dtype): boolean {
  const counts = (time: Dtype, count: Dtype): boolean =>
    time === "date"
      ? count === "int32"
      : (isDatetime(time) || isDuration(time)) && count === "int64";
  if (equalDtypes(from, to)) return false;
  if (counts(from, to) || counts(to, from)) return true;
  if (isNumeric(to)) return isNumeric(from) || from === "bool" || from === "string";
  if (isPointInTime(to)) return isPointInTime(from) || from === "string";
  return to === "string" ? isNumeric(from) : isDuration(to) && isDuration(from);
}

/** Whether it is a list of structs with the fields "0", "1" and on, of these dtypes. */
function isListOfTuples(dtype: Dtype, members: readonly (Dtype | undefined)[]): boolean {
  const tuple = elementOf(dtype);
  return (
    tuple !== undefined &&
    isStruct(tuple) &&
    tuple.fields.length === members.length &&
    tuple.fields.every(({ name, dtype }, at) => name === `${at}` && equalDtypes(dtype, members[at]))
  );
}

function listReduction(test: Test, gives: (element: Dtype) => Dtype): Signature {
  return {
    arity: 1,
    accepts: ([list], result) =>
      isList(list) && test(list.inner) && equalDtypes(result, gives(list.inner)),
  };
}

function overElements(accepts: (list: AnyList, body: Dtype, result: Dtype) => boolean): Signature {
  return {
    arity: 2,
    lambdas: { from: 1, parameters: ([list]) => (isList(list) ? [list.inner] : undefined) },
    accepts: ([list, body], result) => accepts(list as AnyList, body, result),
  };
}

function each<const Name extends CallName>(
  names: readonly Name[],
  signature: Signature,
): Record<Name, Signature> {
  return Object.fromEntries(names.map((name) => [name, signature])) as Record<Name, Signature>;
}

export type Signatures = { readonly [Fn in CallName]: Signature<AllFunctions[Fn]> };

/** Made on demand, so that a bundle which reads no plan can leave it out. */
export function signatures(): Signatures {
  const isBool: Test = (dtype) => dtype === "bool";
  const isString: Test = (dtype) => dtype === "string";
  const isAny: Test = () => true;
  const itself = (dtype: Dtype): Dtype => dtype;
  return {
    ...each(["add", "sub", "mul", "floorDiv", "mod", "pow"], uniform(2, isNumeric)),
    ...each(["neg", "abs"], uniform(1, isNumeric)),
    ...each(["div", "atan2"], uniform(2, isFloat)),
    ...each(["eq", "ne", "lt", "le", "gt", "ge"], uniform(2, isFlat, "bool")),
    isIn: uniform(1, isFlat, "bool"),
    ...each(["and", "or"], uniform(2, isBool)),
    not: uniform(1, isBool),
    isNull: uniform(1, isAny, "bool"),
    ...each(["isNaN", "isFinite"], uniform(1, isFloat, "bool")),
    coalesce: uniform(2, isAny),
    when: {
      arity: 3,
      accepts: ([condition, chosen, other], result) =>
        condition === "bool" && equalDtypes(chosen, result) && equalDtypes(other, result),
    },
    cast: { arity: 1, accepts: ([from], to) => isCastable(from, to) },

    ...each(["year", "month", "day", "isoWeekday"], uniform(1, isPointInTime, "int32")),
    ...each(["hour", "minute", "second", "microsecond"], uniform(1, isDatetime, "int32")),
    truncate: uniform(1, isPointInTime),
    ...each(["floor", "ceil", "round", "sqrt", "exp", "log"], uniform(1, isFloat)),
    ...each(["sin", "cos", "tan", "asin", "acos", "atan"], uniform(1, isFloat)),
    ...each(["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"], uniform(1, isFloat)),
    strLength: uniform(1, isString, "int32"),
    ...each(["trim", "toLowerCase", "toUpperCase", "strSlice", "replace"], uniform(1, isString)),
    ...each(["contains", "startsWith", "endsWith"], uniform(1, isString, "bool")),
    strConcat: uniform(2, isString),

    struct: {
      accepts: (operands, result) =>
        isStruct(result) &&
        result.fields.length === operands.length &&
        result.fields.every(({ dtype }, at) => equalDtypes(dtype, operands[at])),
    },
    field: {
      arity: 1,
      accepts: ([record], result, { name }) =>
        isStruct(record) &&
        equalDtypes(record.fields.find((field) => field.name === name)?.dtype, result),
    },
    listOf: {
      accepts: (operands, result) =>
        isList(result) && operands.every((operand) => equalDtypes(operand, result.inner)),
    },
    listLen: uniform(1, isList, "int32"),
    listIndices: uniform(1, isList, { kind: "list", inner: "int32" }),
    listGet: {
      arity: 2,
      accepts: ([list, position], result) =>
        position === "int32" && equalDtypes(elementOf(list), result),
    },
    listConcat: uniform(2, isList),
    listZip: {
      accepts: (lists, result) => lists.length > 1 && isListOfTuples(result, lists.map(elementOf)),
    },
    listCombinations: {
      arity: 1,
      accepts: ([list], result, { size }) =>
        isListOfTuples(result, new Array<Dtype | undefined>(size).fill(elementOf(list))),
    },
    listSum: listReduction(isNumeric, totalDtype),
    listMean: listReduction(isNumeric, () => "float64"),
    ...each(["listMin", "listMax"], listReduction(isFlat, itself)),
    ...each(["listAny", "listAll"], listReduction(isBool, itself)),
    listMap: overElements((_, body, result) => equalDtypes(elementOf(result), body)),
    listFilter: overElements((list, body, result) => body === "bool" && equalDtypes(list, result)),
    listSortBy: overElements((list, key, result) => isFlat(key) && equalDtypes(list, result)),
    ...each(
      ["listMinBy", "listMaxBy"],
      overElements((list, key, result) => isFlat(key) && equalDtypes(list.inner, result)),
    ),
    listFold: {
      arity: 3,
      lambdas: {
        from: 2,
        parameters: ([list, state]) => (isList(list) ? [state, list.inner] : undefined),
      },
      accepts: ([, state, step], result) => equalDtypes(state, result) && equalDtypes(step, result),
    },
    iterate: {
      arity: 3,
      lambdas: { from: 1, parameters: ([state]) => [state] },
      accepts: ([state, condition, step], result) =>
        condition === "bool" && equalDtypes(state, result) && equalDtypes(step, result),
    },
  };
}
