/** Writes docs/api.md from the doc comments of everything that the package's entries export. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { format, resolveConfig } from "prettier";
import ts from "typescript";

const PAGE = "docs/api.md";
const INTRODUCTION = `# API reference

Generated from the source by \`npm run docs\`. The [specification](../standard/spec/README.md) has the exact rules, and your editor has the full types. A class also has the members of the class that it extends.`;

/** The source file of each entry, by the name under which users import it. */
function entryFiles(options: ts.CompilerOptions): Map<string, string> {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object };
  const names = Object.keys(exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => `isoframe${path.slice(1)}`);
  const resolve = (name: string): string =>
    ts.resolveModuleName(name, "index.ts", options, ts.sys).resolvedModule!.resolvedFileName;
  return new Map(names.map((name) => [name, resolve(name)]));
}

function describeEntries(
  program: ts.Program,
  files: ReadonlyMap<string, string>,
): { text: string; undocumented: string[] } {
  const checker = program.getTypeChecker();
  const undocumented: string[] = [];
  const described = new Set<ts.Symbol>();
  const code = (text: string): string => `\`${text.replace(/\s+/g, " ").replaceAll("|", "\\|")}\``;

  const row = (symbol: ts.Symbol, name = symbol.name): string => {
    const summary = ts
      .displayPartsToString(symbol.getDocumentationComment(checker))
      .replace(/\s+/g, " ");
    if (summary === "") undocumented.push(name);
    const [signature] = symbol.valueDeclaration
      ? checker.getTypeOfSymbol(symbol).getCallSignatures().slice(-1)
      : [];
    const parameters = signature?.parameters.map((parameter) => {
      const declaration = parameter.valueDeclaration as ts.ParameterDeclaration;
      const written = ts.isIdentifier(declaration.name) ? parameter.name : "options";
      return `${declaration.dotDotDotToken ? "..." : ""}${written}${checker.isOptionalParameter(declaration) ? "?" : ""}`;
    });
    const examples = symbol
      .getJsDocTags(checker)
      .filter((tag) => tag.name === "example")
      .map((tag) => code(ts.displayPartsToString(tag.text)));
    return `| ${code(parameters ? `${name}(${parameters.join(", ")})` : name)} | ${[summary.replaceAll("|", "\\|"), ...examples].join("<br>")} |`;
  };
  const table = (rows: readonly string[]): string =>
    rows.length === 0 ? "" : ["| Name | Meaning |", "| - | - |", ...rows].join("\n");

  /** A section for a class or an interface, and then for those that it extends or hands out. */
  const membersOf = (symbol: ts.Symbol): string[] => {
    if (described.has(symbol)) return [];
    described.add(symbol);
    const isShown = (member: ts.Symbol): boolean =>
      member.valueDeclaration !== undefined &&
      /^[a-z]/i.test(member.name) &&
      !member.getJsDocTags().some((tag) => tag.name === "internal");
    const members = [...(symbol.members?.values() ?? [])].filter(isShown);
    const bases = checker
      .getBaseTypes(checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType)
      .map((base) => base.symbol);
    const namespaces = members
      .flatMap((member) => checker.getTypeOfSymbol(member).getSymbol() ?? [])
      .filter(({ name }) => name.endsWith("Operations"));
    const summary = ts
      .displayPartsToString(symbol.getDocumentationComment(checker))
      .replace(/\s+/g, " ");
    const lineage = bases.map(({ name }) => ` Extends [${name}](#${name.toLowerCase()}).`).join("");
    return [
      `### ${symbol.name}`,
      summary + lineage,
      table(members.map((member) => row(member))),
      ...[...bases, ...namespaces].flatMap(membersOf),
    ];
  };

  const sections = [...files].flatMap(([entry, file]) => {
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const all = exported.map((symbol) => ({
      name: symbol.name,
      target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    }));
    const hasSection = ({ name, target }: (typeof all)[number]): boolean =>
      /^(DuckDB)?Backend$|^When$/.test(name) ||
      (!!(target.flags & ts.SymbolFlags.Class) && !name.endsWith("Error"));
    const plain = all.filter((one) => !hasSection(one));
    const types = plain
      .filter(({ target }) => !target.valueDeclaration)
      .map(({ name }) => code(name));
    return [
      `## ${entry}`,
      table(
        plain
          .filter(({ target }) => target.valueDeclaration)
          .map(({ name, target }) => row(target, name)),
      ),
      types.length === 0 ? "" : `Types: ${types.join(", ")}.`,
      ...all.filter(hasSection).flatMap(({ target }) => membersOf(target)),
    ];
  });
  return { text: [INTRODUCTION, ...sections].join("\n\n"), undocumented };
}

/** The page as it should be, and the public values and members that have no doc comment. */
export async function apiReference(): Promise<{ page: string; undocumented: string[] }> {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    process.cwd(),
  );
  const files = entryFiles(options);
  const { text, undocumented } = describeEntries(
    ts.createProgram([...files.values()], options),
    files,
  );
  return {
    page: await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }),
    undocumented,
  };
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href)
  writeFileSync(PAGE, (await apiReference()).page);
