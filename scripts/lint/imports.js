import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

/**
 * @typedef {object} Import
 * @property {string} from The importing file.
 * @property {string} to The imported file.
 * @property {boolean} typesOnly Whether the compiler erases it.
 * @property {number} position The offset of its path in the importing file.
 */

/** The path that a node imports, if it is any form of import. */
function importAt(node) {
  if (ts.isImportDeclaration(node)) {
    return { path: node.moduleSpecifier, typesOnly: node.importClause?.isTypeOnly ?? false };
  }
  if (ts.isExportDeclaration(node)) {
    return { path: node.moduleSpecifier, typesOnly: node.isTypeOnly };
  }
  if (ts.isImportTypeNode(node)) return { path: node.argument.literal, typesOnly: true };
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
    return { path: node.arguments[0], typesOnly: false };
  }
  return {};
}

/** The file that the compiler takes a path to mean, however its ending is written. */
function resolved(path) {
  if (path.endsWith(".ts")) return path;
  return [`${path.replace(/\.js$/, "")}.ts`, join(path, "index.ts")].find(existsSync) ?? path;
}

function parseImports(file, text) {
  const source = ts.createSourceFile(file, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const imports = [];
  const visit = (node) => {
    const { path, typesOnly } = importAt(node);
    if (path && ts.isStringLiteralLike(path) && path.text.startsWith(".")) {
      const to = resolved(join(dirname(file), path.text));
      imports.push({ from: file, to, typesOnly, position: path.getStart(source) });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return imports;
}

const parsed = new Map();

/** @returns {Import[]} The imports by relative path in `text`, which is the source of `file`. */
export function importsIn(file, text) {
  if (parsed.get(file)?.text !== text)
    parsed.set(file, { text, imports: parseImports(file, text) });
  return parsed.get(file).imports;
}

const read = new Map();

/** @returns {Import[]} The same for a file on disk, which is read again only when it changes. */
export function importsOf(file) {
  const { mtimeMs, size } = statSync(file);
  const known = read.get(file);
  if (known?.mtimeMs === mtimeMs && known.size === size) return known.imports;
  const imports = importsIn(file, readFileSync(file, "utf8"));
  read.set(file, { mtimeMs, size, imports });
  return imports;
}
