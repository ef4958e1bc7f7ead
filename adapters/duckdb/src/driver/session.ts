/** One backend's use of a connection: a queue of work, and a bounded set of temporary tables. */
import type { TableData } from "@isoframe/standard/data/column-data";
import { ValueError } from "@isoframe/standard/errors";
import type { ArrowCopy } from "@isoframe/standard/interchange/arrow-js-copy";
import type { ArrowTable } from "@isoframe/standard/interchange/arrow-shapes";
import type { Query } from "../sql/query.ts";
import { type BatchedTable, copyOf } from "./arrow-copies.ts";
import type { DuckDBConnection } from "./connection.ts";
import { messageOf, translateError } from "./errors.ts";
import { encodeTable } from "./ipc.ts";
import { decodeTable, type Transfer, transferOf, transferredAs } from "./results.ts";
import { type StoredColumn, StoredTable } from "./stored-table.ts";

/** Between queries, at most this many temporary tables stay, the most recently used. */
const MAX_TABLES = 16;

export class Session {
  readonly transfer: Transfer;
  /** The copy of Arrow JS in which the connection gives its results. */
  readonly arrow: ArrowCopy;
  /** One-word names that the catalog has had a table or a view for. */
  readonly foundWords = new Set<string>();
  readonly #connection: DuckDBConnection;
  readonly #release: () => void;
  /** Random, because other backends may share the connection. */
  readonly #prefix = `isoframe_${Math.random().toString(36).slice(2, 12)}_`;
  /** The tables that exist, least recently used first. */
  readonly #resident = new Set<StoredTable>();
  #tableCount = 0;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  /** `probe` is the result of `TRANSFER_PROBE`. `release` is called last, to close what the session owns. */
  constructor(connection: DuckDBConnection, probe: BatchedTable, release: () => void) {
    this.#connection = connection;
    this.transfer = transferOf(probe);
    this.arrow = copyOf(probe);
    this.#release = release;
  }

  /** A table that does not exist until a query reads it. */
  table(columns: readonly StoredColumn[], contents: TableData | Query): StoredTable {
    return new StoredTable(`${this.#prefix}${++this.#tableCount}`, columns, contents);
  }

  /** Runs a statement that reads none of the session's tables. Errors are DuckDB's own. */
  ask(sql: string): Promise<ArrowTable> {
    return this.#enqueue(() => this.#send(sql));
  }

  run(query: Query): Promise<ArrowTable> {
    return this.#withTables(() => this.#run(query, query.sql));
  }

  /** Creates the table now. */
  fill(table: StoredTable): Promise<void> {
    return this.#withTables(() => this.#require(table));
  }

  /** Lets the work that has been asked for finish, and refuses any more. */
  close(): Promise<void> {
    return (this.#closing ??= this.#enqueue(async () => {
      try {
        await this.#drop([...this.#resident]);
      } finally {
        this.#release();
      }
    }));
  }

  #enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#closing !== undefined) {
      const remedy = "Collect its frames before close(), or start another with duckdb().";
      return Promise.reject(new ValueError("this DuckDB backend has been closed.", remedy));
    }
    const result = this.#queue.then(work);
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
        await this.#forgetMissing();
        return await work();
      } finally {
        // Within a transaction that has failed nothing can be dropped, and the next query tries again.
        await this.#evict().catch(() => undefined);
      }
    });
  }

  async #send(sql: string): Promise<ArrowTable> {
    return (await this.#connection.query(sql)) as ArrowTable;
  }

  async #run({ sources, hazards }: Query, statement: string): Promise<ArrowTable> {
    for (const source of sources) if (source instanceof StoredTable) await this.#require(source);
    try {
      return await this.#send(statement);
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
    if ("sql" in contents) {
      await this.#run(contents, `CREATE TEMP TABLE ${name} AS ${contents.sql}`);
      table.contents = undefined;
      return;
    }
    const bytes = contents.length === 0 ? undefined : encodeTable(contents);
    // The insertion could create the table, but only among the user's own, not as a temporary one.
    const definitions = columns.map(({ id, type }) => `${id} ${type}`);
    await this.#send(`CREATE TEMP TABLE ${name} (${definitions.join(", ")})`);
    try {
      if (bytes) await this.#connection.insertArrowFromIPCStream(bytes, { name, create: false });
    } catch (error) {
      await this.#drop([table]);
      throw translateError(error, []);
    }
  }

  async #forgetMissing(): Promise<void> {
    const found = await this.#send("SELECT table_name FROM duckdb_tables() WHERE temporary");
    const [names] = decodeTable(found, [{ name: "name", dtype: "string" }]).columns;
    for (const table of this.#resident)
      if (!(names!.values as string[]).includes(table.name)) this.#resident.delete(table);
  }

  /** A table that has the only copy of its rows is read out first, so that it can be made again. */
  async #evict(): Promise<void> {
    if (this.#resident.size <= MAX_TABLES) return;
    await this.#forgetMissing();
    const leaving = [...this.#resident].filter((table) => table.canLeave).slice(0, -MAX_TABLES);
    for (const table of leaving.filter(({ contents }) => contents === undefined)) {
      const outputs = table.columns.map(({ id, field }, at) => {
        const sql = field.dtype === "string" ? `CAST(${id} AS VARCHAR)` : id;
        return `${transferredAs(sql, field.dtype, this.transfer)} AS c${at}`;
      });
      const rows = await this.#send(`SELECT ${outputs.join(", ")} FROM (${table.query()})`);
      const fields = table.columns.map(({ field }) => field);
      table.contents = decodeTable(rows, fields);
    }
    await this.#drop(leaving);
  }

  async #drop(tables: readonly StoredTable[]): Promise<void> {
    if (tables.length === 0) return;
    await this.#send(tables.map(({ name }) => `DROP TABLE IF EXISTS temp.main.${name}`).join("; "));
    for (const table of tables) this.#resident.delete(table);
  }
}
