/** One backend's use of a connection: a queue of work, and a bounded set of temporary tables. */
import type { Query } from "@isoframe/sql/query";
import { column } from "@isoframe/sql/tree/build";
import type { TableData } from "@isoframe/standard/data/column-data";
import { LimitError, ValueError } from "@isoframe/standard/basics/errors";
import type { ArrowCopy } from "@isoframe/standard/interchange/tables/arrow-js-copy";
import type { ArrowTable } from "@isoframe/standard/interchange/arrow/shapes";
import { MAX_TABLES } from "../choices.ts";
import type { DuckDBQuery } from "../dialect/relation.ts";
import { MAX_JOINED_ROWS } from "../dialect/steps/row-limits.ts";
import { cast, identifier, print, ROW_ID } from "../dialect/syntax.ts";
import { type BatchedTable, copyOf } from "./arrow-copies.ts";
import type { DuckDBConnection } from "./connection.ts";
import { checkSettings } from "./connection-settings.ts";
import { isRowLimit, messageOf, translateError } from "./errors.ts";
import { encodeTable } from "./ipc.ts";
import { decodeTable, type Transfer, transferOf, transferredAs, valuesOf } from "./results.ts";
import { type StoredColumn, StoredTable } from "./stored-table.ts";
import { isInTransaction, type Send, withLossTold } from "./transactions.ts";

/**
 * DuckDB-Wasm streams the result of a text's last statement, and takes an error after the first
 * megabyte for the end of the rows. An earlier statement runs in full, and its result is the one given.
 */
const unstreamed = (statement: string): string => `${statement};\nSELECT 1`;

function checkJoinSize(result: ArrowTable): void {
  const rows = valuesOf(result)[0]![0] as number;
  if (rows <= MAX_JOINED_ROWS) return;
  throw new LimitError(
    `this join would have ${rows} rows, and the limit on DuckDB is ${MAX_JOINED_ROWS}.`,
    "Filter its inputs first, or join on keys that repeat less.",
  );
}

export class Session {
  readonly transfer: Transfer;
  /** The copy of Arrow JS in which the connection gives its results. */
  readonly arrow: ArrowCopy;
  /** One-word names that the catalog has had a table or a view for. */
  readonly foundWords = new Set<string>();
  readonly #connection: DuckDBConnection;
  readonly #release: (() => void) | undefined;
  readonly #send: Send = async (sql) => (await this.#connection.query(sql)) as ArrowTable;
  /** Random, because other backends may share the connection. */
  readonly #prefix = `isoframe_${Math.random().toString(36).slice(2, 12)}_`;
  /** The tables that exist, least recently used first. */
  readonly #resident = new Set<StoredTable>();
  #tableCount = 0;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  /**
   * `probe` is the result of `TRANSFER_PROBE`. `release` closes a connection that is the session's
   * own. Without it, the user may change a setting or begin a transaction between any two queries.
   */
  constructor(connection: DuckDBConnection, probe: BatchedTable, release?: () => void) {
    this.#connection = connection;
    this.transfer = transferOf(probe);
    this.arrow = copyOf(probe);
    this.#release = release;
  }

  /** A table that does not exist until a query reads it. */
  table(columns: readonly StoredColumn[], contents: TableData | DuckDBQuery): StoredTable {
    return new StoredTable(`${this.#prefix}${++this.#tableCount}`, columns, contents);
  }

  /** Runs a statement that reads none of the session's tables. Errors are DuckDB's own. */
  ask(sql: string): Promise<ArrowTable> {
    return this.#enqueue(() => this.#send(sql));
  }

  run(query: DuckDBQuery): Promise<ArrowTable> {
    return this.#withTables(() => this.#run(query));
  }

  /** Creates the table now. */
  fill(table: StoredTable): Promise<void> {
    return this.#withTables(() => this.#require(table));
  }

  /** Lets the work that has been asked for finish, and refuses any more. */
  close(): Promise<void> {
    return (this.#closing ??= this.#enqueue(async () => {
      try {
        if (this.#resident.size > 0) await this.#reconcile();
        await this.#drop([...this.#resident].map(({ name }) => name));
      } finally {
        this.#release?.();
      }
    }));
  }

  get #isShared(): boolean {
    return this.#release === undefined;
  }

  async #isInTransaction(): Promise<boolean> {
    return this.#isShared && (await isInTransaction(this.#send));
  }

  #enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#closing !== undefined) {
      const remedy = "Collect its frames before close(), or start another with duckdb().";
      return Promise.reject(new ValueError("this DuckDB backend has been closed.", remedy));
    }
    const result = this.#queue.then(work).catch(async (error: unknown) => {
      throw this.#isShared ? await withLossTold(error, this.#send) : error;
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #withTables<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#enqueue(async () => {
      try {
        return await work();
      } catch (error) {
        // A ROLLBACK on the user's connection takes with it the tables made in its transaction.
        const message = messageOf(error);
        if (!message.startsWith("Catalog Error") || !message.includes(this.#prefix)) throw error;
        await this.#reconcile();
        return await work();
      } finally {
        // Within a transaction that has failed nothing can be dropped, and the next query tries again.
        await this.#evict().catch(() => undefined);
      }
    });
  }

  /** `start` is what the statement has before the query. */
  async #run(query: DuckDBQuery, start = ""): Promise<ArrowTable> {
    const { sources, hazards, settings, joinSizes } = query;
    const { keepsScanOrder } = this.#isShared
      ? await checkSettings(this.#send, settings)
      : { keepsScanOrder: true };
    for (const source of sources) if (source instanceof StoredTable) await this.#require(source);
    const attempt = ({ write }: Query, before: string, stopsEarly: boolean): Promise<ArrowTable> =>
      this.#send(unstreamed(before + write({ keepsScanOrder, stopsEarly })));
    try {
      // Stopping early is an error, which would end the user's transaction.
      if (joinSizes.length > 0 && !(await this.#isInTransaction())) {
        try {
          return await attempt(query, start, true);
        } catch (error) {
          if (!isRowLimit(error)) throw error;
        }
        for (const size of joinSizes) checkJoinSize(await attempt(size(), "", false));
      }
      return await attempt(query, start, false);
    } catch (error) {
      throw translateError(error, hazards);
    }
  }

  async #require(table: StoredTable): Promise<void> {
    if (!this.#resident.delete(table)) await this.#create(table);
    this.#resident.add(table);
  }

  async #create(table: StoredTable): Promise<void> {
    const { name, columns, contents } = table;
    if (contents === undefined) {
      throw new ValueError(
        "the temporary table of a persisted frame is gone, as after a ROLLBACK on its connection.",
        "Build the frame again, or use collect(), whose result is kept outside the database.",
      );
    }
    // A ROLLBACK brings back a table that was dropped in its transaction.
    const create = `CREATE OR REPLACE TEMP TABLE ${name}`;
    if ("write" in contents) {
      await this.#run(contents, `${create} AS `);
      table.contents = undefined;
      // A ROLLBACK would take the only copy of these rows.
      if (table.canLeave && (await this.#isInTransaction())) await this.#readOut(table);
      return;
    }
    const bytes = contents.length === 0 ? undefined : encodeTable(contents);
    // The insertion could create the table, but only among the user's own, not as a temporary one.
    const definitions = columns.map(({ id, type }) => `${identifier(id)} ${type}`);
    await this.#send(`${create} (${definitions.join(", ")})`);
    try {
      if (bytes) await this.#connection.insertArrowFromIPCStream(bytes, { name, create: false });
    } catch (error) {
      await this.#drop([name]).catch(() => undefined);
      throw translateError(error, []);
    }
  }

  /** After a ROLLBACK: forgets the tables that it has taken, and drops those that it has brought back. */
  async #reconcile(): Promise<void> {
    const [found] = valuesOf(
      await this.#send(
        `SELECT table_name FROM duckdb_tables() WHERE temporary AND starts_with(table_name, '${this.#prefix}')`,
      ),
    );
    const strays = new Set(found as string[]);
    for (const table of this.#resident)
      if (!strays.delete(table.name)) this.#resident.delete(table);
    await this.#drop([...strays]);
  }

  /** Keeps the table's rows outside the database, so that it can be made again. */
  async #readOut(table: StoredTable): Promise<void> {
    const outputs = table.columns.map(({ id, field }, at) => {
      const value = field.dtype === "string" ? cast(column(id), "string") : column(id);
      return `${print(transferredAs(value, field.dtype, this.transfer))} AS c${at}`;
    });
    const rows = await this.#send(
      unstreamed(
        `SELECT ${outputs.join(", ")} FROM temp.main.${table.name} ORDER BY ${print(ROW_ID)}`,
      ),
    );
    const fields = table.columns.map(({ field }) => field);
    table.contents = decodeTable(rows, fields);
  }

  async #evict(): Promise<void> {
    if (this.#resident.size <= MAX_TABLES) return;
    await this.#reconcile();
    const leaving = [...this.#resident].filter((table) => table.canLeave).slice(0, -MAX_TABLES);
    for (const table of leaving) if (table.contents === undefined) await this.#readOut(table);
    await this.#drop(leaving.map(({ name }) => name));
    for (const table of leaving) this.#resident.delete(table);
  }

  async #drop(names: readonly string[]): Promise<void> {
    if (names.length === 0) return;
    await this.#send(names.map((name) => `DROP TABLE IF EXISTS temp.main.${name}`).join("; "));
  }
}
