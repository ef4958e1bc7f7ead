import type { ExpressionLowering } from "@isoframe/standard/contract/lower-expression";
import { arithmetic } from "./arithmetic.ts";
import { cast } from "./cast.ts";
import { narrowed } from "../library/cells.ts";
import { comparison } from "./comparison.ts";
import type { CorrectionId } from "../corrections.ts";
import type { Evaluate } from "./elementwise.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nulls } from "./nulls.ts";
import { strings } from "./strings.ts";
import { cellsOf, repeated } from "../library/table.ts";
import { time } from "./time.ts";

export const lowering: ExpressionLowering<Evaluate, CorrectionId> = {
  column: (column) => (table) => cellsOf(table, column),
  literal({ value }) {
    const cell = typeof value === "bigint" ? narrowed([value])[0]! : value;
    return (table) => repeated(cell, table.length);
  },
  functions: {
    ...arithmetic,
    ...comparison,
    ...logic,
    ...nulls,
    ...cast,
    ...time,
    ...math,
    ...strings,
  },
};
