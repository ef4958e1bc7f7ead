import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { ESLint, type Linter } from "eslint";
import tseslint from "typescript-eslint";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import imports from "../scripts/lint/plugin.js";

let project: string;
beforeEach(() => void (project = mkdtempSync(join(tmpdir(), "import-rules-"))));
afterEach(() => rmSync(project, { recursive: true }));

/** Writes the files into a workspace's `src`, and gives each problem as "file:line message". */
async function problems(
  rules: Linter.RulesRecord,
  files: Record<string, string>,
): Promise<string[]> {
  const root = join(project, "workspace/src");
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const languageOptions = { parser: tseslint.parser };
  const overrideConfig = { files: ["**/*.ts"], languageOptions, plugins: { imports }, rules };
  const eslint = new ESLint({ cwd: project, overrideConfigFile: true, overrideConfig });
  return (await eslint.lintFiles(root))
    .flatMap(({ filePath, messages }) =>
      messages.map(({ line, message }) => `${relative(root, filePath)}:${line} ${message}`),
    )
    .sort();
}

const places = (found: string[]): string[] => found.map((problem) => problem.split(" ")[0]!);

const FORMS = [
  'import { value } from "PATH.ts";',
  'import "PATH.ts";',
  'import "PATH.js";',
  'import "PATH";',
  'import type { Type } from "PATH.ts";',
  'export * from "PATH.ts";',
  'export type { Type } from "PATH.ts";',
  'export const load = () => import("PATH.ts");',
  'export type Type = import("PATH.ts").Type;',
];

describe("the rule against circles", () => {
  const rules: Linter.RulesRecord = { "imports/no-circles": "error" };

  test.each(FORMS)("fails on a circle that is closed by %s", async (form) => {
    const files = { "a.ts": 'import "./b.ts";', "b.ts": `\n${form.replace("PATH", "./a")}` };
    expect(places(await problems(rules, files))).toEqual(["a.ts:1", "b.ts:2"]);
  });

  test("names each import of a circle, and none that only leads into it", async () => {
    const found = await problems(rules, {
      "a.ts": 'import "./b.ts";',
      "b.ts": 'import "./c.ts";',
      "c.ts": 'import "./a.ts";',
      "index.ts": 'import "./a.ts";',
    });
    expect(places(found)).toEqual(["a.ts:1", "b.ts:1", "c.ts:1"]);
    expect(found[0]).toContain("a.ts imports b.ts, b.ts imports c.ts, c.ts imports a.ts.");
  });

  test.each(["", "deep/"])("fails on folders in src/%s whose files form none", async (outer) => {
    const found = await problems(rules, {
      [`${outer}left/high.ts`]: 'import "../right/low.ts";',
      [`${outer}left/low.ts`]: "",
      [`${outer}right/high.ts`]: 'import "../left/low.ts";',
      [`${outer}right/low.ts`]: "",
    });
    expect(places(found)).toEqual([`${outer}left/high.ts:1`, `${outer}right/high.ts:1`]);
  });

  test("passes a diamond, and an import that is only text", async () => {
    const found = await problems(rules, {
      "index.ts": 'import "./left/a.ts"; import "./right/a.ts";',
      "left/a.ts": 'import "../base.ts";',
      "right/a.ts": 'import "../base.ts";',
      "base.ts": '// import "./index.ts";\nexport const script = `import "./index.ts";`;',
    });
    expect(found).toEqual([]);
  });

  test("sees a file change between two runs", async () => {
    expect(await problems(rules, { "a.ts": 'import "./b.ts";', "b.ts": "" })).toEqual([]);
    const found = await problems(rules, { "b.ts": 'import "./a.ts";' });
    expect(places(found)).toEqual(["a.ts:1", "b.ts:1"]);
  });

  test("exempts only types, and only within the folder that is named", async () => {
    const typesMayCircleIn = ["workspace/src/classes"];
    const found = await problems(
      { "imports/no-circles": ["error", { typesMayCircleIn }] },
      {
        "classes/a.ts": 'import "./b.ts";',
        "classes/b.ts": 'import type { A } from "./a.ts";',
        "classes/c.ts": 'import "./d.ts";',
        "classes/d.ts": 'import "./c.ts";',
        "classes/e.ts": 'import type { F } from "../f.ts";',
        "f.ts": 'import "./classes/a.ts";',
      },
    );
    expect(places(found)).toEqual(["classes/c.ts:1", "classes/d.ts:1", "classes/e.ts:1", "f.ts:1"]);
  });
});

describe("the rule of layers", () => {
  const rules: Linter.RulesRecord = {
    "imports/layers": ["error", { lowestFirst: ["low", "middle", "high"] }],
  };

  test.each(FORMS)("fails on %s from a higher layer", async (form) => {
    const files = { "low/room/a.ts": form.replace("PATH", "../../high/b"), "high/b.ts": "" };
    expect(await problems(rules, files)).toEqual([
      "low/room/a.ts:1 low may not import high, which is a higher layer. The order is: low < middle < high.",
    ]);
  });

  test("passes imports within a layer and down any number of them", async () => {
    const files = { "high/a.ts": 'import "./b.ts"; import "../low/c.ts";', "high/b.ts": "" };
    expect(await problems(rules, { ...files, "low/c.ts": "" })).toEqual([]);
  });

  test("fails on a file that is in no layer", async () => {
    const found = await problems(rules, { "new/a.ts": "", "loose.ts": "" });
    expect(places(found)).toEqual(["loose.ts:1", "new/a.ts:1"]);
  });
});

describe("the repository's own configuration", () => {
  const eslint = new ESLint({ cwd: join(dirname(fileURLToPath(import.meta.url)), "..") });

  test.each([
    ["standard/src/plan/plan.ts", "../wire/scan.ts", ["imports/no-circles", "imports/layers"]],
    ["standard/src/optimizer/top-k.ts", "../contract/contract.ts", ["imports/layers"]],
    ["reference/src/engine.ts", "./index.ts", ["imports/no-circles"]],
    ["adapters/arquero/src/engine.ts", "./index.ts", ["imports/no-circles"]],
  ])("refuses %s the types of %s", async (filePath, path, rules) => {
    const [result] = await eslint.lintText(`export type * from "${path}";`, { filePath });
    expect(result!.messages.map(({ ruleId }) => ruleId)).toEqual(rules);
  });
});
