/** Frames as their constructor takes them. A dtype is a label there: every number is a double. */
import type { Dtype } from "@isoframe/standard";
import type { InputColumn, NestedValue, Table } from "../../case/case.ts";
import { print, printValues } from "../../case/print.ts";
import {
  bitsOf,
  isDuration,
  isFloat,
  isInteger,
  isNested,
  isPointInTime,
  zoneOf,
} from "../../oracle/values/dtypes.ts";
import { arrayOf, dateOf, objectOf } from "../literals.ts";
import { absent } from "../phrasebook.ts";

export const NO_WIDE_INTEGERS = "Danfo.js has no 64-bit integers.";
export const NO_NESTING = "Danfo.js has no list or struct columns.";

/** The dtype of Danfo.js that holds the values of this one. */
export function labelOf(dtype: Dtype): string {
  if (isNested(dtype)) absent(NO_NESTING);
  if (isDuration(dtype)) absent("Danfo.js has no durations.");
  if ((zoneOf(dtype) ?? "UTC") !== "UTC") absent("The dates of Danfo.js have no time zone.");
  if (isPointInTime(dtype)) return "datetime";
  if (isInteger(dtype)) return bitsOf(dtype) === 64 ? absent(NO_WIDE_INTEGERS) : "int32";
  if (isFloat(dtype)) return "float32";
  if (dtype === "bool") return "boolean";
  return dtype === "string" ? dtype : absent("Danfo.js has no dtype for other objects.");
}

/** A missing value is null, as the readers of Danfo.js give it. */
function cellsOf({ dtype, values }: InputColumn): readonly (NestedValue | Date)[] {
  if (!isPointInTime(dtype)) return values;
  return values.map((value) =>
    value === null
      ? null
      : (dateOf(value as number, dtype) ?? absent("A Date cannot hold this time.")),
  );
}

export function tableLiteral(table: Table): string {
  const dtypes = `dtypes: ${print(table.map(({ dtype }) => labelOf(dtype)))}`;
  const columns = table.map(cellsOf);
  const [first = []] = columns;
  // An object of columns must have rows, and cannot have names such as "2" or "constructor".
  if (first.length === 0 || table.some(({ name }) => /^\d+$/.test(name) || name in {})) {
    const rows = first.map((_, row) => arrayOf(columns.map((cells) => print(cells[row]))));
    const names = print(table.map(({ name }) => name));
    return `new dfd.DataFrame(${arrayOf(rows)}, { columns: ${names}, ${dtypes} })`;
  }
  const data = table.map(({ name, dtype }, at) => {
    const cells = columns[at] as NestedValue[];
    return [name, isPointInTime(dtype) ? print(cells) : printValues(cells)] as const;
  });
  return `new dfd.DataFrame(${objectOf(data)}, { ${dtypes} })`;
}
