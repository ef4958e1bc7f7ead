/** Each library's totals, and its scores by level and extension. */
import { compareText, type Mode } from "../report.ts";
import { type Fraction, percentOf } from "../score.ts";
import { count, type Html, html, scrolling } from "./html.ts";
import { MODE_NAMES, MODES } from "./marks.ts";
import type { Column, RunSummary } from "./matrix-data.ts";

const SHORT_NAMES: Readonly<Record<Mode, string>> = { bare: "alone", adapted: "with adapter" };

function bar({ passed, total }: Fraction, mode: Mode): Html {
  const width = total === 0 ? 0 : Math.floor((100 * passed) / total);
  return html`<span class="bar ${mode}"><span style="width:${width}%"></span></span>`;
}

function renderCard(column: Column): Html {
  const { name, slug, version, dropped, adapted, bare } = column;
  const lines = MODES.map((mode) => {
    const run = column[mode];
    if (run === undefined) return null;
    const label = bare === undefined ? "tests passed" : SHORT_NAMES[mode];
    return html`<p><span>${label}</span> <b>${percentOf(run.total)}</b>${bar(run.total, mode)}</p>`;
  });
  const standing = [version, (adapted ?? bare)!.standing, dropped && "your file"].filter(Boolean);
  return html`<li class="card">
    <h3>${dropped ? name : html`<a href="libraries/${slug}.html">${name}</a>`}</h3>
    <small
      >${standing.join(" · ")}${adapted?.emulated && html`<br />${adapted.emulated} emulated`}</small
    >
    ${lines}
  </li>`;
}

export function renderCards(columns: readonly Column[]): Html {
  return html`<ul class="cards">
    ${columns.map(renderCard)}
  </ul>`;
}

function fractionCell(fraction: Fraction | undefined, mode: Mode): Html {
  if (fraction === undefined) return html`<td class="quiet">–</td>`;
  const { passed, total } = fraction;
  return html`<td>
    ${percentOf(fraction)} <small>${count(passed)}/${count(total)}</small>${bar(fraction, mode)}
  </td>`;
}

/** A row for each level and extension, and a column for each of the modes that a library has. */
export function renderScores(columns: readonly Column[], modes: readonly Mode[]): Html {
  const runs = columns.flatMap((column) =>
    modes.flatMap((mode) => (column[mode] ? { column, mode, run: column[mode] } : [])),
  );
  const labels = [...new Set(runs.flatMap(({ run }) => run.scores.map(([label]) => label)))].sort(
    (left, right) => compareText(right[0]!, left[0]!) || compareText(left, right),
  );
  const row = (label: string, cell: (run: RunSummary, mode: Mode) => Html): Html =>
    html`<tr>
      <th scope="row">${label}</th>
      ${runs.map(({ run, mode }) => cell(run, mode))}
    </tr>`;
  const headings = runs.map(
    ({ column, mode }) =>
      html`<th scope="col">
        ${modes.length > 1 ? MODE_NAMES[mode] : column.name} <small>${column.version}</small>
      </th>`,
  );
  return scrolling(
    "Scores",
    html`<table class="scores">
      <thead>
        <tr>
          <th scope="col">Tests passed</th>
          ${headings}
        </tr>
      </thead>
      <tbody>
        ${labels.map((label) =>
          row(label, ({ scores }, mode) => fractionCell(new Map(scores).get(label), mode)),
        )}
        ${row("All", ({ total }, mode) => fractionCell(total, mode))}
        ${row("Awarded", ({ standing }) => html`<td>${standing}</td>`)}
        ${row("Run with", ({ setting }) => html`<td><small>${setting}</small></td>`)}
      </tbody>
    </table>`,
  );
}
