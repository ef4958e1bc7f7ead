/** The specification's Markdown as markup for pages that lie one folder deep. */
import { Marked } from "marked";
import { escapeXml } from "../formats/escape.ts";
import { parseTopic, type Topic } from "../specification.ts";
import type { ClauseTexts } from "./cell-details.ts";
import { codeToCopy } from "./code.ts";
import { Html, html } from "./html.ts";

export const CONTENTS_FILE = "README.md";

export interface SpecificationText {
  /** By the name of its page, in the order of the table of contents. */
  readonly topics: ReadonlyMap<string, Topic>;
  readonly clauses: ClauseTexts;
  /** The table of contents, without its title. */
  readonly contents: Html;
  render(markdown: string): Html;
}

function pageOf(file: string): string {
  return file === CONTENTS_FILE ? "index.html" : file.replace(/\.md$/, ".html");
}

/** Code that spells a clause's id becomes a link to it, and markup in the source stays text. */
function markdownRenderer(hrefs: ReadonlyMap<string, string>): (markdown: string) => Html {
  const marked = new Marked({
    renderer: {
      link({ href, tokens }) {
        const text = new Html(this.parser.parseInline(tokens));
        const [, file, anchor = ""] = /^([\w-]+\.md)(#.*)?$/.exec(href) ?? [];
        if (file !== undefined)
          return html`<a href="../specification/${pageOf(file)}${anchor}">${text}</a>`.markup;
        if (/^https?:/.test(href)) return false;
        // The package's other files are not on the site, so their paths stand in for a link.
        const path = new URL(href, "file:///standard/spec/").pathname.slice(1);
        return html`${text} (<code>${path}</code> in the package)`.markup;
      },
      html: ({ text }) => escapeXml(text),
      code: ({ text, lang }) => codeToCopy(text, lang === "ts" ? "typescript" : "plain").markup,
      codespan: ({ text }) =>
        hrefs.has(text) && html`<a href="${hrefs.get(text)}"><code>${text}</code></a>`.markup,
    },
  });
  return (markdown) =>
    new Html(
      marked
        .parse(markdown, { async: false })
        .replaceAll("<table>", '<div class="scrolling" tabindex="0"><table>')
        .replaceAll("</table>", "</table></div>"),
    );
}

/** `files` holds the text of each Markdown file of the specification, by its name. */
export function specificationTextOf(files: ReadonlyMap<string, string>): SpecificationText {
  const contents = files.get(CONTENTS_FILE) ?? "";
  const placeOf = (file: string): number => `${contents}(${file})`.indexOf(`(${file})`);
  const topics = new Map(
    [...files]
      .filter(([file]) => file !== CONTENTS_FILE)
      .sort(([left], [right]) => placeOf(left) - placeOf(right))
      .map(([file, text]) => [pageOf(file), parseTopic(text, file)]),
  );
  const all = [...topics].flatMap(([page, { clauses }]) =>
    clauses.map((clause) => ({ ...clause, href: `../specification/${page}#${clause.id}` })),
  );
  const render = markdownRenderer(new Map(all.map(({ id, href }) => [id, href])));
  return {
    topics,
    clauses: new Map(
      all.map(({ id, title, href, prose }) => [
        id,
        { title: title.replaceAll("`", ""), href, markup: render(prose).markup },
      ]),
    ),
    contents: render(contents.replace(/^# .*/, "")),
    render,
  };
}
