import { referenceEngine } from "@isoframe/reference/engine";
import { checkString } from "@isoframe/standard/basics/arguments";
import type { DataFrame } from "@isoframe/standard/api/classes/dataframe";
import { checkArguments, checkMethods } from "@isoframe/standard/basics/signature";
import type { Schema } from "@isoframe/standard/api/classes/types";
import type { Backend } from "@isoframe/standard/api/classes/backend";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { asShipped } from "@isoframe/standard/backend/shipped";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import { show, UnsupportedError, ValueError } from "@isoframe/standard/basics/errors";
import type { BatchedTable } from "./driver/arrow-copies.ts";
import { type Described, describeQuery, describeTable } from "./driver/catalog.ts";
import { type DuckDBConnection, isConnection } from "./driver/connection.ts";
import { type Embedded, packageVersion, startEmbedded } from "./driver/embedded.ts";
import { withAbsolutePaths } from "./driver/relative-paths.ts";
import { TRANSFER_PROBE } from "./driver/results.ts";
import { Session } from "./driver/session.ts";
import { duckdbEngine } from "./engine.ts";
import { OLDEST_DUCKDB, SUPPORTED } from "./supported.ts";

/** `close` is left out: it serves as a handler of promises, signals and events, whatever they pass. */
const EXTRAS = ["async mappable table(name)", "async mappable sql(query)"];

/** The Arrow table that a DuckDB query gives, of any version of Arrow JS, or one of Flechette. */
export interface DuckDBResult {
  readonly schema: object;
  readonly numRows: number;
}

/** A backend that compiles each plan to SQL, and runs it on one DuckDB-Wasm connection. */
export interface DuckDBBackend extends Backend<DuckDBResult> {
  /**
   * A frame on a table or view, named as `"name"` or `"schema.name"`. Nothing is copied: each
   * execution reads the rows that it has then. `S` is taken on trust.
   */
  table<S extends Schema = Schema>(name: string): Promise<DataFrame<S>>;
  /** A frame on one query, which runs as part of each execution. Its ORDER BY is kept. */
  sql<S extends Schema = Schema>(query: string): Promise<DataFrame<S>>;
  /**
   * Drops the backend's temporary tables, and closes the database if `duckdb()` started it. A
   * connection that was passed in stays open. Collected frames can still be read.
   */
  close(): Promise<void>;
}

/** A connection may come from another copy of the package than the one that can be found here. */
function requireDuckDB(version: string): void {
  const { library, oldest, advised } = SUPPORTED;
  try {
    requireVersion(version, { library, advised, oldest: OLDEST_DUCKDB });
  } catch {
    throw new UnsupportedError(
      `isoframe needs ${library} ${oldest} or later, which has DuckDB ${OLDEST_DUCKDB}, but this connection is to DuckDB ${version}.`,
      `Run npm install ${library}@${advised}`,
    );
  }
}

/**
 * A backend on your own blocking or async connection. With none, it starts an in-memory database
 * that never uses the network, which it can do only on Node.
 *
 * @example
 * const db = await duckdb();
 * const numbers = await db.sql("SELECT * FROM range(5) AS t(n)");
 * await numbers.filter(col("n").gt(2)).collect();
 */
export async function duckdb(connection?: DuckDBConnection): Promise<DuckDBBackend> {
  checkArguments("mappable duckdb(connection?)", arguments);
  if (connection !== undefined && !isConnection(connection)) {
    throw new ValueError(
      `duckdb() takes a connection of @duckdb/duckdb-wasm, but not ${show(connection)}.`,
      "Pass await database.connect(), or nothing for a new in-memory database.",
    );
  }
  const opened: Embedded = connection
    ? { connection, close: () => undefined }
    : await startEmbedded();
  const probe = (await opened.connection.query(TRANSFER_PROBE)) as BatchedTable;
  const session = new Session(opened.connection, probe, connection ? undefined : opened.close);
  const duckdbVersion = String(probe.getChildAt(0)!.get(0));
  requireDuckDB(duckdbVersion);
  const version = (await packageVersion()) ?? `DuckDB ${duckdbVersion}`;
  const { locate } = opened;
  const describe = (query: string): Promise<Described> => describeQuery(session, query);
  const describeLocated = (query: string): Promise<Described> =>
    locate ? withAbsolutePaths(query, locate, describe) : describe(query);

  const defined = defineBackend(duckdbEngine(session, version), {
    fallback: referenceEngine,
    extras: (backend) =>
      checkMethods(
        {
          table: async <S extends Schema>(name: string) =>
            backend.fromNative<S>(
              await describeTable(session, checkString("the name for table", name)),
            ),
          sql: async <S extends Schema>(query: string) =>
            backend.fromNative<S>(await describeLocated(checkString("the query for sql", query))),
          close: () => session.close(),
        },
        EXTRAS,
      ),
  });
  return asShipped(defined);
}
