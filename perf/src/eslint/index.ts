import { createRequire } from "node:module";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import type { ESLint, Linter, Rule } from "eslint";
import { noCollectInLoop } from "./no-collect-in-loop.ts";
import { noDiscardedResult } from "./no-discarded-result.ts";
import { noEarlyCollect } from "./no-early-collect.ts";
import { noLazyCondition } from "./no-lazy-condition.ts";
import { noMissingAwait } from "./no-missing-await.ts";
import { noNullComparison } from "./no-null-comparison.ts";
import { SUPPORTED } from "./supported.ts";

/** The rules never import ESLint, so they also serve a linter that is installed elsewhere. */
function installedVersion(): string {
  try {
    return (createRequire(import.meta.url)("eslint/package.json") as { version: string }).version;
  } catch {
    return "unknown";
  }
}

requireVersion(installedVersion(), SUPPORTED);

const rules = {
  "no-lazy-condition": noLazyCondition,
  "no-missing-await": noMissingAwait,
  "no-collect-in-loop": noCollectInLoop,
  "no-early-collect": noEarlyCollect,
  "no-null-comparison": noNullComparison,
  "no-discarded-result": noDiscardedResult,
};

const recommended: Linter.Config = {
  name: "isoframe/recommended",
  rules: Object.fromEntries(Object.keys(rules).map((name) => [`isoframe/${name}`, "error"])),
};

/** The ESLint plugin. Its rules need the type information that typescript-eslint provides. */
const plugin: ESLint.Plugin & {
  rules: Record<string, Rule.RuleModule>;
  configs: { recommended: Linter.Config };
} = { meta: { name: "isoframe" }, rules, configs: { recommended } };

recommended.plugins = { isoframe: plugin };

export default plugin;
