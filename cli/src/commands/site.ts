import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { renderSite } from "@isoframe/reports/site/render-site";
import { packageRoot } from "../package-root.ts";
import { readReport } from "../read-report.ts";
import { bundlePageAssets } from "./site/bundle.ts";
import { bundleEngines } from "./site/bundle-engines.ts";
import { filesOfEarlierSite, replaceSite } from "./site/folder.ts";
import { serve } from "./site/serve.ts";

interface SiteOptions {
  readonly out: string;
  readonly serve?: boolean;
  readonly port?: number;
}

function specificationFiles(): Map<string, string> {
  const directory = join(packageRoot, "standard/spec");
  const names = readdirSync(directory).filter((name) => name.endsWith(".md"));
  return new Map(names.sort().map((name) => [name, readFileSync(join(directory, name), "utf8")]));
}

/** The whole site is made in memory first, so that no error leaves an earlier one half replaced. */
export async function run(files: readonly string[], options: SiteOptions): Promise<number> {
  const { out, port } = options;
  const reports = files.map((file) => ({ file, report: readReport(file) }));
  const earlier = filesOfEarlierSite(out);
  const { engines, assets } = await bundleEngines();
  const site = renderSite({ reports, specification: specificationFiles(), engines });
  const pageAssets = await bundlePageAssets(site.scripts);
  replaceSite(out, earlier, new Map([...site.files, ...pageAssets, ...assets]));

  if (engines.length === 0)
    process.stderr.write('"Try it" is left out: it needs arquero or @duckdb/duckdb-wasm.\n');
  process.stdout.write(`The site is at ${resolve(out, "index.html")}\n`);
  if (options.serve || port !== undefined)
    process.stdout.write(`Serving it at ${(await serve(out, port)).url} until Ctrl+C.\n`);
  return 0;
}
