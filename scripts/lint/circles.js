/**
 * The entries of a folder are its files and its subfolders, and they must import each other one
 * way. That covers circles of files too: each is a circle of entries in the folder that holds it all.
 */
import { readdirSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { importsOf } from "./imports.js";

/** The nearest folder that holds both ends of an import, and the entry of it that each end is in. */
function crossingOf({ from, to }) {
  let folder = dirname(from);
  while (!to.startsWith(join(folder, sep)) && folder !== dirname(folder)) folder = dirname(folder);
  const entryOf = (file) => file.slice(folder.length + 1).split(sep)[0];
  return { folder, start: entryOf(from), end: entryOf(to) };
}

function sourcesIn(path) {
  return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return sourcesIn(join(path, entry.name));
    return entry.name.endsWith(".ts") ? [join(path, entry.name)] : [];
  });
}

/** Kept under a file's list of imports, which is replaced when the file changes. */
const crossings = new WeakMap();

function crossingsOf(file) {
  const imports = importsOf(file);
  if (!crossings.has(imports))
    crossings.set(
      imports,
      imports.map((link) => ({ link, ...crossingOf(link) })),
    );
  return crossings.get(imports);
}

/** The imports that lead from this entry of a folder to its others. */
function leaving(folder, entry) {
  const path = join(folder, entry);
  const found = statSync(path, { throwIfNoEntry: false });
  const files = found?.isDirectory()
    ? sourcesIn(path)
    : found && entry.endsWith(".ts")
      ? [path]
      : [];
  return files.flatMap(crossingsOf).filter((crossing) => crossing.folder === folder);
}

/** The fewest imports that lead back from the end of a crossing to its start, if any do. */
function wayBack({ folder, start, end }, counts, known) {
  const paths = new Map([[end, []]]);
  for (const [entry, path] of paths) {
    if (entry === start) return path;
    const key = folder + sep + entry;
    if (!known.has(key)) known.set(key, leaving(folder, entry).filter(counts));
    for (const next of known.get(key))
      if (!paths.has(next.end)) paths.set(next.end, [...path, next.link]);
  }
  return undefined;
}

/**
 * The circles that these imports are part of. Each is a list of imports that starts with one of them.
 *
 * @param {string} root The folder outside which nothing is looked at.
 * @param {string[]} typesMayCircleIn Folders among whose own entries an import of types is free.
 */
export function circlesThrough(imports, root, typesMayCircleIn) {
  const counts = ({ link, folder }) => !(link.typesOnly && typesMayCircleIn.includes(folder));
  const known = new Map();
  return imports.flatMap((link) => {
    const crossing = { link, ...crossingOf(link) };
    if (!link.to.startsWith(root + sep) || !counts(crossing)) return [];
    const back = wayBack(crossing, counts, known);
    return back === undefined ? [] : [[link, ...back]];
  });
}
