/** A table and a program to edit. No engine is loaded, and no code runs, until Run is pressed. */
import { embeddedJson, html } from "../html.ts";
import type { Page } from "../layout.ts";
import type { Site } from "../site.ts";
import { EXAMPLES } from "../try-examples.ts";

function sizeOf(bytes: number): string {
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${Math.round(bytes / 1e6)} MB`;
}

export function tryPages({ engines }: Site): Page[] {
  if (engines.length === 0) return [];
  const { table, program } = EXAMPLES[0]!;
  const choices = engines.slice(1).map(
    ({ name, title, bytes }) =>
      html`<label>
        <input type="checkbox" name="engine" value="${name}" checked /> ${title}
        <small>${sizeOf(bytes)}</small>
      </label>`,
  );
  const body = html`<h1>Try it</h1>
    <p class="lead">
      One program, on real engines in your browser. They load from this site when you press Run.
    </p>
    <noscript
      ><p class="notice">
        This page runs the engines in your browser, so it needs scripts.
      </p></noscript
    >
    <p id="notice" class="notice" role="status"></p>
    <form id="try" class="scripted" autocomplete="off">
      <select name="example" aria-label="Example">
        ${EXAMPLES.map(({ title }) => html`<option>${title}</option>`)}
      </select>
      <div class="beside">
        <label>
          <span class="label">Table: an object of columns</span>
          <textarea name="table" rows="7" spellcheck="false">${table}</textarea>
        </label>
        <label>
          <span class="label">Program: an expression of df, or statements with a return</span>
          <textarea name="program" rows="7" spellcheck="false">${program}</textarea>
        </label>
      </div>
      <div class="actions">
        <button class="primary">Run</button>
        <button type="button" id="stop" hidden>Stop</button>
        ${choices}
      </div>
    </form>
    <div id="answers" aria-live="polite"></div>
    ${embeddedJson("engines", engines)}`;
  return [{ path: "try.html", title: "Try it", section: "Try it", body, script: "try" }];
}
