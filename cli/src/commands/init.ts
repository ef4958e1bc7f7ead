import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkWritable, writeAtomically } from "@isoframe/conformance/runner/node/files";
import { EXPECTATIONS_HEADER } from "@isoframe/conformance/runner/update-expectations";
import { InputError } from "@isoframe/reports/input-error";
import packageJson from "../../../package.json" with { type: "json" };
import { ancestorsOf, manifestIn } from "../package-root.ts";
import {
  BACKEND,
  BACKEND_FILE,
  EXPECTATIONS_FILE,
  TEST_COMMAND,
  WORKFLOW,
  WORKFLOW_FILE,
} from "../templates.ts";

const REMEDY = `  isoframe is not on the npm registry. Copy its tarball into the project, commit it, and run:
  npm install --save-dev ./isoframe-${packageJson.version}.tgz`;

/** The workflow has only what `npm ci` can install from a checkout of the project. */
function adviceOnDependency(directory: string): string | undefined {
  for (const each of ancestorsOf(directory)) {
    const { dependencies, devDependencies } = manifestIn(each) ?? {};
    const { isoframe: source } = Object.assign({}, dependencies, devDependencies) as {
      isoframe?: string;
    };
    if (source === undefined) continue;
    if (!/^file:(\.\.|[/~]|[a-z]:)/i.test(source)) return undefined;
    return `The workflow will not find ${source}, which lies outside the project.\n${REMEDY}`;
  }
  return `The workflow needs isoframe among the project's dependencies.\n${REMEDY}`;
}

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
  const advice = adviceOnDependency(resolve(directory ?? "."));
  if (advice !== undefined) process.stderr.write(`\n${advice}\n`);
  return 0;
}
