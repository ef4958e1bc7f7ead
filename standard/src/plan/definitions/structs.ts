import { equalDtypes, isStruct } from "../../dtypes/nested.ts";
import type { Family } from "./definition.ts";

export const STRUCTS = {
  /** One operand for each field of the call's dtype. Never null. */
  struct: {
    operands: "many",
    allows: (operands, result) =>
      isStruct(result) &&
      result.fields.length === operands.length &&
      result.fields.every(({ dtype }, at) => equalDtypes(dtype, operands[at])),
    extension: "nested",
  },
  field: {
    operands: ["any"],
    options: { name: { kind: "name" } },
    result: ([record], { name }: { name: string }) =>
      isStruct(record) ? record.fields.find((field) => field.name === name)?.dtype : undefined,
    extension: "nested",
  },
} as const satisfies Family;
