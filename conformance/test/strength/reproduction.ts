/** Runs a printed reproduction as a module of its own, with nothing in scope but what it is promised. */
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import * as isoframe from "@isoframe/standard";

/** What broken code throws, in a reproduction or in a wrong backend. No fault is meant to. */
export const ACCIDENT = /^(Reference|Syntax|Type|Range)?Error\b/;

/** A frame shows its rows, which `inspect` would round and cut short. */
function contentOf(result) {
  if (result?.toColumns) return [result.schema, result.toColumns({ exact: true })];
  return result?.toValues ? result.toValues({ exact: true }) : result;
}

/** Gives a function that says, as text, what the last statement comes to on a backend. */
export async function loadReproduction(code) {
  const statements = code.split("\n");
  const source = [
    `import { ${Object.keys(isoframe).join(", ")} } from "isoframe";`,
    "export default async (backend) => {",
    ...statements.with(-1, `return ${statements.at(-1)}`),
    "};",
  ];
  const directory = await mkdtemp(join(tmpdir(), "isoframe-reproduction-"));
  try {
    await writeFile(join(directory, "reproduction.js"), source.join("\n"));
    const { default: run } = await import(join(directory, "reproduction.js"));
    const whole = { depth: null, maxArrayLength: null, maxStringLength: null };
    return (backend) => run(backend).then((result) => inspect(contentOf(result), whole), String);
  } finally {
    await rm(directory, { recursive: true });
  }
}
