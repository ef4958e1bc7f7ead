/** The backends that come with isoframe. */
import { installationOf } from "@isoframe/auto/installation";
import type { Backend } from "@isoframe/standard";

export interface Shipped {
  /** The npm package that it adapts. */
  readonly library?: string;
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
    load: async () => (await import("@isoframe/danfo")).danfo,
  },
  duckdb: {
    library: "@duckdb/duckdb-wasm",
    load: async () => (await import("@isoframe/duckdb")).duckdb(),
  },
  arrow: {
    library: "apache-arrow",
    noBareRun: "Arrow holds tables and does not compute, so the reference engine does that for it",
    load: async () => (await import("@isoframe/arrow")).arrow,
  },
  polars: {
    library: "nodejs-polars",
    // Its binary may be missing, which this form of the entry explains.
    load: async () => (await import("@isoframe/auto/guarded/polars")).polars,
  },
} satisfies Record<string, Shipped>;

export type ShippedName = keyof typeof SHIPPED;

export const SHIPPED_NAMES = Object.keys(SHIPPED) as ShippedName[];

export function shipped(name: ShippedName): Shipped {
  return SHIPPED[name];
}

/** How to install the libraries of these backends. */
export function installationFor(names: readonly ShippedName[]): string[] {
  return installationOf(names.flatMap((name) => shipped(name).library ?? []));
}
