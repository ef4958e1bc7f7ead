import type { Axis, Shape } from "@isoframe/reports/benchmarks";
import type { DataFrame } from "@isoframe/standard";
import type { Identity } from "./digest.ts";
import type { BenchTable, Columns } from "./table.ts";

export type Inputs<Item = BenchTable> = Readonly<Record<string, Item>>;

/** A way in or out of a library, which a case times in place of a query. */
export type Conversion = "from-rows" | "from-columns" | "to-rows" | "to-columns";

/** One thing to time. */
export interface Case extends Identity {
  readonly id: string;
  /** The name of its hand-written code, which variants of a case share. */
  readonly operation: string;
  /** Whether the input has nulls, which hand-written code then has to allow for. */
  readonly nulls?: boolean;
  readonly conversion?: Conversion;
  readonly axis?: Axis;
  /** The sizes to run at, for `--rows`. Every case of a suite has equally many. */
  shapes(rows: number): readonly Shape[];
  input(shape: Shape, seed: number): Inputs;
  query(frames: Inputs<DataFrame>, shape: Shape): DataFrame;
  /** The answer by plain loops. Without them, the reference engine's is taken. */
  expected?(input: Inputs): Columns;
}
