import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createProject, install, pack, ROOT, run, scratchFolder, succeeds } from "./packed.ts";
import { checkTypes, OLDEST_TYPESCRIPT } from "./tool-checks.ts";

const scratch = scratchFolder("package");
const project = createProject(join(scratch, "project"));
let tarball;

const tool = (name, args, cwd) => run(join(ROOT, "node_modules/.bin", name), args, cwd);
const isoframe = (...args) => run("npx", ["--no", "--", "isoframe", ...args], project);
const script = (code, cwd = project) =>
  run(process.execPath, ["--input-type=module", "--eval", code], cwd);

beforeAll(() => {
  tarball = pack(scratch);
  install(project, tarball, `typescript@${OLDEST_TYPESCRIPT}`);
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

  it("gives the install command for DuckDB", () => {
    expect(script('await (await import("isoframe/duckdb")).duckdb()').output).toContain(
      "npm install @duckdb/duckdb-wasm",
    );
  });

  it("reads IPC bytes with no library installed", () => {
    const bytes = tableToIPC(tableFromArrays({ n: [1.5] }), { format: "stream" });
    const code = `import { reference } from "isoframe/reference";
      console.log(JSON.stringify((await reference.from(new Uint8Array([${bytes}]))).toRows()));`;
    expect(script(code).output).toBe('[{"n":1.5}]\n');
  });

  it.each([
    ["oldest supported", undefined],
    ["current", join(ROOT, "node_modules/typescript/bin/tsc")],
  ])("has working types under the %s TypeScript, also when it checks libraries", (_, tsc) => {
    checkTypes(project, process.execPath, tsc);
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
    const initialised = isoframe("init");
    succeeds(initialised);
    expect(initialised.output).toMatch(/will not find file:\.\.\/isoframe.*outside the project/);
    expect(readFileSync(join(project, ".github/workflows/conformance.yml"), "utf8")).toContain(
      "run: npx --no -- isoframe test",
    );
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

describe("beside versions that it does not support", () => {
  /** A package that has a version, and none of the exports that a supported one has. */
  function projectWith(library, version, code = "") {
    const folder = createProject(join(project, `${library}-${version}`.replace("/", "-")));
    const modules = join(folder, "node_modules");
    cpSync(join(project, "node_modules/isoframe"), join(modules, "isoframe"), { recursive: true });
    mkdirSync(join(modules, library), { recursive: true });
    const manifest = { name: library, version, type: "module", main: "index.js" };
    writeFileSync(join(modules, library, "package.json"), JSON.stringify(manifest));
    writeFileSync(join(modules, library, "index.js"), code);
    return folder;
  }

  it("installs without a conflict", () => {
    const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const peers = Object.keys(peerDependencies);
    for (const version of ["0.0.1", "99.0.0-dev1.0"]) {
      const folder = createProject(join(scratch, `peers-${version}`));
      const packages = peers.map((name, at) => {
        mkdirSync(join(folder, `peer-${at}`));
        writeFileSync(join(folder, `peer-${at}/package.json`), JSON.stringify({ name, version }));
        return `./peer-${at}`;
      });
      install(folder, "--package-lock-only", "--strict-peer-deps", ...packages, tarball);
    }
  });

  it.each([
    ["arquero", "arquero", "5.4.1"],
    ["danfo", "danfojs", "0.3.4"],
    ["arrow", "apache-arrow", "4.0.1"],
    ["polars", "nodejs-polars", "0.8.0", 'throw new Error("no binary");'],
    ["eslint", "eslint", "7.32.0"],
    ["vitest", "vitest", "1.6.0", "export const describe = 0, test = 0;"],
  ])("isoframe/%s refuses %s %s, and says what to install", (entry, library, version, code) => {
    const { output } = script(`import "isoframe/${entry}"`, projectWith(library, version, code));
    expect(output).toContain(`but ${version} is installed.`);
    expect(output).toContain(`npm install ${library}@`);
  });

  it("says why nodejs-polars has no binary, from its entry and from the command", () => {
    const code = `import { createRequire } from "node:module";
      createRequire(import.meta.url)("nodejs-polars-missing-binary");`;
    const folder = projectWith("nodejs-polars", "0.26.1", code);
    const command = [
      "node_modules/isoframe/dist/cli.js",
      "test",
      "polars",
      "--grep",
      "^nulls/add/",
    ];
    const explanation = /installed without its binary[^]*npm install nodejs-polars@/;
    expect(script('import "isoframe/polars"', folder).output).toMatch(explanation);
    expect(run(process.execPath, command, folder).output).toMatch(explanation);
  });

  it("the command names the Node that it needs", () => {
    const code = `Object.defineProperty(process.versions, "node", { value: "20.9.0" });
      await import("./node_modules/isoframe/dist/cli.js");`;
    expect(script(code)).toMatchObject({
      status: 2,
      output: "error: isoframe needs Node 20.10 or later, but this is Node 20.9.0.\n",
    });
  });
});
