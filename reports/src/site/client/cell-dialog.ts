/** Shows a cell's part of its operation's page, over the matrix. */
import { printable } from "../../formats/escape.ts";
import { html } from "../html.ts";
import type { Operation, Test } from "../matrix-data.ts";
import { element, fill } from "./elements.ts";

export interface CellRequest {
  readonly operation: Operation;
  readonly librarySlug: string;
  /** The tests that the filters leave. */
  readonly tests: readonly Test[];
  /** The details, where no page has them. */
  readonly markup?: string;
}

const dialog = element<HTMLDialogElement>("cell");
let latest: CellRequest | undefined;

async function fetchPage(url: URL): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.text();
}

function fitToDialog(details: HTMLElement, tests: readonly Test[], url: URL): void {
  const ids = new Set(tests.map(({ id }) => printable(id)));
  for (const test of details.querySelectorAll<HTMLElement>(".test"))
    if (!ids.has(test.dataset.test!)) test.remove();
  for (const clause of details.querySelectorAll(".clause:not(:has(.test))")) clause.remove();
  details.querySelector(".test")?.setAttribute("open", "");
  for (const link of details.querySelectorAll("a"))
    link.href = new URL(link.getAttribute("href")!, url).href;
}

export async function openCell(request: CellRequest): Promise<void> {
  const { operation, librarySlug, tests, markup } = request;
  const url = new URL(`tests/${operation.slug}.html#on-${librarySlug}`, location.href);
  const body = element("cell-body");
  latest = request;
  fill(
    element("cell-title"),
    html`<span class="quiet">${operation.area} /</span> ${operation.name}`,
  );
  fill(body, html`<p class="note">Loading…</p>`);
  if (!dialog.open) dialog.showModal();
  try {
    const page = new DOMParser().parseFromString(markup ?? (await fetchPage(url)), "text/html");
    if (latest !== request) return;
    const details = page.getElementById(`on-${librarySlug}`);
    if (details === null) throw new Error("this library took none of these tests");
    fitToDialog(details, tests, url);
    body.replaceChildren(details);
  } catch (error) {
    if (latest === request)
      fill(body, html`<p class="notice bad">No details: ${(error as Error).message}.</p>`);
  }
}

// A click on the backdrop has the dialog itself as its target.
dialog.addEventListener("click", ({ target }) => {
  if (target === dialog) dialog.close();
});
