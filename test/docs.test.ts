import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { apiReference } from "../scripts/api-reference.ts";

const pagesIn = (directory) =>
  readdirSync(directory)
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(directory, name));
const MANUAL = ["README.md", ...pagesIn("docs")];
const SCRATCH = resolve("out/docs-test");

/**
 * Every block is type-checked, and run unless it is marked `ts no-run`. In one that runs, a
 * statement of one line that ends in `// => value` must give that value.
 */
const blocks = MANUAL.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts( no-run)?\n([^]*?)^```/gm)].map(
    ([, noRun, code], at) => ({
      name: `${page}, block ${at + 1}`,
      file: join(SCRATCH, `${page.replace(/\W/g, "-")}-${at + 1}.ts`),
      runs: noRun === undefined,
      code: `${code.replace(/^(.*); \/\/ => (.*)$/gm, "expect($1).toEqual($2);")}\nimport { expect } from "vitest";\n`,
    }),
  ),
);

mkdirSync(SCRATCH, { recursive: true });
for (const { file, code } of blocks) writeFileSync(file, code);
// What the pages call the reader's own backend.
writeFileSync(
  join(SCRATCH, "backend.ts"),
  'export { reference as default } from "isoframe/reference";',
);
afterAll(() => rmSync(SCRATCH, { recursive: true }));

it("the code in the manual, and the examples, compile", () => {
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    process.cwd(),
  );
  const files = [
    ...blocks.map(({ file }) => file),
    ...fileNames.filter((file) => file.includes("/examples/")),
  ];
  const program = ts.createProgram(files, options);
  const errors = files.flatMap((file) =>
    [
      ...program.getSyntacticDiagnostics(program.getSourceFile(file)),
      ...program.getSemanticDiagnostics(program.getSourceFile(file)),
    ].map(({ messageText }) => `${file}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`),
  );
  expect(errors).toEqual([]);
});

it.each(blocks.filter(({ runs }) => runs))("$name runs", async ({ file }) => {
  await expect(import(file)).resolves.toBeDefined();
});

it.each([...MANUAL, ...pagesIn("standard/spec")])("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const prose = readFileSync(page, "utf8").replace(/```[^]*?```|`[^`\n]*`/g, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const target = path === "" ? page : join(dirname(page), path);
      return !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it("the API reference is current, and nothing in it lacks a doc comment", async () => {
  const { page, undocumented } = await apiReference();
  expect(undocumented).toEqual([]);
  expect(readFileSync("docs/api.md", "utf8"), "run npm run docs").toBe(page);
});
