import type { Html } from "../html.ts";

/** An element that the page's markup always has. */
export function element<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** What `embeddedJson` put in the page. */
export function embedded<Value>(id: string): Value {
  return JSON.parse(element(id).textContent) as Value;
}

export function fill(target: Element, content: Html): void {
  target.innerHTML = content.markup;
}

/** The control of a form. */
export function control<Found = HTMLInputElement>(form: HTMLFormElement, name: string): Found {
  return form.elements.namedItem(name) as Found;
}

/** The link that was clicked, unless the visitor asked for it in another tab or window. */
export function plainlyClicked(event: MouseEvent, selector: string): HTMLAnchorElement | null {
  if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return null;
  return (event.target as Element).closest<HTMLAnchorElement>(selector);
}
