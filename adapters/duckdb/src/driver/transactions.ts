/** A user's connection may be within a transaction, which the backend's statements then join. */
import { ValueError } from "@isoframe/standard/basics/errors";
import type { ArrowTable } from "@isoframe/standard/interchange/arrow/shapes";
import { messageOf } from "./errors.ts";

/** Runs a statement on the connection at once. Errors are DuckDB's own. */
export type Send = (sql: string) => Promise<ArrowTable>;

const LOST =
  "The transaction on this connection is lost: DuckDB has aborted it, and a COMMIT would store nothing. Run ROLLBACK, and then its statements again.";

const isAbort = (error: unknown): boolean =>
  messageOf(error).startsWith("TransactionContext Error: Current transaction is aborted");

/** Outside a transaction, each statement has one of its own. */
export async function isInTransaction(send: Send): Promise<boolean> {
  const id = async (): Promise<unknown> =>
    (await send("SELECT CAST(txid_current() AS VARCHAR)")).getChildAt(0)!.get(0);
  return (await id()) === (await id());
}

/** The error of a statement, which also says so if the user's transaction has gone with it. */
export async function withLossTold(error: unknown, send: Send): Promise<unknown> {
  if (isAbort(error))
    return new ValueError("an earlier statement has failed.", LOST, { cause: error });
  const isLost = await send("SELECT 1").then(() => false, isAbort);
  if (!isLost) return error;
  if (!(error instanceof Error) || error.name === "Error")
    return new ValueError(`DuckDB says: ${messageOf(error)}`, LOST, { cause: error });
  const { message, stack } = error;
  error.message = `${message}\n  ${LOST}`;
  error.stack = stack?.replace(message, () => error.message);
  return error;
}
