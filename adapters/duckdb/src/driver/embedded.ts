/** Starts a database within a Node process. Nothing here is visible to a bundler. */
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import { UnsupportedError } from "@isoframe/standard/basics/errors";
import { quoted } from "../dialect/syntax.ts";
import { SUPPORTED } from "../supported.ts";
import type { DuckDBConnection } from "./connection.ts";
import { nodeRequire } from "./node-require.ts";
import type { Locate } from "./relative-paths.ts";

const PACKAGE = SUPPORTED.library;

/**
 * DuckDB fetches an extension when a query needs one, some even with autoloading off, and waits for
 * ever if it cannot. Only closing external access stops that. Local files stay open by absolute path.
 */
const offline = (directories: readonly string[]): string => `
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  SET allowed_directories = [${directories.map(quoted).join(", ")}];
  SET enable_external_access = false`;

interface Database {
  instantiate(): Promise<unknown>;
  open(config: object): void;
  connect(): DuckDBConnection & { close(): void };
  dropFiles(): void;
  reset(): void;
}

interface BlockingBundle {
  createDuckDB(bundles: object, logger: object, runtime: object): Promise<Database>;
  readonly VoidLogger: new () => object;
  readonly NODE_RUNTIME: object;
  readonly PACKAGE_VERSION: string;
}

interface Paths {
  readonly parse: (path: string) => { readonly root: string };
  readonly posix: { join(...parts: string[]): string };
  readonly sep: string;
}

export interface Embedded {
  readonly connection: DuckDBConnection;
  readonly close: () => void;
  readonly locate?: Locate;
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

/**
 * DuckDB-Wasm remembers each file that it has read. It would miss what is added to one later, and
 * a glob would match it in folders that the glob does not name.
 */
function forgettingFiles(database: Database, connection: DuckDBConnection): DuckDBConnection {
  return {
    query(sql) {
      try {
        return connection.query(sql);
      } finally {
        database.dropFiles();
      }
    },
    insertArrowFromIPCStream: (bytes, options) =>
      connection.insertArrowFromIPCStream(bytes, options),
  };
}

/** Every path is taken for a glob, so the folder's name is escaped. On Windows, a path from "/" is on the current drive. */
function locator({ parse, posix, sep }: Paths): Locate {
  return (path) => {
    const folder = process.cwd();
    const names = folder.slice(parse(folder).root.length).split(sep);
    const literal = (name: string): string => name.replace(/[*?[\](){}!+@|]/g, "\\$&");
    return posix.join("/", ...names.map(literal), path);
  };
}

/** DuckDB 1.5 turns "/" into "//", under which no file lies, so the folders in it are named too. */
function rootDirectories(require: NodeJS.Require): string[] {
  const { readdirSync } = require("node:fs") as { readdirSync: (path: string) => string[] };
  try {
    return ["/", ...readdirSync("/").map((name) => `/${name}`)];
  } catch {
    return ["/"];
  }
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
  if (bundle === undefined) {
    throw new UnsupportedError(
      `${PACKAGE} is not installed.`,
      `Run npm install ${PACKAGE}@${SUPPORTED.advised}`,
    );
  }
  requireVersion(bundle.PACKAGE_VERSION, SUPPORTED);
  const build = (name: string): object => ({
    mainModule: require.resolve(`${PACKAGE}/dist/duckdb-${name}.wasm`),
  });
  const builds = { mvp: build("mvp"), eh: build("eh") };
  const database = await bundle.createDuckDB(builds, new bundle.VoidLogger(), bundle.NODE_RUNTIME);
  await database.instantiate();
  database.open({});
  const connection = database.connect();
  connection.query(offline(rootDirectories(require)));
  return {
    connection: forgettingFiles(database, connection),
    locate: locator(require("node:path") as Paths),
    close() {
      connection.close();
      database.reset();
    },
  };
}
