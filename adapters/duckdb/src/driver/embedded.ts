/** Starts a database within a Node process. Nothing here is visible to a bundler. */
import { UnsupportedError } from "@isoframe/standard/errors";
import type { DuckDBConnection } from "./connection.ts";

const PACKAGE = "@duckdb/duckdb-wasm";
const NODE_MODULE = "node:module";

/**
 * DuckDB fetches an extension when a query needs one, some even with autoloading off, and waits for
 * ever if it cannot. Only closing external access stops that. Local files stay open by absolute path.
 */
const OFFLINE = `
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  SET allowed_directories = ['/'];
  SET enable_external_access = false`;

interface Database {
  instantiate(): Promise<unknown>;
  open(config: object): void;
  connect(): DuckDBConnection & { close(): void };
  reset(): void;
}

interface BlockingBundle {
  createDuckDB(bundles: object, logger: object, runtime: object): Promise<Database>;
  readonly VoidLogger: new () => object;
  readonly NODE_RUNTIME: object;
  readonly PACKAGE_VERSION: string;
}

export interface Embedded {
  readonly connection: DuckDBConnection;
  readonly close: () => void;
}

/** `undefined` outside Node. */
async function nodeRequire(): Promise<NodeJS.Require | undefined> {
  if (typeof process === "undefined" || typeof process.versions?.node !== "string")
    return undefined;
  const { createRequire } = (await import(/* @vite-ignore */ NODE_MODULE)) as {
    createRequire: (from: string) => NodeJS.Require;
  };
  return createRequire(import.meta.url);
}

function loadBundle(require: NodeJS.Require): BlockingBundle | undefined {
  try {
    require.resolve(`${PACKAGE}/blocking`);
  } catch {
    return undefined;
  }
  return require(`${PACKAGE}/blocking`) as BlockingBundle;
}

/** The version of the installed package, where there is a way to ask. */
export async function packageVersion(): Promise<string | undefined> {
  const require = await nodeRequire();
  return require && loadBundle(require)?.PACKAGE_VERSION;
}

export async function startEmbedded(): Promise<Embedded> {
  const require = await nodeRequire();
  if (require === undefined) {
    throw new UnsupportedError(
      "duckdb() can start a database by itself only on Node: in a browser, it cannot know where your site serves DuckDB's worker and .wasm files.",
      "Instantiate an AsyncDuckDB, and call duckdb(await database.connect()).",
    );
  }
  const bundle = loadBundle(require);
  if (bundle === undefined)
    throw new UnsupportedError(`${PACKAGE} is not installed.`, `Run npm install ${PACKAGE}`);
  const build = (name: string): object => ({
    mainModule: require.resolve(`${PACKAGE}/dist/duckdb-${name}.wasm`),
  });
  const builds = { mvp: build("mvp"), eh: build("eh") };
  const database = await bundle.createDuckDB(builds, new bundle.VoidLogger(), bundle.NODE_RUNTIME);
  await database.instantiate();
  database.open({});
  const connection = database.connect();
  connection.query(OFFLINE);
  return {
    connection,
    close() {
      connection.close();
      database.reset();
    },
  };
}
