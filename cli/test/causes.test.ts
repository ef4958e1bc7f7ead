import { expect, it } from "vitest";
import { BACKEND } from "../src/templates.ts";
import { project } from "./project.ts";

it("shows a fault once, at the line that threw, and explains it from the saved report", async () => {
  const guard = 'if (columns.flatMap(unpackColumn).includes(NaN)) throw new Error("no NaN");';
  const backend = BACKEND.replace(
    /^ {2}load: .*$/m,
    `  load({ fields, columns }) {\n${guard}\nreturn { fields, columns: columns.map(unpackColumn) };\n},`,
  );
  const { isoframe, directory } = project({ "backend.ts": backend });
  const line = backend.split("\n").indexOf(guard) + 1;
  const [, workspace, folder] = /^(.*)[/\\](.*)$/.exec(directory)!;

  const flags = ["--grep", "^nulls/is-n", "--jobs", "1", "--json", "report.json"];
  const { stdout } = await isoframe(["test", "backend.ts", "--reporter", "github", ...flags], {
    GITHUB_WORKSPACE: workspace,
  });
  expect(stdout.match(/^::error .*?::/gm)).toEqual([
    `::error file=${folder}/backend.ts,line=${line},title=FAIL NaN does not survive loading and reading::`,
  ]);

  const listed = await isoframe(["merge", "report.json", "--reporter", "text", "--ungrouped"]);
  expect(listed.stdout.match(/^FAIL nulls/gm)!.length).toBeGreaterThan(1);

  const explained = await isoframe(["explain", "nulls/is-null/floats", "--report", "report.json"]);
  expect(explained.stdout).toMatch(
    new RegExp(`The cause: NaN[^]*at .*load \\(backend\\.ts:${line}:`),
  );
  const missing = await isoframe(["explain", "joins/inner/plain", "--report", "report.json"]);
  expect([missing.code, missing.stderr]).toEqual([2, expect.stringContaining("has no result")]);
});
