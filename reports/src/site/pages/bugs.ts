/** Results that are wrong by a library's own documentation, apart from differences of convention. */
import { plural } from "../../plural.ts";
import type { LibraryBug } from "../../report.ts";
import { codeToCopy, withCodeSpans } from "../code.ts";
import { labelled } from "../evidence.ts";
import { type Content, type Html, html } from "../html.ts";
import type { Page } from "../layout.ts";
import type { Library, Release } from "../libraries.ts";
import type { Site } from "../site.ts";
import { slugMaker } from "../slugs.ts";

const PATH = "bugs.html";

function bugsOf({ latest }: Library): readonly LibraryBug[] | undefined {
  return latest.bare?.run.bugs;
}

/** A working copy need not behave as the published version of the same number does. */
function versionOf({ version, bare }: Release): string {
  return bare?.run.workingCopy === undefined ? version : `${version} (a working copy)`;
}

/** A link to the library's confirmed bugs, from a page whose way to the site's root is `root`. */
export function bugsLink(library: Library, root: string): Content {
  const confirmed = bugsOf(library)?.filter((bug) => bug.confirmed).length ?? 0;
  const text = plural(confirmed, "confirmed bug");
  return confirmed > 0 && html`<a href="${root}${PATH}#of-${library.slug}">${text}</a>`;
}

/** A report may be anyone's, and an address of another scheme could run code. */
function renderSource(source: string): Html {
  const isLink = /^https:\/\/\S+$/.test(source);
  return isLink ? html`<a href="${source}" rel="noreferrer">${source}</a>` : html`${source}`;
}

function renderBug(bug: LibraryBug, { name, latest }: Library, anchor: string): Html {
  return html`<article class="card bug" id="${anchor}">
    <h3><a href="#${anchor}">${withCodeSpans(bug.title)}</a></h3>
    <p class="note">Confirmed on ${name} ${versionOf(latest)}</p>
    <div class="documented">
      <p><b>Its documentation, in our words:</b> ${withCodeSpans(bug.documented)}</p>
      <p class="note">${renderSource(bug.source)}</p>
    </div>
    ${codeToCopy(bug.script)}
    <div class="beside">
      ${labelled("received", "It prints", bug.scriptOutput)}
      ${labelled("expected", "It should print", bug.expected)}
    </div>
  </article>`;
}

function renderLibrary(library: Library): Html {
  const { name, slug, latest } = library;
  const anchorOf = slugMaker();
  const bugs = bugsOf(library)!;
  const confirmed = bugs.filter((bug) => bug.confirmed);
  const gone = bugs.filter((bug) => !bug.confirmed);
  return html`<section id="of-${slug}">
    <h2>
      <a href="libraries/${slug}.html">${name}</a> <span class="quiet">${latest.version}</span>
    </h2>
    ${confirmed.length === 0 && html`<p>This run confirmed no bug.</p>`}
    ${confirmed.map((bug) => renderBug(bug, library, `${slug}.${anchorOf(bug.id)}`))}
    ${
      gone.length > 0 &&
      html`<h3>No longer seen in ${versionOf(latest)}</h3>
        <ul>
          ${gone.map(({ title }) => html`<li>${withCodeSpans(title)}</li>`)}
        </ul>`
    }
  </section>`;
}

export function bugPages(site: Site): Page[] {
  const libraries = site.libraries.filter(bugsOf);
  if (libraries.length === 0) return [];
  const links = libraries.map((library) => {
    const confirmed = bugsOf(library)!.filter((bug) => bug.confirmed).length;
    return html`<a href="#of-${library.slug}">${library.name} <small>${confirmed}</small></a>`;
  });
  const untried = site.libraries.filter((each) => each.latest.bare?.run.ownCalls && !bugsOf(each));
  const names = untried.map(({ name }) => name).join(", ");
  const body = html`<div class="reading">
    <h1>Library bugs</h1>
    <p class="lead">
      Results that are wrong by the library's own documentation, whatever isoframe's specification
      says. Each script imports only the library, and was run on the version named.
    </p>
    <p class="note">
      Differences of convention are on each library's page. This list holds only what was found and
      checked, so its length is no measure of a library.
    </p>
    ${names !== "" && html`<p class="note">Not checked, as only a whole run tries them: the bugs of ${names}.</p>`}
    <nav class="pills" aria-label="Libraries">${links}</nav>
    ${libraries.map(renderLibrary)}
  </div>`;
  return [{ path: PATH, title: "Library bugs", section: "Bugs", body }];
}
