/** A Stryker test runner for the conformance suite. It bundles the sandbox once, and stays loaded. */
import { readFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { declareFactoryPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { build } from "esbuild";

const isAudit = Boolean(process.env.MUTATION_AUDIT);

/** Workspaces are linked to the working tree, and the sandbox has to use its own copies. */
const sandboxed = {
  name: "sandboxed",
  setup(bundler) {
    if (isAudit)
      bundler.onResolve({ filter: /\/choices\.ts$/ }, () => ({
        path: resolve("reference/test/other-choices.ts"),
      }));
    bundler.onResolve({ filter: /^@isoframe\// }, ({ path }) => {
      const [, workspace, ...file] = path.split("/");
      return { path: resolve(workspace, "src", `${file.join("/") || "index"}.ts`) };
    });
  },
};

/** Gives the path of the bundle. A worker moves into the sandbox only after it has loaded esbuild. */
async function bundle(entry, options) {
  const outfile = resolve("bundles", `${basename(entry, ".ts")}.mjs`);
  const settings = { bundle: true, platform: "node", tsconfigRaw: {}, plugins: [sandboxed] };
  await build({ ...settings, ...options, entryPoints: [resolve(entry)], outfile });
  return outfile;
}

/**
 * Stryker's switches and counters are calls that take most of the time of an inner loop, so they
 * become fields of a probe. `sites` lists the mutants that each counter stands for.
 */
async function instrumentedEngine() {
  const outfile = await bundle("conformance/test/mutation/subject.ts", {
    format: "iife",
    globalName: "bundle",
  });
  const sites = [];
  const code = (await readFile(outfile, "utf8"))
    .replace(/stryMutAct_\w+\("(\d+)"\)/g, "(__probe.mutant === $1 && __probe.burn())")
    .replace(/stryCov_\w+\(("[\d", ]+)\)/g, (_, ids) => {
      return `__probe.visit(${sites.push(JSON.parse(`[${ids}]`)) - 1})`;
    });
  if (sites.length === 0) throw new Error("this Stryker marks its mutants in an unknown way.");
  return {
    sites,
    create: compileFunction(`${code}\nreturn bundle.engineFor(__probe);`, ["__probe"]),
  };
}

function createRunner() {
  let session;
  return {
    capabilities: () => ({ reloadEnvironment: true }),
    async init() {
      const outfile = await bundle("conformance/test/mutation/session.ts", { format: "esm" });
      const { openSession } = await import(pathToFileURL(outfile).href);
      session = await openSession(await instrumentedEngine(), isAudit);
    },
    dryRun: async () => session.baseline,
    mutantRun: (options) => session.judge(options),
  };
}
createRunner.inject = [];

export const strykerPlugins = [
  declareFactoryPlugin(PluginKind.TestRunner, "conformance", createRunner),
];
