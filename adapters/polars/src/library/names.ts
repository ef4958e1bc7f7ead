import { col, type Expr } from "./expr.ts";

/** Names that Polars may take for a pattern or cannot encode, and those in the adapter's own range. */
const NEEDS_ESCAPE = /^[*^§]|^_POLARS|^$|\p{Surrogate}/u;

/** The name under which Polars holds a column. Distinct names stay distinct. */
export function polarsName(name: string): string {
  return NEEDS_ESCAPE.test(name) ? `§${JSON.stringify(name)}` : name;
}

/** The name of a column that lives for one step, which `polarsName` never gives. */
export function temporaryName(label: string | number): string {
  return `§${label}`;
}

export function columnOf({ name }: { readonly name: string }): Expr {
  return col(polarsName(name));
}
