/** A page for each row of the matrix. A cell links to its part, which a script shows in a dialog. */
import { renderCellDetails } from "../cell-details.ts";
import { html } from "../html.ts";
import type { Page } from "../layout.ts";
import type { Site } from "../site.ts";

export function operationPages({ operations, libraries, matrix, specification }: Site): Page[] {
  return operations.map(({ area, name, slug, tests }) => {
    const own = tests.map((test) => matrix.tests[test]!);
    const parts = libraries.flatMap((library) => {
      const details = renderCellDetails(own, library, specification.clauses);
      return details === null ? [] : { library, details };
    });
    const links = parts.map(
      ({ library }) => html`<a href="#on-${library.slug}">${library.name}</a>`,
    );
    return {
      path: `tests/${slug}.html`,
      title: `${area} / ${name}`,
      section: "Matrix",
      body: html`<div class="reading">
        <h1><span class="quiet">${area} /</span> ${name}</h1>
        <nav class="pills" aria-label="Libraries">${links}</nav>
        ${parts.map(({ details }) => details)}
      </div>`,
    };
  });
}
