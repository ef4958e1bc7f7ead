import { readdirSync, readFileSync } from "node:fs";
import type { Report } from "../src/report.ts";
import { renderSite } from "../src/site/render-site.ts";

const folder = new URL("../../standard/spec/", import.meta.url);
const specification = new Map(
  readdirSync(folder).map((file) => [file, readFileSync(new URL(file, folder), "utf8")]),
);

export function siteFrom(...reports: Report[]) {
  const named = reports.map((each, at) => ({ file: `${at}.json`, report: each }));
  return renderSite({ reports: named, specification, engines: [] }).files;
}

export const textOf = (markup = "") => markup.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
