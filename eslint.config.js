import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";
import imports from "./scripts/lint/plugin.js";

const ADAPTERS = ["arquero", "danfo", "duckdb", "arrow", "polars"];

/** For each workspace, the others that its source may import. */
const MAY_IMPORT = {
  standard: [],
  reference: ["standard"],
  ...Object.fromEntries(ADAPTERS.map((name) => [`adapters/${name}`, ["standard", "reference"]])),
  "adapters/sql": ["standard"],
  "adapters/duckdb": ["standard", "reference", "sql"],
  "adapters/auto": ["standard", "reference", ...ADAPTERS],
  reports: ["standard"],
  conformance: ["standard", "reports"],
  perf: ["standard", "reports"],
};

/** These two run anywhere, so they import no package and no built-in of Node. */
const SELF_CONTAINED = ["standard", "reference"];

const importDirection = Object.entries(MAY_IMPORT).map(([workspace, allowed]) => {
  const exceptions = allowed.map((name) => `(?!@isoframe/${name}(?:/|$))`).join("");
  const forbidden = SELF_CONTAINED.includes(workspace) ? "[^.]" : "(?:@isoframe/|isoframe(?:/|$))";
  const regex = `^${exceptions}${forbidden}|^\\.\\./.*\\bsrc/`;
  const message = `${workspace} may import only ${allowed.join(", ") || "itself"}.`;
  const dynamic = `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002f")}/]`;
  return {
    files: [`${workspace}/src/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": ["error", { selector: dynamic, message }],
    },
  };
});

const TYPES_ONLY =
  "The oracle computes values and dtypes by itself: import only types from standard.";

/** The oracle judges `standard` too. The two other files are all that it runs from outside. */
const independentOracle = {
  files: ["conformance/src/oracle/**", "conformance/src/case/{case,print}.ts"],
  rules: {
    "@typescript-eslint/no-restricted-imports": [
      "error",
      { patterns: [{ regex: "^@isoframe/", allowTypeImports: true, message: TYPES_ONLY }] },
    ],
    "no-restricted-syntax": ["error", { selector: "ImportExpression", message: TYPES_ONLY }],
  },
};

/** The entries of `standard/src`, lowest first. Each may import only those before it. */
const LAYERS = [
  "basics",
  "dtypes",
  "data",
  "plan",
  "optimizer",
  "contract",
  "execution",
  "terms",
  "frames",
  "interchange",
  "api",
  "backend",
  "wire",
  "index.ts",
];

/** A frame gives columns, and a column knows its frame: these classes have to name each other. */
const typesMayCircleIn = ["standard/src/api/classes"];

const oneWayImports = [
  {
    files: ["*/src/**/*.ts", "adapters/*/src/**/*.ts"],
    plugins: { imports },
    rules: { "imports/no-circles": ["error", { typesMayCircleIn }] },
  },
  {
    files: ["standard/src/**/*.ts"],
    rules: { "imports/layers": ["error", { lowestFirst: LAYERS }] },
  },
];

export default defineConfig(
  globalIgnores(["**/dist/", "out/", "site/", "**/fixtures/", ".stryker-tmp/"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-undef": "off",
      // A public function hands `arguments` to checkArguments, and keeps its own parameters.
      "prefer-rest-params": "off",
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["**/src/**/*.ts"],
    rules: {
      "no-new-func": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  importDirection,
  independentOracle,
  oneWayImports,
  // The exception: this file is fetched on demand, and brings the engine with it.
  { files: ["reference/src/regex/linear-engine.ts"], rules: { "no-restricted-imports": "off" } },
);
