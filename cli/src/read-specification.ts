import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseTopic, type Topic } from "@isoframe/reports/specification";
import { packageRoot } from "./package-root.ts";

/** The topics of the specification that ships with this copy of isoframe, in order of file name. */
export function readSpecification(): Topic[] {
  const directory = join(packageRoot, "standard/spec");
  return readdirSync(directory)
    .filter((file) => file.endsWith(".md") && file !== "README.md")
    .sort()
    .map((file) => parseTopic(readFileSync(join(directory, file), "utf8"), file));
}
