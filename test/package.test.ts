import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "isoframe-package-"));
const project = join(scratch, "project");
let tarball;

/** Runs a command as a user would, with none of the settings of the npm that runs these tests. */
function run(command, args, cwd = project) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_registry)|NODE_|VITEST|GITHUB_)/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1" };
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    timeout: 240_000,
  });
  return { status, stdout, output: stdout + stderr };
}

const tool = (name, args, cwd) => run(join(ROOT, "node_modules/.bin", name), args, cwd);
const isoframe = (...args) => run("npx", ["--no", "--", "isoframe", ...args]);
const script = (code) => run(process.execPath, ["--input-type=module", "--eval", code]);
const succeeds = ({ status, output }) => expect(status, output).toBe(0);

beforeAll(() => {
  const packed = run(
    "npm",
    ["pack", "--ignore-scripts", "--silent", "--pack-destination", scratch],
    ROOT,
  );
  succeeds(packed);
  tarball = join(scratch, packed.stdout.trim().split("\n").at(-1));
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  succeeds(run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", tarball]));
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe("the tarball, in an empty project", () => {
  it("tests the reference, says how to add the libraries, and builds a site", () => {
    const tested = isoframe("test", "--grep", "^nulls/add/", "--json", "report.json");
    succeeds(tested);
    expect(tested.output).toMatch(/npm install arquero danfojs/);
    expect(
      JSON.parse(readFileSync(join(project, "report.json"), "utf8")).runs.map((one) => one.backend),
    ).toEqual(["reference"]);
    succeeds(isoframe("site", "report.json", "--out", "site"));
    expect(readFileSync(join(project, "site/index.html"), "utf8")).toContain("reference");
  });

  it.each([
    ["arquero", "arquero"],
    ["danfo", "danfojs"],
    ["arrow", "apache-arrow"],
    ["polars", "nodejs-polars"],
  ])("gives the install command when isoframe/%s lacks its library", (entry, library) => {
    expect(script(`import "isoframe/${entry}"`).output).toContain(`npm install ${library}`);
  });

  it("gives the install command for DuckDB, and for Arrow when IPC bytes need it", () => {
    expect(script('await (await import("isoframe/duckdb")).duckdb()').output).toContain(
      "npm install @duckdb/duckdb-wasm",
    );
    expect(
      script('await (await import("isoframe/reference")).reference.from(new Uint8Array(8))').output,
    ).toContain("npm install apache-arrow");
  });

  it("has working types, also when the compiler checks libraries", () => {
    writeFileSync(
      join(project, "typed.mts"),
      `import { col, type DataFrame } from "isoframe";
      import { fromNative } from "isoframe/auto";
      import { defineBackend } from "isoframe/backend";
      import { reference } from "isoframe/reference";
      const frame = reference.fromColumns({ mass: [1], species: ["a"] });
      export const mass: number | null | undefined = (await frame.filter(col("mass").gt(0)).collect()).toRows()[0]?.mass;
      export const frames: DataFrame[] = [frame, await fromNative([{ a: 1 }])];
      export { defineBackend };
      // @ts-expect-error a string has no arithmetic
      frame.select((c) => c.species.add(1));`,
    );
    succeeds(
      tool("tsc", [
        "--noEmit",
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "typed.mts",
      ]),
    );
  });

  it("takes a new implementer from init, through a failure, to the unexpected pass", () => {
    const gate = (...flags) =>
      isoframe(
        "test",
        "./backend.ts",
        "--expect",
        "expectations.txt",
        "--grep",
        "^nulls/is",
        ...flags,
      );
    succeeds(isoframe("init"));
    succeeds(gate());

    const backend = join(project, "backend.ts");
    const sound = readFileSync(backend, "utf8");
    writeFileSync(
      backend,
      sound.replace("(a) => a === null)", "(a) => a === null || Number.isNaN(a))"),
    );
    expect(gate()).toMatchObject({
      status: 1,
      output: expect.stringMatching(/FAIL nulls\/is[^]*NaN[^]*replay: npx isoframe test/),
    });
    succeeds(gate("--update"));
    succeeds(gate());

    writeFileSync(backend, sound);
    expect(gate()).toMatchObject({ status: 1, output: expect.stringMatching(/unexpected pass/i) });
    succeeds(gate("--update"));
    succeeds(gate());
  });

  it("is clean under publint and attw", () => {
    succeeds(tool("publint", ["run", tarball, "--strict"], scratch));
    succeeds(tool("attw", [tarball, "--profile", "esm-only"], scratch));
  });
});
