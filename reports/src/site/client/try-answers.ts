/** The engines' answers side by side, with what differs from the reference's picked out. */
import { plural } from "../../plural.ts";
import type { Mode } from "../../report.ts";
import { codeToCopy } from "../code.ts";
import { type Content, type Html, html, scrolling } from "../html.ts";
import { chip } from "../marks.ts";
import type { Answer, Engine, ShownTable } from "../try-messages.ts";
import { VIEW_NAMES } from "../views.ts";

/** A program of any shape needs the adapter, so a bare answer is not the library's own calls. */
const MODE_NAMES: Readonly<Record<Mode, string>> = {
  bare: VIEW_NAMES.uncorrected,
  adapted: VIEW_NAMES.adapted,
};

/** An engine's answers, or what to say until there are some. */
export type Progress = readonly Answer[] | string;

function tableOf(answer: Answer | undefined): ShownTable | undefined {
  return answer && "table" in answer ? answer.table : undefined;
}

function agreementOf(answer: Answer, standard: Answer): Html {
  const gistOf = (each: Answer, arrange: (rows: string[]) => string[]): string => {
    if ("error" in each) return each.error.split(":", 1)[0]!;
    const { rows, ...shape } = each.table;
    return JSON.stringify([shape, arrange(rows.map((row) => JSON.stringify(row)))]);
  };
  const agrees = (arrange: (rows: string[]) => string[]): boolean =>
    gistOf(answer, arrange) === gistOf(standard, arrange);
  if (agrees((rows) => rows)) return chip("agrees");
  return agrees((rows) => rows.sort()) ? chip("emulated", "another order") : chip("differs");
}

function renderTable({ columns, rows, length }: ShownTable, standard?: ShownTable): Html {
  const headings = columns.map(
    ({ name, dtype }) => html`<th scope="col">${name} <small>${dtype}</small></th>`,
  );
  const lines = rows.map((values, row) => {
    const cells = values.map((value, column) => {
      const differs = standard !== undefined && standard.rows[row]?.[column] !== value;
      return html`<td>${differs ? html`<mark>${value}</mark>` : value}</td>`;
    });
    return html`<tr>
      ${cells}
    </tr>`;
  });
  const table = html`<table class="figures">
    <thead>
      <tr>
        ${headings}
      </tr>
    </thead>
    <tbody>
      ${lines}
    </tbody>
  </table>`;
  const extent = length > rows.length ? `The first ${rows.length} of ` : "";
  return html`${scrolling("Result", table)}
  ${(extent || length === 0) && html`<p class="note">${extent}${plural(length, "row")}.</p>`}`;
}

/** The queries that `explain()` prints after the steps, on an engine that has some. */
function partsOf({ plan }: Answer): { steps?: string; sql?: string } {
  const [steps, ...queries] = plan?.split(/\n\nQuery for step \d+:\n/) ?? [];
  return { steps, sql: queries.length === 0 ? undefined : queries.join(";\n\n") };
}

function renderAnswer(answer: Answer, standard: Answer | undefined): Content {
  const { steps } = partsOf(answer);
  return [
    "table" in answer
      ? renderTable(answer.table, tableOf(standard))
      : html`<pre class="cause">${answer.error}</pre>`,
    steps !== undefined &&
      html`<details class="fold">
        <summary>Plan</summary>
        ${codeToCopy(steps, "plain")}
      </details>`,
  ];
}

function renderQueries({ title }: Engine, state: Progress): Content {
  const blocks = (typeof state === "string" ? [] : state).flatMap((answer) => {
    const { sql } = partsOf(answer);
    if (sql === undefined) return [];
    return html`<div>
      <p class="label">${MODE_NAMES[answer.mode]}</p>
      ${codeToCopy(sql, "plain")}
    </div>`;
  });
  return (
    blocks.length > 0 &&
    html`<section class="queries">
      <h2>The SQL for ${title}</h2>
      <div class="beside">${blocks}</div>
    </section>`
  );
}

export function renderAnswers(progress: ReadonlyMap<Engine, Progress>): Html {
  const [first] = progress.values();
  const standard = typeof first === "string" ? undefined : first?.[0];
  const renderPanel = (engine: Engine, state: Progress, mode: Mode): Html => {
    const answer = typeof state === "string" ? undefined : state.find((each) => each.mode === mode);
    const other = answer === standard ? undefined : standard;
    return html`<section class="card answer" data-engine="${engine.name}" data-mode="${mode}">
      <h2>
        <span>
          ${engine.title} <small>${engine.version}</small>
          <small class="mode"
            >${engine.modes.length > 1 ? MODE_NAMES[mode] : "To agree with"}</small
          >
        </span>
        ${answer && other && agreementOf(answer, other)}
      </h2>
      ${answer ? renderAnswer(answer, other) : html`<p class="note">${String(state)}</p>`}
    </section>`;
  };
  const columns = [...progress].map(
    ([engine, state]) =>
      html`<div>${engine.modes.map((mode) => renderPanel(engine, state, mode))}</div>`,
  );
  return html`<div class="panels">${columns}</div>
    ${[...progress].map(([engine, state]) => renderQueries(engine, state))}`;
}
