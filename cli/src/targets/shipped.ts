/** The backends that come with isoframe. */
import { installationOf } from "@isoframe/auto/installation";
import type { Backend } from "@isoframe/standard";

/** How a library's repository differs from a package that loads as it stands. */
interface Checkout {
  /** Where the package is, or is built, below the root of the repository. */
  readonly folder?: string;
  /** What the adapter loads from the package, if not its main entry. */
  readonly subpaths?: readonly string[];
  readonly hasBinary?: boolean;
}

export interface Shipped {
  /** The npm package that it adapts. */
  readonly library?: string;
  readonly checkout?: Checkout;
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
    checkout: { folder: "src/danfojs-browser" },
    load: async () => (await import("@isoframe/danfo")).danfo,
  },
  duckdb: {
    library: "@duckdb/duckdb-wasm",
    checkout: {
      folder: "packages/duckdb-wasm",
      subpaths: ["/blocking", "/dist/duckdb-mvp.wasm", "/dist/duckdb-eh.wasm"],
    },
    load: async () => (await import("@isoframe/duckdb")).duckdb(),
  },
  arrow: {
    library: "apache-arrow",
    checkout: { folder: "targets/apache-arrow" },
    noBareRun: "Arrow holds tables and does not compute, so the reference engine does that for it",
    load: async () => (await import("@isoframe/arrow")).arrow,
  },
  polars: {
    library: "nodejs-polars",
    checkout: { hasBinary: true },
    // Its binary may be missing, which this form of the entry explains.
    load: async () => (await import("@isoframe/auto/guarded/polars")).polars,
  },
} satisfies Record<string, Shipped>;

export type ShippedName = keyof typeof SHIPPED;

export const SHIPPED_NAMES = Object.keys(SHIPPED) as ShippedName[];

export function shipped(name: ShippedName): Shipped {
  return SHIPPED[name];
}

/** The backend that a label stands for: its name, its entry, or the npm name of its library. */
export function shippedNamed(label: string): ShippedName | undefined {
  return SHIPPED_NAMES.find((name) =>
    [name, `isoframe/${name}`, shipped(name).library].includes(label),
  );
}

/** How to install the libraries of these backends. */
export function installationFor(names: readonly ShippedName[]): string[] {
  return installationOf(names.flatMap((name) => shipped(name).library ?? []));
}
