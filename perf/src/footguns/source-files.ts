/** What the files on disk say about a stack frame: whose code it is, and where it was written. */
import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decodeText } from "@isoframe/reports/decode-text";

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const DEPENDENCY = /[\\/]node_modules[\\/]/;
const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm;

/** Code need not come from a file, and a file may be gone by now. */
export function readSource(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file), file);
  } catch {
    return undefined;
  }
}

function isPartOfIsoframe(file: string, directory = dirname(file)): boolean {
  const manifest = readSource(join(directory, "package.json"));
  if (manifest === undefined)
    return dirname(directory) !== directory && isPartOfIsoframe(file, dirname(directory));
  const isOurs = /"name"\s*:\s*"(?:isoframe|@isoframe\/[^"]+)"/.test(manifest);
  return isOurs && /^(?:dist|src)[\\/]/.test(relative(directory, file));
}

interface LoadedMap {
  readonly map: SourceMap;
  readonly base: URL;
}

function loadMap(file: string): LoadedMap | undefined {
  const [, address] = [...(readSource(file) ?? "").matchAll(MAP_COMMENT)].at(-1) ?? [];
  if (address === undefined) return undefined;
  try {
    const url = new URL(address, pathToFileURL(file));
    const isInline = url.protocol === "data:";
    const bytes = isInline ? Buffer.from(address.split(",")[1]!, "base64") : readFileSync(url);
    const payload = JSON.parse(bytes.toString()) as SourceMapPayload;
    const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, "/") : "./";
    return {
      map: new SourceMap(payload),
      base: new URL(root, isInline ? pathToFileURL(file) : url),
    };
  } catch {
    // With a missing or damaged map, the generated line is the best there is.
    return undefined;
  }
}

/** Reads each file once. */
export class SourceFiles {
  readonly #isUsers = new Map<string, boolean>();
  readonly #maps = new Map<string, LoadedMap | undefined>();

  #belongsToUser(file: string): boolean {
    if (!this.#isUsers.has(file))
      this.#isUsers.set(file, !DEPENDENCY.test(file) && !isPartOfIsoframe(file));
    return this.#isUsers.get(file)!;
  }

  /** A place that the runtime has mapped already lies in a file with no map, and stays as it is. */
  #original(place: Place): Place {
    if (!this.#maps.has(place.file)) this.#maps.set(place.file, loadMap(place.file));
    const loaded = this.#maps.get(place.file);
    const entry = loaded?.map.findEntry(place.line - 1, place.column - 1);
    if (entry === undefined || !("originalSource" in entry)) return place;
    const url = new URL(entry.originalSource, loaded!.base);
    return {
      file: url.protocol === "file:" ? fileURLToPath(url) : url.href,
      line: entry.originalLine + 1,
      column: entry.originalColumn + 1,
    };
  }

  /** The place as the user wrote it, unless it lies in isoframe or in a dependency. */
  usersPlace(place: Place): Place | undefined {
    if (!this.#belongsToUser(place.file)) return undefined;
    const original = this.#original(place);
    return this.#belongsToUser(original.file) ? original : undefined;
  }
}
