import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile(here("../tsconfig.json"), ts.sys.readFile).config,
  ts.sys,
  here(".."),
);

/** The errors in one file, and how many types the compiler had to instantiate to find them. */
function check(path, text) {
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => (name === path && text !== undefined ? text : readFile(name));
  host.fileExists = (name) => name === path || fileExists(name);
  const program = ts.createProgram([path], options, host);
  const errors = program
    .getSemanticDiagnostics(program.getSourceFile(path))
    .map(
      ({ file, start, messageText }) =>
        `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  return { errors, instantiations: program.getInstantiationCount() };
}

it("carries the schema through the types, and refuses wrong names and dtypes", () => {
  expect(check(here("types.test-d.ts")).errors).toEqual([]);
});

it("checks a chain on 200 columns with little work, which grows more slowly than the square of its length", () => {
  const columns = Array.from({ length: 200 }, (_, at) => `c${at}: [${at % 2 ? '"a"' : "1"}]`);
  const step = (at) =>
    [
      `.assign({ n${at}: (c) => c.c0.add(c.c2).mul(2) })`,
      `.filter((c) => c.n${at - 1}.gt(0).and(c.c1.eq("a")))`,
      `.rename({ c${at + 10}: "r${at}" })`,
      `.drop("c${at + 100}")`,
      `.join(backend.fromColumns({ c0: [1], j${at}: [true] }), { on: "c0" })`,
    ][at % 5];
  const chain = (length) =>
    check(
      here("wide.ts"),
      `import type { Backend } from "../src/index.ts";
      declare const backend: Backend;
      const frame = backend.fromColumns({ ${columns.join(", ")} })${Array.from({ length }, (_, at) => step(at)).join("\n")};
      export const joined: "bool" = frame.schema.j4;
      // @ts-expect-error it was dropped
      frame.col("c103");`,
    );
  const [short, long] = [chain(15), chain(30)];
  expect(long.errors).toEqual([]);
  expect(long.instantiations).toBeLessThan(3 * short.instantiations);
  expect(long.instantiations).toBeLessThan(500_000);
});
