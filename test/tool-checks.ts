/** Uses the installed package with the project's own TypeScript, ESLint or vitest. Each throws if that fails. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, succeeds } from "./packed.ts";

/** The manual declares it. 5.3 lacks `NoInfer`, and 5.4.2 gives up on the type of `list.fold`. */
export const OLDEST_TYPESCRIPT = "5.4.5";

function write(project: string, files: Readonly<Record<string, string>>): void {
  for (const [file, text] of Object.entries(files)) writeFileSync(join(project, file), text);
}

const TYPED = `import { col, type DataFrame } from "isoframe";
import { fromNative } from "isoframe/auto";
import { defineBackend } from "isoframe/backend";
import { reference } from "isoframe/reference";
export * as conformance from "isoframe/conformance";
export * as footguns from "isoframe/footguns";
const frame = reference.fromColumns({ mass: [1], species: ["a"] });
export const mass: number | null | undefined = (await frame.filter(col("mass").gt(0)).collect()).toRows()[0]?.mass;
export const frames: DataFrame[] = [frame, await fromNative([{ a: 1 }])];
export { defineBackend };
// @ts-expect-error a string has no arithmetic
frame.select((c) => c.species.add(1));
`;

/** The declarations themselves are checked too, as `skipLibCheck` is off. */
export function checkTypes(
  project: string,
  node: string,
  tsc = "node_modules/typescript/bin/tsc",
): void {
  write(project, { "typed.mts": TYPED });
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  succeeds(run(node, [tsc, ...flags, "typed.mts"], project));
}

export function checkEslint(project: string, node: string): void {
  write(project, {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "target": "es2022" } }',
    "eslint.config.js": `import parser from "@typescript-eslint/parser";
      import isoframe from "isoframe/eslint";
      const languageOptions = { parser, parserOptions: { project: true } };
      export default [{ files: ["**/*.ts"], languageOptions }, isoframe.configs.recommended];`,
    "linted.ts": `import { col } from "isoframe";
      import { reference } from "isoframe/reference";
      const frame = reference.fromColumns({ a: [1] });
      frame.filter(col("a").eq(null));
      if (frame.col("a").sum().gt(0)) console.log(frame.col("a").sum().value());`,
  });
  const args = ["node_modules/eslint/bin/eslint.js", "linted.ts"];
  const { output } = run(node, args, project);
  const rules = [
    "no-discarded-result",
    "no-null-comparison",
    "no-lazy-condition",
    "no-missing-await",
  ];
  if (!rules.every((rule) => output.includes(`isoframe/${rule}`)))
    throw new Error(`ESLint should report ${rules.join(", ")}, but printed:\n${output}`);
}

/** One test passes, and the other is a known failure, which vitest is to skip. */
export function checkVitest(project: string, node: string): void {
  write(project, {
    "suite.test.mjs": `import { reference } from "isoframe/reference";
      import { describeConformance } from "isoframe/vitest";
      const grep = "^nulls/add/null-is-not-zero$";
      describeConformance(reference, { grep });
      const broken = { ...reference, fromColumns: () => reference.fromColumns({}) };
      describeConformance(broken, { grep, expectations: "nulls/add/null-is-not-zero" });`,
  });
  const printed = succeeds(run(node, ["node_modules/vitest/vitest.mjs", "run"], project));
  if (!printed.includes("2 passed | 1 skipped"))
    throw new Error(`vitest should pass two tests and skip one, but printed:\n${printed}`);
}
