/** Reads the settings of a user's connection, which may change between any two queries. */
import { UnsupportedError } from "@isoframe/standard/basics/errors";
import { type Setting, SETTINGS } from "../dialect/settings.ts";
import { quoted } from "../dialect/syntax.ts";
import type { Send } from "./transactions.ts";

/** Refuses a query that one of `needed` would make wrong. Tells whether scans keep their order. */
export async function checkSettings(
  send: Send,
  needed: readonly Setting[],
): Promise<{ keepsScanOrder: boolean }> {
  const items = ["preserve_insertion_order", ...needed].map(
    (name, at) => `CAST(current_setting('${name}') AS VARCHAR) AS c${at}`,
  );
  const found = await send(`SELECT ${items.join(", ")}`);
  const [order, ...values] = items.map((_, at) => String(found.getChildAt(at)!.get(0)));
  needed.forEach((name, at) => {
    const { harmless, harm } = SETTINGS[name];
    if ((harmless as readonly string[]).includes(values[at]!.toLowerCase())) return;
    throw new UnsupportedError(
      `this connection has ${name} = ${quoted(values[at]!)}, which ${harm}.`,
      `Give duckdb() a connection of its own, and run SET SESSION ${name} = ${quoted(harmless[0])} on it.`,
    );
  });
  return { keepsScanOrder: order === "true" };
}
