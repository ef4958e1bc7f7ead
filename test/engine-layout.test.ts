/** The engines that compute keep each job under one name, so that knowing one is knowing all. */
import { readdirSync } from "node:fs";
import { sep } from "node:path";
import { describe, expect, it } from "vitest";

const LAYOUT = {
  ".": ["index", "backend", "engine", "choices", "corrections", "supported", "for-table"],
  functions: [
    "index",
    "arithmetic",
    "cast",
    "comparison",
    "logic",
    "math",
    "nested",
    "nulls",
    "strings",
    "time",
  ],
  steps: ["rows", "sort", "group-by", "reductions", "window", "rolling", "join"],
  data: ["load", "read", "from-native", "to-native"],
};
const SHARED = Object.entries(LAYOUT).flatMap(([folder, names]) =>
  names.map((name) => (folder === "." ? `${name}.ts` : `${folder}/${name}.ts`)),
);

/** `lacks` has the jobs that an engine does not have, and `own` what else stands at its top. */
const ENGINES = [
  {
    workspace: "reference",
    // It has no library to bind, correct or recognise, and computes on the standard's own data.
    lacks: ["backend.ts", "corrections.ts", "supported.ts", "for-table.ts", "data/load.ts"],
    own: [
      "backend-entry.ts",
      "column",
      "deferred-engine.ts",
      "dtype-guards.ts",
      "extensions.ts",
      "keys",
      "reducers",
      "regex",
      "strict.ts",
    ],
  },
  { workspace: "adapters/arquero", lacks: [], own: ["library"] },
  {
    workspace: "adapters/danfo",
    // Danfo.js has neither lists nor rolling windows.
    lacks: ["functions/nested.ts", "steps/rolling.ts"],
    own: ["library"],
  },
  { workspace: "adapters/polars", lacks: [], own: ["library"] },
];

const topOf = (files) => [...new Set(files.map((file) => file.split("/")[0]))].sort();

describe.each(ENGINES)("$workspace", ({ workspace, lacks, own }) => {
  const files = readdirSync(new URL(`../${workspace}/src/`, import.meta.url), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll(sep, "/"));

  it("has the shared file for each of its jobs", () => {
    expect(SHARED.filter((file) => !files.includes(file))).toEqual(lacks);
  });

  it("has nothing else at its top", () => {
    expect(topOf(files).filter((name) => !topOf(SHARED).includes(name))).toEqual(own);
  });
});
