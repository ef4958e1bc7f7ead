/** All that the adapter takes from Arquero. It is handed in, so that no bundler sees an import. */
import type { ColumnTable } from "arquero";

export interface Library {
  readonly version: string;
  readonly ColumnTable: typeof ColumnTable;
  readonly escape: (fn: (row: never) => unknown) => object;
  readonly desc: (name: string) => object;
  readonly rolling: (expression: string, frame?: [number, number]) => object;
}

/** Filled in before the backend is given to anyone. */
export const library = {} as Library;
