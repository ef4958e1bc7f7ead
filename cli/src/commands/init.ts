import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, writeAtomically } from "@isoframe/conformance/runner/node/files";
import { EXPECTATIONS_HEADER } from "@isoframe/conformance/runner/update-expectations";
import { InputError } from "@isoframe/reports/input-error";
import {
  BACKEND,
  BACKEND_FILE,
  EXPECTATIONS_FILE,
  TEST_COMMAND,
  WORKFLOW,
  WORKFLOW_FILE,
} from "../templates.ts";

export function run(directory: string | undefined): number {
  const files = new Map(
    Object.entries({
      [BACKEND_FILE]: BACKEND,
      [EXPECTATIONS_FILE]: EXPECTATIONS_HEADER,
      [WORKFLOW_FILE]: WORKFLOW,
    }).map(([file, text]) => [join(directory ?? ".", file), text]),
  );
  const paths = [...files.keys()];
  const existing = paths.filter(existsSync);
  if (existing.length > 0)
    throw new InputError(
      `Nothing was written, as this would replace ${existing.join(", ")}. Give another directory.`,
    );
  paths.forEach(checkWritable);
  for (const [path, text] of files) writeAtomically(path, text);

  const where = directory === undefined ? "" : ` in ${directory}`;
  process.stdout.write(
    `${paths.map((path) => `Wrote ${path}\n`).join("")}\nNow run${where}:\n  ${TEST_COMMAND}\n`,
  );
  return 0;
}
