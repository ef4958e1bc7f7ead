import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { chromiumPath, launchChromium } from "../cli/test/chromium.ts";
import { BUNDLERS, pageWith } from "./bundlers.ts";
import { createProject, install, pack, ROOT, run, scratchFolder, succeeds } from "./packed.ts";

const README_EXAMPLE = /^```ts\n([^]*?)^```/m.exec(
  readFileSync(join(ROOT, "README.md"), "utf8"),
)[1];

const INSTALLED = {
  "no library": [],
  "only Arquero": ["arquero"],
  "every library": ["arquero", "danfojs", "apache-arrow", "nodejs-polars", "@duckdb/duckdb-wasm"],
};

/** Text that survives minifying, by which code is known wherever a bundler puts it. */
const ADAPTERS = Object.fromEntries(
  ["arquero", "danfo", "arrow", "polars"].map((name) => [
    name,
    new RegExp(`name: ?["'\`]${name}["'\`],\\s*(level|(get )?libraryVersion)`),
  ]),
);
const LIBRARIES = {
  arquero: /Invalid column reference/,
  danfojs: /ParamError: /,
  "apache-arrow": /Unrecognized type '/,
  "nodejs-polars": /NAPI_RS_NATIVE_LIBRARY_PATH/,
  "@duckdb/duckdb-wasm": /INSERT_ARROW_FROM_IPC_STREAM/,
};
const found = (marks, texts) =>
  Object.keys(marks).filter((name) => texts.some((text) => marks[name].test(text)));

const scratch = scratchFolder("bundling");
const HOST = { host: "127.0.0.1", port: 0 };
let projects = 0;
let browser;

beforeAll(async () => {
  install(createProject(scratch), pack(scratch));
  if (chromiumPath !== undefined) browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});

/**
 * An application with its own copy of the installed package, which finds its dependencies in the
 * folder above, and of the libraries just those named. Each `// =>` in the code becomes a check.
 */
function application(code, libraries) {
  const project = createProject(join(scratch, `application-${++projects}`));
  cpSync(join(scratch, "node_modules/isoframe"), join(project, "node_modules/isoframe"), {
    recursive: true,
  });
  for (const library of libraries) {
    const link = join(project, "node_modules", library);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", library), link, "junction");
  }
  const checked = code.replace(/^(.*); \/\/ => (.*)$/gm, "checks.push([$1, $2]);");
  mkdirSync(join(project, "src"));
  writeFileSync(
    join(project, "src/index.js"),
    `const checks = [];\n${checked}\nconsole.log("checks " + JSON.stringify(checks));\n`,
  );
  writeFileSync(
    join(project, "index.html"),
    pageWith('<script type="module" src="/src/index.js"></script>'),
  );
  return project;
}

function expectChecksToHold(printed) {
  const checks = JSON.parse(/^checks (.*)/m.exec(printed)[1]);
  expect(checks).not.toEqual([]);
  for (const [received, expected] of checks) expect(received).toEqual(expected);
}

/** Builds without a warning, and gives the text of each script that was made. */
function build(bundler, project) {
  const built = bundler.build(project);
  succeeds(built);
  expect(built.output).not.toMatch(/\bwarning\b|externalized/i);
  return readdirSync(join(project, "dist"), { recursive: true })
    .filter((file) => file.endsWith(".js"))
    .map((file) => readFileSync(join(project, "dist", file), "utf8"));
}

/** Runs the server's page to its end, and gives the text of each file that it fetched. */
async function visit(server) {
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    await server.close();
  });
  const responses = [];
  const printed = new Promise((resolve, reject) => {
    page.on("console", (line) => line.text().startsWith("checks ") && resolve(line.text()));
    page.on("pageerror", reject);
    page.on("response", (response) =>
      response.ok() ? responses.push(response) : reject(new Error(`No file at ${response.url()}`)),
    );
  });
  const [checks] = await Promise.all([printed, page.goto(server.resolvedUrls.local[0])]);
  expectChecksToHold(checks);
  return Promise.all(responses.map((response) => response.text()));
}

const serve = (root, outDir) =>
  preview({ root, configFile: false, appType: "mpa", build: { outDir }, preview: HOST });

describe.each(["only Arquero", "every library"])("the README's example, with %s", (installed) => {
  const project = () => application(README_EXAMPLE, INSTALLED[installed]);

  it.for(Object.entries(BUNDLERS))("builds in %s, and runs", async ([, bundler], { skip }) => {
    const root = project();
    const scripts = build(bundler, root);
    expect(found(LIBRARIES, scripts)).toEqual(["arquero"]);
    expect(found(ADAPTERS, scripts)).toEqual(Object.keys(ADAPTERS));
    if (browser === undefined) skip("It builds, but there is no Chromium to run it.");
    const fetched = await visit(await serve(root, "dist"));
    if (bundler.splits) expect(found(ADAPTERS, fetched)).toEqual(["arquero"]);
  });

  it.skipIf(chromiumPath === undefined)("runs from Vite's development server", async () => {
    const options = { root: project(), configFile: false, logLevel: "error", server: HOST };
    const fetched = await visit(await (await createServer(options)).listen());
    expect(found(LIBRARIES, fetched)).toEqual(["arquero"]);
    expect(found(ADAPTERS, fetched)).toEqual(["arquero"]);
  });
});

describe.skipIf(chromiumPath === undefined)("isoframe/auto in a page", () => {
  const bytes = tableToIPC(tableFromArrays({ n: [1.5, 2.5] }), { format: "stream" });
  const filtering = (imports, table, backend) => `${imports}
import { col } from "isoframe";
import { fromNative } from "isoframe/auto";
const table = ${table};
const frame = (await fromNative(table)).filter(col("n").gt(2));
(await frame.toNative()) instanceof table.constructor; // => true
frame.backend.name; // => "${backend}"
(await frame.collect()).toRows(); // => [{ n: 2.5 }]
(await (await fromNative(await frame.toNative())).collect()).toRows(); // => [{ n: 2.5 }]`;

  it.each([
    ["rows", "[{ n: 1.5 }, { n: 2.5 }]"],
    ["IPC bytes", `new Uint8Array([${bytes}])`],
  ])("takes %s with no library installed", async (_, table) => {
    const root = application(filtering("", table, "reference"), INSTALLED["no library"]);
    expect(found(LIBRARIES, build(BUNDLERS["esbuild with splitting"], root))).toEqual([]);
    expect(found(ADAPTERS, await visit(await serve(root, "dist")))).toEqual([]);
  });

  it.each([
    ["danfojs", "danfo", "new library.DataFrame({ n: [1.5, 2.5] })"],
    ["apache-arrow", "arrow", "library.tableFromArrays({ n: [1.5, 2.5] })"],
  ])("takes a table of %s, and fetches no other adapter", async (library, adapter, table) => {
    const code = filtering(`import * as library from "${library}";`, table, adapter);
    const root = application(code, INSTALLED["every library"]);
    expect(found(LIBRARIES, build(BUNDLERS["esbuild with splitting"], root))).toEqual([library]);
    expect(found(ADAPTERS, await visit(await serve(root, "dist")))).toEqual([adapter]);
  });

  it("gives the very backend of the library's entry, when that is loaded later", async () => {
    const code = `${README_EXAMPLE}
penguins.backend === (await import("isoframe/arquero")).arquero; // => true`;
    const root = application(code, INSTALLED["only Arquero"]);
    build(BUNDLERS["esbuild with splitting"], root);
    await visit(await serve(root, "dist"));
  });

  it("runs the README's example unbundled, through an import map", async () => {
    const root = application(README_EXAMPLE, ["arquero", "acorn", "@uwdata/flechette"]);
    const streams = "/node_modules/arquero/src/format/stream/byte-stream";
    const imports = {
      isoframe: "/node_modules/isoframe/dist/index.js",
      "isoframe/auto": "/node_modules/isoframe/dist/auto.js",
      arquero: "/node_modules/arquero/src/index.js",
      // What the "browser" field of Arquero's manifest tells a bundler.
      [`${streams}.js`]: `${streams}-web.js`,
      acorn: "/node_modules/acorn/dist/acorn.mjs",
      "@uwdata/flechette": "/node_modules/@uwdata/flechette/dist/flechette.mjs",
    };
    const scripts = `<script type="importmap">${JSON.stringify({ imports })}</script>
      <script type="module" src="/src/index.js"></script>`;
    writeFileSync(join(root, "index.html"), pageWith(scripts));
    const site = await serve(scratch, root);
    expect(found(ADAPTERS, await visit(site))).toEqual(["arquero"]);
  });
});

describe("isoframe/auto on Node, unbundled", () => {
  const TABLES = `{
    arquero: (library) => library.table({ n: [1] }),
    danfo: (library) => new library.DataFrame({ n: [1] }),
    arrow: (library) => library.tableFromArrays({ n: [1] }),
    polars: (library) => library.DataFrame({ n: [1] }),
  }`;

  it.each([
    ["import", "await import", ["--input-type=module"]],
    ["require", "require", ["--experimental-require-module"]],
  ])("gives the backend of each library's entry, through %s", (_, load, flags) => {
    const code = `(async () => {
      const checks = [];
      const { fromNative } = ${load}("isoframe/auto");
      const packages = { danfo: "danfojs", arrow: "apache-arrow", polars: "nodejs-polars" };
      for (const [name, tableOf] of Object.entries(${TABLES})) {
        const frame = await fromNative(tableOf(${load}(packages[name] ?? name)));
        checks.push([name + (frame.backend === (${load}("isoframe/" + name))[name]), name + true]);
        checks.push([(await frame.collect()).toRows(), [{ n: 1 }]]);
      }
      console.log("checks " + JSON.stringify(checks));
    })()`;
    const root = application("", INSTALLED["every library"]);
    expectChecksToHold(succeeds(run(process.execPath, [...flags, "--eval", code], root)));
  });
});
