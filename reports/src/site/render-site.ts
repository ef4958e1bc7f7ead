/** The website as text, by path. Whoever writes it adds the bundled scripts and styles. */
import { ICON, layoutOf, type Script } from "./layout.ts";
import { bugPages } from "./pages/bugs.ts";
import { footgunPages } from "./pages/footguns.ts";
import { interchangePages } from "./pages/interchange.ts";
import { badgesOf, libraryPages } from "./pages/libraries.ts";
import { matrixPages } from "./pages/matrix.ts";
import { operationPages } from "./pages/operations.ts";
import { performancePages } from "./pages/performance.ts";
import { specificationPages } from "./pages/specification.ts";
import { tryPages } from "./pages/try.ts";
import { type SiteInput, siteOf } from "./site.ts";

export interface RenderedSite {
  readonly files: ReadonlyMap<string, string>;
  /** Each is expected at `assets/<name>.js`. */
  readonly scripts: readonly Script[];
}

export function renderSite(input: SiteInput): RenderedSite {
  const site = siteOf(input);
  const pages = [
    matrixPages,
    operationPages,
    libraryPages,
    bugPages,
    interchangePages,
    performancePages,
    footgunPages,
    specificationPages,
    tryPages,
  ].flatMap((pagesOf) => pagesOf(site));
  const documentOf = layoutOf(site, pages);
  // A script, because a page that is opened as a file may load one, but may not fetch.
  const clauses = `globalThis.isoframeClauses = ${JSON.stringify([...site.specification.clauses])};\n`;
  return {
    files: new Map([
      ...pages.map((page) => [page.path, documentOf(page)] as const),
      ...site.libraries.flatMap(badgesOf),
      ["assets/icon.svg", ICON],
      ["assets/clauses.js", clauses],
    ]),
    scripts: [...new Set<Script>(["copy", "drop", ...pages.flatMap(({ script }) => script ?? [])])],
  };
}
