import { once } from "node:events";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { project } from "./project.ts";

const SETUP = `import { reference } from "isoframe/reference";
const sizes = reference.fromColumns({ key: [1, 2, 3] }).groupBy("key").size();`;
const BAD = `${SETUP}\nawait sizes.head(1).collect();\n`;
const TYPED = `interface Erased {\n  line: number;\n}\n\n${BAD}`;
const FINDING = { rule: "undefined-order", count: 1, rows: 3 };

describe("isoframe footguns", () => {
  it("reports the line of a TypeScript file after the script's output, and exits with 1", async () => {
    const { isoframe } = project({ "my (new) dir/run.ts": `${TYPED}console.log("mine");` });
    const { code, stdout } = await isoframe(["footguns", "my (new) dir/run.ts"]);
    expect(stdout).toMatch(
      /^mine\nmy \(new\) dir\/run\.ts:7:13 {2}undefined-order {2}once, 3 rows\n.*\n.*sort\(\)/,
    );
    expect(code).toBe(1);
  });

  it("passes on arguments, streams and the exit code", async () => {
    const { start, read } = project({
      "run.mjs": `${BAD}import { readFileSync } from "node:fs";
        console.log(JSON.stringify([process.argv.slice(2), readFileSync(0, "utf8")]));
        console.error("a warning");
        process.exit(7);`,
    });
    const args = [
      "a b",
      "--rows",
      "5",
      "--reporter",
      "json",
      "--out",
      "found.json",
      "--",
      "--out",
      "--",
    ];
    const { child, done } = start(["footguns", "run.mjs", ...args]);
    child.stdin.end("typed");
    const { code, stdout, stderr } = await done;
    expect(JSON.parse(stdout)).toEqual([["a b", "--rows", "5", "--out", "--"], "typed"]);
    expect([code, stderr]).toEqual([7, "a warning\n1 footgun found.\n"]);
    expect(JSON.parse(read("found.json")).findings).toMatchObject([
      { ...FINDING, file: "run.mjs", line: 3 },
    ]);
  });

  it("reports when compiled code throws, through its source map", async () => {
    const source = `${TYPED}throw new RangeError("mine");`;
    const { code, map } = transformSync(source, {
      loader: "ts",
      minify: true,
      sourcemap: true,
      sourcefile: "../src/run.ts",
    });
    const { isoframe } = project({
      "src/run.ts": source,
      "out/run.js": `${code}//# sourceMappingURL=run.js.map`,
      "out/run.js.map": map,
    });
    const ran = await isoframe(["footguns", "--reporter", "github", "out/run.js"], {
      GITHUB_WORKSPACE: "",
    });
    expect(ran.stdout).toMatch(/^::error file=src\/run\.ts,line=7,/);
    expect(ran.stderr).toContain("RangeError: mine");
    expect(ran.code).toBe(1);
  });

  it("blames the caller of a dependency", async () => {
    const { isoframe } = project({
      "node_modules/peek/index.mjs": "export const peek = (frame) => frame.head(1).collect();",
      "run.js": `${SETUP}\nimport { peek } from "peek/index.mjs";\nawait peek(sizes);`,
    });
    const { stdout } = await isoframe(["footguns", "run.js", "--reporter", "json"]);
    expect(JSON.parse(stdout).findings).toMatchObject([{ ...FINDING, file: "run.js", line: 4 }]);
  });

  it("adds nothing to the output of a script whose rule is ignored", async () => {
    const { isoframe } = project({ "run.js": BAD });
    const ran = await isoframe(["footguns", "--ignore", "row-by-row,undefined-order", "run.js"]);
    expect(ran).toEqual({ code: 0, stdout: "", stderr: "No footguns found.\n" });
  });

  it("hands a signal to the script, and still reports", async () => {
    const { start } = project({
      "run.js": `${BAD}setTimeout(() => console.log("ready"), 1500); setInterval(() => {}, 1000);`,
    });
    const { child, done } = start(["footguns", "run.js"]);
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    expect(await done).toMatchObject({ code: 143, stdout: expect.stringContaining("run.js:3:") });
  });

  it.each([
    [[], /Name the script/],
    [["absent.ts"], /absent\.ts: there is no such file/],
    [["--fast", "run.js"], /Unknown option --fast/],
    [["run.js", "--ignore", "order"], /The rules are: repeated-execution/],
    [["run.js", "--out", "run.js"], /names the script itself/],
  ])("refuses %j", async (args, message) => {
    const { code, stderr } = await project({ "run.js": BAD }).isoframe(["footguns", ...args]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it("measures the catalogue", async () => {
    const small = ["--catalogue-rows", "1000", "--catalogue-samples", "1"];
    const { code, stdout } = await project().isoframe([
      "footguns",
      "--catalogue",
      "reference",
      ...small,
      "--reporter",
      "json",
    ]);
    expect(JSON.parse(stdout).footguns.measurements.map(({ status }) => status)).toEqual(
      Array(10).fill("ok"),
    );
    expect(code).toBe(0);
  });
});
