import { type Content, type Html, html } from "./html.ts";

const TOKEN =
  /(?<comment>\/\/.*)|(?<text>"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`)|\b(?<word>await|const|let|for|of|if|return|new|try|catch|import|from(?= "))\b|\b(?<value>\d[\d.]*(?:e[+-]?\d+)?n?|null|NaN|Infinity|true|false)\b/g;

/** Longer code is shown plain, which bounds the work that a report can ask for. */
const LONGEST_COLOURED = 20_000;

export function coloured(code: string): Content {
  if (code.length > LONGEST_COLOURED) return code;
  const pieces: Content[] = [];
  let end = 0;
  for (const { 0: token, index, groups } of code.matchAll(TOKEN)) {
    const kind = Object.keys(groups!).find((name) => groups![name] !== undefined);
    pieces.push(code.slice(end, index), html`<span class="${kind}">${token}</span>`);
    end = index + token.length;
  }
  return [pieces, code.slice(end)];
}

/** TypeScript, or with `"plain"` any text, beside a button that copies it. */
export function codeToCopy(code: string, language: "typescript" | "plain" = "typescript"): Html {
  const text = code.trimEnd();
  return html`<div class="code">
    <pre><code>${language === "plain" ? text : coloured(text)}</code></pre>
    <button type="button" class="copy scripted">Copy</button>
  </div>`;
}

/** A sentence of a report, in which text between backticks is code. No other markup is read. */
export function withCodeSpans(text: string): Html {
  const pieces = text.split(/`([^`]+)`/);
  return html`${pieces.map((piece, at) => (at % 2 === 1 ? html`<code>${piece}</code>` : piece))}`;
}
