import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { project } from "./project.ts";

const TEST = "nulls/is-null/floats";

it("takes the backend that init writes through a failure, an update and an unexpected pass", async () => {
  const { isoframe, read, write, path } = project();
  const gate = (...more: string[]) =>
    isoframe(["test", "backend.ts", "--expect", "expectations.txt", "--grep", TEST, ...more], {
      GITHUB_STEP_SUMMARY: path("summary.md"),
    });
  expect((await isoframe(["init"])).code).toBe(0);
  expect(parse(read(".github/workflows/conformance.yml")).jobs.isoframe.steps).toContainEqual({
    run: expect.stringContaining("./backend.ts --expect expectations.txt"),
  });
  const [working, header] = [read("backend.ts"), read("expectations.txt")];

  write("backend.ts", working.replace("(a) => a === null)", "(a) => a === null || a !== a)"));
  expect((await isoframe(["init"])).stderr).toContain("would replace backend.ts");
  const broken = await gate("--reporter", "github", "--json", "broken.json");
  expect(broken.stdout).toMatch(new RegExp(`^::error title=FAIL ${TEST}::.*NaN`));
  expect(read("summary.md")).toContain(`### FAIL ${TEST}`);
  expect(broken.code).toBe(1);

  write("expectations.txt", Buffer.from(`\uFEFF${header}# Mine.\nsort/* \n`, "utf16le"));
  expect((await gate("--update")).code).toBe(0);
  expect(read("expectations.txt")).toBe(`${header}# Mine.\nsort/* \n${TEST}\n`);

  write("backend.ts", working);
  const mended = await gate("--json", "mended.json", "--badges", "badges");
  expect(mended.stdout).toContain(`UNEXPECTED PASS ${TEST}`);
  expect(mended.code).toBe(1);
  expect(readdirSync(path("badges"))).toEqual(["my-backend.svg"]);

  expect((await isoframe(["diff", "broken.json", "mended.json"])).code).toBe(0);
  const regressed = await isoframe(["diff", "mended.json", "broken.json"]);
  expect(regressed.stdout).toContain(`${TEST}   my-backend 0.1.0   pass → fail`);
  expect(regressed.code).toBe(1);
});
