/**
 * The entries of a folder are its files and its subfolders, and they must import each other one
 * way. That covers circles of files too: each is a circle of entries in the folder that holds it all.
 */
import { readdirSync } from "node:fs";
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

/** For each entry of the folder, the entries that it imports, each with one import that does so. */
function graphOf(folder, counts) {
  const graph = new Map();
  const inside = folder + sep;
  const entryOf = (file) => file.slice(inside.length).split(sep, 1)[0];
  for (const file of sourcesIn(folder)) {
    const start = entryOf(file);
    if (!graph.has(start)) graph.set(start, new Map());
    for (const link of importsOf(file)) {
      if (link.to.startsWith(inside) && counts(link, folder))
        graph.get(start).set(entryOf(link.to), link);
    }
  }
  return graph;
}

/** The fewest imports that lead from one entry to another, or `undefined` if none do. */
function shortestPath(graph, start, end) {
  const paths = new Map([[start, []]]);
  for (const [entry, path] of paths) {
    if (entry === end) return path;
    for (const [next, link] of graph.get(entry) ?? [])
      if (!paths.has(next)) paths.set(next, [...path, link]);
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
  const counts = (link, folder) => !(link.typesOnly && typesMayCircleIn.includes(folder));
  const graphs = new Map();
  return imports.flatMap((link) => {
    const { folder, start, end } = crossingOf(link);
    if (!link.to.startsWith(root + sep) || !counts(link, folder)) return [];
    if (!graphs.has(folder)) graphs.set(folder, graphOf(folder, counts));
    const back = shortestPath(graphs.get(folder), end, start);
    return back === undefined ? [] : [[link, ...back]];
  });
}
