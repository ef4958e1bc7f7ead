/** The matrix as markup. The site's builder and the page's script both draw it with this. */
import { plural } from "../plural.ts";
import { percentOf } from "../score.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { count, type Html, html } from "./html.ts";
import { isPass, isScored, type Mark, symbolOf, worstOf } from "./marks.ts";
import { type Column, markAt, type Matrix, type Operation, operationsOf } from "./matrix-data.ts";
import { type Filter, matcherOf } from "./matrix-filter.ts";
import { partialMark } from "./scores.ts";
import { type View, VIEW_NAMES } from "./views.ts";

/** More columns than this do not fit a telephone's screen, so the table scrolls sideways. */
const FEW_COLUMNS = 6;
const MANY_COLUMNS = 10;

/** A cell has one of these only if all of its scored tests are as good, so it needs no count. */
const PLAIN_MARKS: readonly Mark[] = ["passing", "native", "agrees"];

interface Cell {
  readonly mark: Mark;
  /** How many of `marks` are that mark. */
  readonly share: string;
  /** Those that a score counts. */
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
  const marks = all.filter(isScored);
  const mark = worstOf(all);
  const having = marks.filter((each) => each === mark).length;
  const isCounted = isScored(mark) && !PLAIN_MARKS.includes(mark);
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
    const ran = tests.filter((test) =>
      columns.some((column) => markAt(column[filter.mode]!, test) !== "untested"),
    );
    const row = { operation, tests: ran.length, cells };
    return ran.length === 0 || (filter.differences && !differs(row)) ? [] : row;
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

function renderAreaScore(marks: readonly Mark[], view: View): Html {
  const [passed, total] = [marks.filter(isPass).length, marks.length];
  if (view !== "bare" || total === 0) return html`${percentOf({ passed, total })}`;
  return html`${count(passed)} of ${count(total)} agree`;
}

function renderArea(
  area: string,
  rows: readonly Row[],
  columns: readonly Column[],
  view: View,
): Html {
  const scores = columns.map((_, at) => {
    const marks = rows.flatMap(({ cells }) => cells[at]!.marks);
    return html`<td><span>${renderAreaScore(marks, view)}</span></td>`;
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

function absenceOf({ name, noBareRun, uncorrected }: Column, { mode }: Filter): string {
  if (mode === "adapted") return `${name} was not tested with its adapter. `;
  if (mode === "uncorrected") return "";
  const cause = uncorrected
    ? "its bare run is of its adapter with corrections off"
    : (noBareRun ?? "it was not tested alone");
  return `${name} has no column here: ${cause}. `;
}

export function renderMatrix(matrix: Matrix, filter: Filter): MatrixView {
  const columns = matrix.columns.filter((column) => column[filter.mode] !== undefined);
  const absent = matrix.columns.filter((column) => !columns.includes(column));
  const rows = rowsOf(matrix, columns, filter);
  const areas = [...groupItems(rows, ({ operation }) => operation.area)];
  const tests = rows.reduce((sum, row) => sum + row.tests, 0);
  const headings = columns.map(
    ({ name, version, dropped, [filter.mode]: run }) =>
      html`<th scope="col">
        <span>${name}</span> <small>${version}${dropped && " (your file)"}</small>
        ${partialMark(run!)}
      </th>`,
  );
  const width =
    columns.length > MANY_COLUMNS ? "many" : columns.length > FEW_COLUMNS ? "several" : "few";
  const table = html`<div class="matrix ${width}">
    <table aria-label="Operations by library: ${VIEW_NAMES[filter.mode].toLowerCase()}">
      <thead>
        <tr>
          <th scope="col">Operation</th>
          ${headings}
        </tr>
      </thead>
      ${areas.map(([area, own]) => renderArea(area, own, columns, filter.mode))}
    </table>
  </div>`;
  const cause = matrix.tests.length === 0 ? "is in these reports" : "fits this choice";
  const nothing = html`<p class="empty">No test ${cause}.</p>`;
  const notes = absent.map((column) => absenceOf(column, filter)).filter(Boolean);
  return {
    table: html`${rows.length === 0 ? nothing : table}
    ${notes.length > 0 && html`<p class="note">${notes}</p>`}`,
    extent: `${plural(rows.length, "operation")}, ${count(tests)} ${tests === 1 ? "test" : "tests"}`,
    areas: html`${areas.map(
      ([area, own]) => html`<li><a href="#area-${own[0]!.operation.slug}">${area}</a></li>`,
    )}`,
  };
}
