/** The backends that come with isoframe. */
import type { Backend } from "@isoframe/standard";

export interface Shipped {
  /** The npm package that it adapts. */
  readonly library?: string;
  /** What to install, where that is more than the package's name. */
  readonly install?: string;
  /** What else an installation needs. */
  readonly advice?: string;
  readonly noBareRun?: string;
  load(): Promise<Backend>;
}

export const SHIPPED = {
  reference: {
    noBareRun: "it is isoframe's own engine, with no library behind it",
    load: async () => (await import("@isoframe/reference")).reference,
  },
  arquero: {
    library: "arquero",
    load: async () => (await import("@isoframe/arquero")).arquero,
  },
  danfo: {
    library: "danfojs",
    advice:
      'danfojs takes xlsx from outside the npm registry. If that fails, add "overrides": { "xlsx": "0.18.5" } to package.json.',
    load: async () => (await import("@isoframe/danfo")).danfo,
  },
  duckdb: {
    library: "@duckdb/duckdb-wasm",
    install: "@duckdb/duckdb-wasm@1.32.0",
    load: async () => (await import("@isoframe/duckdb")).duckdb(),
  },
  arrow: {
    library: "apache-arrow",
    noBareRun: "Arrow holds tables and does not compute, so the reference engine does that for it",
    load: async () => (await import("@isoframe/arrow")).arrow,
  },
  polars: {
    library: "nodejs-polars",
    install: "nodejs-polars@0.24.1",
    load: async () => (await import("@isoframe/polars")).polars,
  },
} satisfies Record<string, Shipped>;

export type ShippedName = keyof typeof SHIPPED;

export const SHIPPED_NAMES = Object.keys(SHIPPED) as ShippedName[];

export function shipped(name: ShippedName): Shipped {
  return SHIPPED[name];
}

export function installCommand(names: readonly ShippedName[]): string {
  return `npm install ${names
    .map(shipped)
    .map(({ install, library }) => install ?? library)
    .join(" ")}`;
}
