import { fileURLToPath } from "node:url";
import { Linter, RuleTester } from "eslint";
import tseslint from "typescript-eslint";
import { describe, expect, it } from "vitest";
import plugin from "../src/eslint/index.ts";

RuleTester.describe = describe;
RuleTester.it = it;

const directory = fileURLToPath(new URL("fixtures/eslint", import.meta.url));
const languageOptions = {
  parser: tseslint.parser,
  parserOptions: {
    project: "./tsconfig.json",
    tsconfigRootDir: directory,
    disallowAutomaticSingleRunInference: true,
  },
};
const filename = `${directory}/program.ts`;

const PRELUDE = `import { col, collectAll, df, eager, maybe, names, load, lookalike, total, varies } from "./inputs.ts";\n`;

/** An invalid case is `[code, messageId, rewrite]`, where the rewrite is a fix or `{ suggest }`. */
function check(rule, valid, invalid) {
  new RuleTester({ languageOptions }).run(rule, plugin.rules[rule], {
    valid: valid.map((code) => ({ name: code, filename, code: PRELUDE + code })),
    invalid: invalid.map(([code, messageIds, rewrite]) => ({
      name: code,
      filename,
      code: PRELUDE + code,
      output: typeof rewrite === "string" ? PRELUDE + rewrite : null,
      errors: [messageIds].flat().map((messageId) => ({
        messageId,
        line: 2,
        suggestions: rewrite?.suggest
          ? [{ messageId: "write", output: PRELUDE + rewrite.suggest }]
          : [],
      })),
    })),
  });
}

check(
  "no-lazy-condition",
  [
    "if (await varies.bool()) {}",
    "if (maybe) {} const mask = maybe || col('a'); maybe === undefined; maybe && maybe.not();",
    "const mask = names.length > 0 && col('a').gt(1);",
    "if (lookalike || df) {}",
    "names.map((name) => col(name).gt(0)); df.filter((c) => c.a.gt(0));",
  ],
  [
    ["if (varies) {}", "scalar", "if (await varies.bool()) {}"],
    ["while (!varies) {}", "scalar", "while (!(await varies.bool())) {}"],
    ["if (names.length && varies) {}", "scalar", "if (names.length && (await varies.bool())) {}"],
    [
      "if (varies || total.gt(0)) {}",
      ["scalar", "scalar"],
      "if ((await varies.bool()) || (await total.gt(0).bool())) {}",
    ],
    ["function f() { return varies ? 1 : 2; }", "scalar"],
    ["if (total) {}", "scalar", { suggest: "if (await total.value()) {}" }],
    ["if (df.col('a').gt(0)) {}", "column"],
    ["names.filter(() => varies);", "scalar"],
    ["function f<T extends typeof varies>(flag: T) { if (flag) {} }", "scalar"],
    [
      "df.filter(col('a').gt(0) && col('b').lt(1));",
      "column",
      "df.filter(col('a').gt(0).and(col('b').lt(1)));",
    ],
    ["df.filter((c) => !c.a.isNull());", "column", "df.filter((c) => c.a.isNull().not());"],
    [
      "const m = col('a').gt(0) || col('b').gt(0);",
      "column",
      { suggest: "const m = col('a').gt(0).or(col('b').gt(0));" },
    ],
    ["df.filter(col('a') === 1);", "compared", "df.filter(col('a').eq(1));"],
    ["df.filter(null !== col('a'));", "compared", "df.filter(col('a').isNull().not());"],
    ["if (total === 0) {}", "compared", { suggest: "if ((await total.value()) === 0) {}" }],
  ],
);

check(
  "no-missing-await",
  [
    "await varies.bool(); const f = () => total.value(); void total.value();",
    "await Promise.all([varies.bool(), total.value()]); total.value().then(console.log);",
    "const later = total.value(); console.log(await later);",
    "if (lookalike.bool()) {}",
  ],
  [
    ["if (varies.bool()) {}", "missing", "if (await varies.bool()) {}"],
    ["const no = !varies.bool();", "missing", "const no = !(await varies.bool());"],
    [
      "console.log({ sum: total.value() });",
      "missing",
      "console.log({ sum: await total.value() });",
    ],
    ["const text = `${total.value()}`;", "missing", "const text = `${await total.value()}`;"],
    [
      "const ok = varies.bool(); if (ok) {}",
      "missing",
      "const ok = await varies.bool(); if (ok) {}",
    ],
    [
      "const n = total.value(); n.then(String); n + '';",
      "missing",
      { suggest: "const n = await total.value(); n.then(String); n + '';" },
    ],
    ["function f() { varies.bool(); }", "missing"],
  ],
);

check(
  "no-collect-in-loop",
  [
    "await collectAll(names.map((name) => df.select(name)));",
    "for (const file of names) { const frame = load(file).persist(); await frame.head().collect(); }",
    "const kept = df.sort('a').persist(); for (const t of [1, 2]) await kept.filter(col('a').gt(t)).collect();",
    "for (const row of (await df.collect()).toRows()) {}",
    "for (const name of names) { const later = () => df.collect(); lookalike.collect(); }",
  ],
  [
    ["for (const name of names) await df.select(name).collect();", "collect"],
    ["for (const column of df.iterColumns()) await column.collect();", "collect"],
    ["while (names.pop()) { const top = df.head(); await top.collect(); }", "collect"],
    ["await Promise.all(names.map((name) => df.select(name).collect()));", "collect"],
    ["let f = df; for (let i = 0; i < 3; i++) f = f.head().persist();", "persist"],
    ["class A { f = df; async m() { for (;;) await this.f.collect(); } }", "collect"],
  ],
);

check(
  "no-early-collect",
  [
    "await df.filter(col('a').gt(0)).collect();",
    "const all = await df.collect(); all.filter(col('a').gt(0)); all.toRows();",
    "(await df.collect()).filter(eager.col('a').gt(0));",
    "(await lookalike.collect()).filter(Boolean);",
  ],
  [
    [
      "(await df.head().collect()).filter((c) => c.a.gt(0)).head();",
      "frame",
      "df.head().filter((c) => c.a.gt(0)).head();",
    ],
    [
      "const all = await df.collect(); all.filter('ok');",
      "frame",
      { suggest: "const all = df; all.filter('ok');" },
    ],
    ["(await df.collect(/* why */)).filter('ok');", "frame", { suggest: "df.filter('ok');" }],
    ["(await df.collect()).toRows().filter((row) => row.a);", "rows"],
  ],
);

check(
  "no-null-comparison",
  ["col('a').eq(0); col('a').fillNull(null); lookalike.eq(null);"],
  [
    ["df.filter(col('a').eq(null));", "isNull", "df.filter(col('a').isNull());"],
    ["df.col('a').ne(NaN);", "isNaN", "df.col('a').isNaN().not();"],
    ["maybe?.eq(Number.NaN);", "isNaN", "maybe?.isNaN();"],
    ["df.eq(null);", "isNull", "df.isNull();"],
  ],
);

check(
  "no-discarded-result",
  [
    "const top = df.head(); await df.collect(); df.explain(); load('a'); lookalike.eq(1); df.pipe((f) => f);",
  ],
  [
    ["df.filter('ok');", "discarded"],
    [
      "let f = df; f.sort('a').persist();",
      "discarded",
      { suggest: "let f = df; f = f.sort('a').persist();" },
    ],
    ["await df.groupBy('a').size();", "discarded"],
    ["col('s').str.trim();", "discarded"],
    ["names.forEach((name) => df.col('a').rename(name));", "discarded"],
  ],
);

describe("the recommended config", () => {
  it("mends a whole formula", () => {
    const code = `${PRELUDE}export const f = df.filter((c) => c.a.gt(0) && !c.b.isNull() && (c.a === 1 || c.b.eq(NaN)));`;
    const config = [{ files: ["**/*.ts"], languageOptions }, plugin.configs.recommended];
    const { output, messages } = new Linter({ cwd: directory }).verifyAndFix(
      code,
      config,
      filename,
    );
    expect(messages).toEqual([]);
    expect(output).toContain("c.a.gt(0).and(c.b.isNull().not()).and(c.a.eq(1).or(c.b.isNaN()))");
  });

  it("says once that types are missing, and only where isoframe is used", () => {
    const lint = (code) => new Linter().verify(code, [plugin.configs.recommended]);
    expect(lint('import "isoframe"; import "isoframe/arquero";')).toMatchObject([
      { message: expect.stringContaining("need type information") },
    ]);
    expect(lint('import "isoframe/eslint";')).toEqual([]);
  });
});
