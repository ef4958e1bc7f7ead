/**
 * Rewrites the catalogue in docs/footguns.md from the programs that the harness runs, and, given a
 * JSON report, its table of ratios too.
 *
 *     npx tsx scripts/footguns-page.ts [report.json]
 */
import { readFileSync, writeFileSync } from "node:fs";
import { EXAMPLES } from "@isoframe/perf/footguns/catalogue";
import { formatCatalogueMarkdown } from "@isoframe/reports/formats/footguns";
import { parseReport } from "@isoframe/reports/parse-report";

const PAGE = new URL("../docs/footguns.md", import.meta.url);

const DECLARATIONS = {
  backend: "Backend",
  sales: "DataFrame",
  elsewhere: "DataFrame",
  measures: "string[]",
};

/** The program with the imports and declarations that let it be type-checked by itself. */
function block(program: string): string {
  const uses = (name: string): boolean => new RegExp(`(?<![.\\w])${name}\\b`).test(program);
  const inputs = Object.entries(DECLARATIONS).filter(([name]) => uses(name));
  const types = new Set(inputs.flatMap(([, type]) => (type.endsWith("[]") ? [] : `type ${type}`)));
  const imports = [...["col", "collectAll"].filter(uses), ...types].join(", ");
  const declared = inputs.map(([name, type]) => `${name}: ${type}`).join(", ");
  return `\`\`\`ts no-run\nimport { ${imports} } from "isoframe";\ndeclare const ${declared};\n\n${program}\n\`\`\``;
}

function withSection(page: string, name: string, content: string): string {
  const section = new RegExp(`(<!-- ${name} -->\n)[^]*?(<!-- end of ${name} -->)`);
  return page.replace(
    section,
    (_, start: string, end: string) => `${start}\n${content.trim()}\n\n${end}`,
  );
}

const examples = EXAMPLES.flatMap(({ rule, summary, rewrite, bad, good }) => [
  `### ${rule}`,
  summary,
  block(bad),
  rewrite,
  block(good),
]);
let page = withSection(readFileSync(PAGE, "utf8"), "programs", examples.join("\n\n"));

const [file] = process.argv.slice(2);
if (file !== undefined) {
  const { footguns } = parseReport(readFileSync(file), file);
  if (footguns === undefined) throw new Error(`${file} has no footgun catalogue.`);
  page = withSection(page, "ratios", formatCatalogueMarkdown(footguns));
}
writeFileSync(PAGE, page);
