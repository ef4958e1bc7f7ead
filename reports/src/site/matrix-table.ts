/** The matrix as markup. The site's builder and the page's script both draw it with this. */
import { plural } from "../plural.ts";
import { percentOf } from "../score.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { count, type Html, html } from "./html.ts";
import { isPass, type Mark, MODE_NAMES, rankOf, symbolOf, worstOf } from "./marks.ts";
import { type Column, markAt, type Matrix, type Operation, operationsOf } from "./matrix-data.ts";
import { type Filter, matcherOf } from "./matrix-filter.ts";

/** More columns than this do not fit a telephone's screen, so the table scrolls sideways. */
const FEW_COLUMNS = 6;
const MANY_COLUMNS = 10;

interface Cell {
  readonly mark: Mark;
  /** How many of the tests that ran have that mark. */
  readonly share: string;
  readonly marks: readonly Mark[];
}

interface Row {
  readonly operation: Operation;
  readonly tests: number;
  readonly cells: readonly Cell[];
}

export interface MatrixView {
  readonly table: Html;
  /** A sentence on how much is shown. */
  readonly extent: string;
  /** Links to the areas that are shown. */
  readonly areas: Html;
}

function cellOf(all: readonly Mark[]): Cell {
  const marks = all.filter((mark) => mark !== "untested");
  const mark = worstOf(marks);
  const having = marks.filter((each) => each === mark).length;
  const isCounted = rankOf(mark) > rankOf("native");
  return { mark, share: isCounted ? `${having}/${marks.length}` : "", marks };
}

function differs({ cells }: Row): boolean {
  const tested = cells.filter(({ mark }) => mark !== "untested");
  return new Set(tested.map(({ mark, share }) => mark + share)).size > 1;
}

function rowsOf(matrix: Matrix, columns: readonly Column[], filter: Filter): Row[] {
  const matches = matcherOf(filter);
  return operationsOf(matrix).flatMap((operation) => {
    const tests = operation.tests.filter((test) => matches(matrix.tests[test]!));
    const cells = columns.map((column) =>
      cellOf(tests.map((test) => markAt(column[filter.mode]!, test))),
    );
    const row = { operation, tests: tests.length, cells };
    const isEmpty = cells.every(({ mark }) => mark === "untested");
    return isEmpty || (filter.differences && !differs(row)) ? [] : row;
  });
}

function renderCell({ mark, share, marks }: Cell, { slug }: Operation, column: Column): Html {
  const content = html`${symbolOf(mark)}
    <span>${mark}</span>${share && html` <small>${share}</small>`}`;
  if (mark === "untested") return html`<td><span class="cell untested">${content}</span></td>`;
  const href = `tests/${slug}.html#on-${column.slug}`;
  const key = `${slug}.${column.slug}`;
  const width = Math.ceil((100 * marks.filter((each) => each === mark).length) / marks.length);
  const gauge = share && html`style="--share:${width}%"`;
  return html`<td>
    <a class="cell ${mark}" href="${href}" data-cell="${key}" ${gauge}>${content}</a>
  </td>`;
}

function renderArea(area: string, rows: readonly Row[], columns: readonly Column[]): Html {
  const scores = columns.map((_, at) => {
    const marks = rows.flatMap(({ cells }) => cells[at]!.marks);
    const score = percentOf({ passed: marks.filter(isPass).length, total: marks.length });
    return html`<td><span>${score}</span></td>`;
  });
  const lines = rows.map(
    ({ operation, cells }) =>
      html`<tr>
        <th scope="row">${operation.name}</th>
        ${cells.map((cell, at) => renderCell(cell, operation, columns[at]!))}
      </tr>`,
  );
  return html`<tbody>
    <tr class="area" id="area-${rows[0]!.operation.slug}">
      <th scope="rowgroup">${area}</th>
      ${scores}
    </tr>
    ${lines}
  </tbody>`;
}

function absenceOf({ name, noBareRun }: Column, { mode }: Filter): string {
  if (mode === "adapted") return `${name} was tested only alone. `;
  return `${name} has no column here${noBareRun ? `: ${noBareRun}` : ", since it was not tested alone"}. `;
}

export function renderMatrix(matrix: Matrix, filter: Filter): MatrixView {
  const columns = matrix.columns.filter((column) => column[filter.mode] !== undefined);
  const absent = matrix.columns.filter((column) => !columns.includes(column));
  const rows = rowsOf(matrix, columns, filter);
  const areas = [...groupItems(rows, ({ operation }) => operation.area)];
  const tests = rows.reduce((sum, row) => sum + row.tests, 0);
  const headings = columns.map(
    ({ name, version, dropped }) =>
      html`<th scope="col">
        <span>${name}</span> <small>${version}${dropped && " (your file)"}</small>
      </th>`,
  );
  const width =
    columns.length > MANY_COLUMNS ? "many" : columns.length > FEW_COLUMNS ? "several" : "few";
  const table = html`<div class="matrix ${width}">
    <table aria-label="Operations by library: ${MODE_NAMES[filter.mode].toLowerCase()}">
      <thead>
        <tr>
          <th scope="col">Operation</th>
          ${headings}
        </tr>
      </thead>
      ${areas.map(([area, own]) => renderArea(area, own, columns))}
    </table>
  </div>`;
  const cause = matrix.tests.length === 0 ? "is in these reports" : "fits this choice";
  const nothing = html`<p class="empty">No test ${cause}.</p>`;
  const notes = absent.map((column) => absenceOf(column, filter));
  return {
    table: html`${rows.length === 0 ? nothing : table}
    ${notes.length > 0 && html`<p class="note">${notes}</p>`}`,
    extent: `${plural(rows.length, "operation")}, ${count(tests)} ${tests === 1 ? "test" : "tests"}`,
    areas: html`${areas.map(
      ([area, own]) => html`<li><a href="#area-${own[0]!.operation.slug}">${area}</a></li>`,
    )}`,
  };
}
