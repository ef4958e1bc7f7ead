/** Markup is made only by `html`, which escapes all that is put into it, so a report stays text. */
import { escapeXml } from "../formats/escape.ts";

/** Text that is known to be markup. No value parsed from JSON can be an instance. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  return content === false || content == null ? "" : escapeXml(String(content));
}

/** Attribute values must be quoted. The template's own indentation is dropped. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  const pieces = parts.map((part, at) => part.replace(/\s*\n\s*/g, "\n") + markupOf(contents[at]));
  return new Html(pieces.join(""));
}

export function joined(contents: readonly Content[], separator: string): Html {
  return html`${contents.map((content, at) => [at > 0 && separator, content])}`;
}

/** Data for a page's script. With every `<` spelled out, nothing in it can end the element. */
export function embeddedJson(id: string, value: unknown): Html {
  const json = JSON.stringify(value).replaceAll("<", "\\u003c");
  return new Html(`<script type="application/json" id="${escapeXml(id)}">${json}</script>`);
}

/** Lets a wide table scroll by itself, from the keyboard too. */
export function scrolling(label: string, table: Html): Html {
  return html`<div class="scrolling" role="group" aria-label="${label}" tabindex="0">
    ${table}
  </div>`;
}

export function count(value: number): string {
  return value.toLocaleString("en-US");
}
