/** Whether the dtypes of a call are ones that its definition takes. */
import { type Dtype, isDatetime, isFloat, isNumeric, isPointInTime } from "../../dtypes/dtype.ts";
import { equalDtypes, isList, isNested } from "../../dtypes/nested.ts";
import { type AnyDefinition, type OperandKind, type Operands, resultOf } from "./definition.ts";

const TESTS: Readonly<Record<OperandKind, (dtype: Dtype, before?: Dtype) => boolean>> = {
  any: () => true,
  same: equalDtypes,
  flat: (dtype) => !isNested(dtype),
  number: isNumeric,
  float: isFloat,
  bool: (dtype) => dtype === "bool",
  int32: (dtype) => dtype === "int32",
  string: (dtype) => dtype === "string",
  pointInTime: isPointInTime,
  datetime: isDatetime,
  list: isList,
};

export function takesOperands({ operands }: AnyDefinition, given: readonly Dtype[]): boolean {
  return (
    operands === "many" ||
    (operands.length === given.length &&
      operands.every((kind, at) => TESTS[kind](given[at]!, given[at - 1])))
  );
}

export function allowsCall(
  definition: AnyDefinition,
  operands: readonly Dtype[],
  result: Dtype,
  options: object,
): boolean {
  if (!takesOperands(definition, operands)) return false;
  return "allows" in definition
    ? definition.allows(operands as Operands, result)
    : equalDtypes(resultOf(definition, operands, options), result);
}
