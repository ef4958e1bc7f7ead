/**
 * Relative paths in a query on the embedded database. That database is closed to the outside but for
 * the files under "/", and DuckDB compares a path with that as it is written.
 */
import { ValueError } from "@isoframe/standard/basics/errors";
import { quoted } from "../dialect/syntax.ts";
import { messageOf } from "./errors.ts";
import { type Mention, mentionsOf } from "./user-sql.ts";

/** Makes a path or a glob absolute, from the working directory as it is now. */
export type Locate = (path: string) => string;

const REFUSED = /^Permission Error: Cannot access (?:file|directory) "(.*)" - file system/s;
const ADDRESS = /^[a-z][\w+.-]+:\/\//i;

interface Replacement extends Mention {
  readonly sql: string;
  /** Whether the same text stands elsewhere in the query, so that this one may be no path. */
  readonly isDoubtful: boolean;
}

function rewritten(query: string, replacements: readonly Replacement[]): string {
  return [...replacements]
    .sort((a, b) => b.start - a.start)
    .reduce((sofar, { start, end, sql }) => sofar.slice(0, start) + sql + sofar.slice(end), query);
}

function refusedPath(error: unknown): string | undefined {
  return REFUSED.exec(messageOf((error as Error).cause ?? error))?.[1];
}

function replacementsFor(query: string, path: string, locate: Locate): Replacement[] {
  const mentions = mentionsOf(query, path);
  const sql = quoted(locate(path));
  return mentions.map((mention) => ({ ...mention, sql, isDoubtful: mentions.length > 1 }));
}

/** Describes the query with its relative paths made absolute. DuckDB says which texts are paths. */
export async function withAbsolutePaths<Description>(
  query: string,
  locate: Locate,
  describe: (query: string) => Promise<Description>,
): Promise<Description> {
  const located = new Set<string>();
  let replacements: Replacement[] = [];
  let description: Description | undefined;
  while (description === undefined) {
    try {
      description = await describe(rewritten(query, replacements));
    } catch (cause) {
      const path = refusedPath(cause);
      if (path === undefined || path.startsWith("/")) throw cause;
      if (ADDRESS.test(path)) {
        throw new ValueError(
          `the database that duckdb() starts never uses the network, so it cannot read ${path}.`,
          "Download the file first, and give its path.",
          { cause },
        );
      }
      const more = located.has(path) ? [] : replacementsFor(query, path, locate);
      if (more.length === 0) {
        throw new ValueError(
          `the query computes the relative path ${path}, which the database that duckdb() starts cannot follow.`,
          "Write the path as one string, or make it absolute.",
          { cause },
        );
      }
      located.add(path);
      replacements.push(...more);
    }
  }
  for (const doubtful of replacements.filter(({ isDoubtful }) => isDoubtful)) {
    const others = replacements.filter((one) => one !== doubtful);
    const without: Description | undefined = await describe(rewritten(query, others)).catch(
      () => undefined,
    );
    if (without !== undefined) [description, replacements] = [without, others];
  }
  return description;
}
