/** The frame around every page. All links are relative, so the site works under any base path. */
import { type Content, type Html, html } from "./html.ts";
import { settingOf, sourcesOf } from "./libraries.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import type { Site } from "./site.ts";

export const SECTIONS = [
  "Matrix",
  "Libraries",
  "Bugs",
  "Interchange",
  "Performance",
  "Footguns",
  "Specification",
  "Try it",
] as const;

export type Section = (typeof SECTIONS)[number];

/** The scripts in client/ that pages load. */
export type Script = "copy" | "matrix" | "drop" | "charts" | "try";

export interface Page {
  /** From the site's root, at most one folder deep. */
  readonly path: string;
  readonly title: string;
  /** The first page of a section is the one that the navigation leads to. */
  readonly section: Section;
  readonly body: Content;
  readonly script?: Script;
}

/** No request can leave the site's host. The report validator is compiled with `eval`. */
const POLICY =
  "default-src 'self' file:; script-src 'self' file: 'unsafe-eval'; " +
  "style-src 'self' file: 'unsafe-inline'; base-uri 'none'";

export const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><g fill="#1f9d6b">' +
  '<rect width="7" height="7" rx="1.5"/><rect x="9" width="7" height="7" rx="1.5"/>' +
  '<rect y="9" width="7" height="7" rx="1.5"/></g>' +
  '<rect x="9" y="9" width="7" height="7" rx="1.5" fill="#3d7be0"/></svg>\n';

/** The versions and seeds behind the site's figures. */
function provenanceOf({ libraries }: Site): Html[] {
  const sources = libraries.flatMap(({ latest }) => sourcesOf(latest));
  return [...groupItems(sources, settingOf)].map(([setting, own]) => {
    const names = new Set(own.map(({ run }) => `${run.backend} ${run.libraryVersion}`.trim()));
    return html`<p>Tested: ${[...names].join(", ")} (${setting}).</p>`;
  });
}

/** A function that makes a whole document of any of `pages`. */
export function layoutOf(site: Site, pages: readonly Page[]): (page: Page) => string {
  const provenance = provenanceOf(site);
  const entrances = SECTIONS.flatMap((name) => pages.find(({ section }) => section === name) ?? []);
  return ({ path, title, section, body, script }) => {
    const root = path.includes("/") ? "../" : "";
    const links = entrances.map(
      (each) =>
        html`<a href="${root}${each.path}" aria-current="${String(each.section === section)}"
          >${each.section}</a
        >`,
    );
    const scripts = ["copy", script ?? []]
      .flat()
      .map((name) => html`<script defer src="${root}assets/${name}.js"></script>`);
    return html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
          <meta name="color-scheme" content="light dark" />
          <title>${title} · isoframe</title>
          <link rel="icon" href="${root}assets/icon.svg" />
          <link rel="stylesheet" href="${root}assets/site.css" />
          <noscript><link rel="stylesheet" href="${root}assets/unscripted.css" /></noscript>
          ${scripts}
        </head>
        <body>
          <a class="skip" href="#content">Skip to the content</a>
          <header class="top">
            <a class="brand" href="${root}index.html">
              <img src="${root}assets/icon.svg" alt="" width="18" height="18" /> isoframe
            </a>
            <nav aria-label="Site">${links}</nav>
          </header>
          <main id="content">${body}</main>
          <footer>
            <p>
              Every figure on this site comes from a report of <code>isoframe</code>. Its commands
              are for a project that has installed the package from its tarball: one of that name on
              the npm registry is not this one.
            </p>
            ${provenance}
          </footer>
        </body>
      </html>`.markup;
  };
}
