import { readdirSync, readFileSync } from "node:fs";
import { parseTopic } from "@isoframe/reports/specification";
import * as isoframe from "@isoframe/standard";

const directory = new URL("../../standard/spec/", import.meta.url);
const PAGES_WITHOUT_CLAUSES = ["README.md"];

export const index = readFileSync(new URL("README.md", directory), "utf8");
export const files = readdirSync(directory).filter((file) => !PAGES_WITHOUT_CLAUSES.includes(file));
export const topics = files.map((file) =>
  parseTopic(readFileSync(new URL(file, directory), "utf8"), file),
);
export const clauses = topics.flatMap((topic) => topic.clauses);

/** Runs statements as a reader would: with `backend` and the exports of isoframe in scope. */
export function runCode(code: string, scope: Record<string, unknown>): Promise<unknown> {
  const all = { ...isoframe, ...scope };
  const run = new Function(
    ...Object.keys(all),
    `"use strict"; return (async () => {\n${code}\n})();`,
  );
  return run(...Object.values(all));
}
