/** An expression or a data type, in the form that `Expr.deserialize` reads. */
export type Json = string | { readonly [key: string]: unknown };
