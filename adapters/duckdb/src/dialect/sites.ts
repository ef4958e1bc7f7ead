/** The compiler's types, with DuckDB's corrections. */
import type * as Sites from "@isoframe/sql/sites";
import type { Context } from "@isoframe/standard/contract/contract";
import type { WindowFunctionName } from "@isoframe/standard/plan/expression";
import type { CorrectionId } from "../corrections.ts";

export type DuckDBContext = Context<CorrectionId>;
export type CallSite<Name extends Sites.FunctionName = Sites.FunctionName> = Sites.CallSite<
  Name,
  CorrectionId
>;
export type WindowSite<Name extends WindowFunctionName = WindowFunctionName> = Sites.WindowSite<
  Name,
  CorrectionId
>;
export type FunctionTable<Names extends Sites.FunctionName = Sites.FunctionName> =
  Sites.FunctionTable<Names, CorrectionId>;
export type WindowTable<Names extends WindowFunctionName = WindowFunctionName> = Sites.WindowTable<
  Names,
  CorrectionId
>;
