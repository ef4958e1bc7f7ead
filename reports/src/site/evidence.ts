/** What shows that a result is not the specified one: the code, and the two results side by side. */
import type { Failure, Verdict } from "../report.ts";
import { codeToCopy } from "./code.ts";
import { type Content, type Html, html } from "./html.ts";

/** A label and a block of text. `kind` is its class, which gives it a colour. */
export function labelled(kind: string, label: Content, text: string): Html {
  return html`<div class="${kind}">
    <p class="label">${label}</p>
    <pre>${text}</pre>
  </div>`;
}

function renderTrace({ stack = [], query }: Failure): Html {
  return html`${stack.length > 0 && labelled("stack", "Thrown at", stack.join("\n"))}
  ${
    query !== undefined &&
    html`<p class="label">The query</p>
      ${codeToCopy(query, "plain")}`
  }`;
}

/** The library's own script comes first, since it can be run and judged without isoframe. */
function renderScript(failure: Failure, script: string): Html {
  const { received, expected, scriptOutput: printed = received } = failure;
  return html`${codeToCopy(script)}
    <div class="beside">
      <div>
        ${labelled("printed", "It prints", printed)}
        ${printed !== received && html`<p class="note">Read as <code>${received}</code></p>`}
      </div>
      ${labelled("expected", "The specification expects", expected)}
    </div>
    ${renderTrace(failure)}`;
}

/** Expected beside received and the code that shows it, or else the cause. */
export function renderVerdict({ failure, message, status }: Verdict): Html {
  if (failure === undefined) return html`<pre class="cause">${message ?? status}</pre>`;
  const { code, script, expected, received } = failure;
  if (script === undefined) {
    return html`<p class="label">Smallest input, and the code</p>
      ${codeToCopy(code)}
      <div class="beside">
        ${labelled("expected", "Expected", expected)}${labelled("received", "Received", received)}
      </div>
      ${renderTrace(failure)}`;
  }
  return html`${renderScript(failure, script)}
    <details class="fold">
      <summary>The same case in isoframe's API</summary>
      ${codeToCopy(code)}
    </details>`;
}

function lengthOf({ code, script = code, expected, received }: Failure): number {
  return script.length + expected.length + received.length;
}

/** Orders verdicts so that the failure which is quickest to read comes first. */
export function byBrevity(left: Verdict | undefined, right: Verdict | undefined): number {
  const [first, second] = [left?.failure, right?.failure];
  return first && second ? lengthOf(first) - lengthOf(second) : Number(!first) - Number(!second);
}
