/** Each rule's bad program beside its rewrite, and what the difference cost on each backend. */
import {
  type FootgunCatalogue,
  type FootgunExample,
  type FootgunMeasurement,
  footgunRatio,
} from "../../footguns.ts";
import { codeToCopy } from "../code.ts";
import { count, type Html, html, scrolling } from "../html.ts";
import type { Page } from "../layout.ts";
import { chip } from "../marks.ts";
import type { Site } from "../site.ts";
import { slugMaker } from "../slugs.ts";

const brief = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

function renderCost(measurement: FootgunMeasurement, greatest: number): Html {
  const { backend, libraryVersion, status, message, flagged, milliseconds } = measurement;
  const ratio = footgunRatio(measurement);
  const name = html`<th scope="row">${backend} <small>${libraryVersion}</small></th>`;
  if (status !== "ok" || milliseconds === undefined || ratio === undefined)
    return html`<tr>
      ${name}
      <td colspan="4">${status}${message && `: ${message}`}</td>
    </tr>`;
  const width = Math.round((100 * ratio) / greatest);
  return html`<tr>
    ${name}
    <td><b>${brief.format(ratio)}×</b></td>
    <td class="gauge">
      <span class="bar bare"><span style="width:${width}%"></span></span>
      ${flagged === false && html`<small>not flagged here</small>`}
    </td>
    <td>${brief.format(milliseconds.bad)}</td>
    <td>${brief.format(milliseconds.good)}</td>
  </tr>`;
}

function renderRule(example: FootgunExample, id: string, all: readonly FootgunMeasurement[]): Html {
  const { rule, summary, rewrite, bad, good } = example;
  const measurements = all.filter((each) => each.rule === rule);
  const greatest = measurements.reduce((most, each) => Math.max(most, footgunRatio(each) ?? 0), 1);
  const table = html`<table class="figures costs">
    <thead>
      <tr>
        <th scope="col">Backend</th>
        <th scope="col" colspan="2">Bad over good</th>
        <th scope="col">Bad, ms</th>
        <th scope="col">Good, ms</th>
      </tr>
    </thead>
    <tbody>
      ${measurements.map((each) => renderCost(each, greatest))}
    </tbody>
  </table>`;
  return html`<section class="rule" id="${id}">
    <h2>${rule}</h2>
    <p>${chip("failing", "bad")} ${summary}</p>
    ${codeToCopy(bad)}
    <p>${chip("native", "good")} ${rewrite}</p>
    ${codeToCopy(good)} ${measurements.length > 0 && scrolling(`The cost of ${rule}`, table)}
  </section>`;
}

function renderCatalogue(
  { rows, machine, inputs, examples, measurements }: FootgunCatalogue,
  seed: number,
  slugOf: (name: string) => string,
): Html {
  const rules = examples.map((example) => ({ example, id: slugOf(`rule ${example.rule}`) }));
  return html`<p class="note">
      ${inputs} Medians on ${count(rows)} rows, with seed ${seed}: ${machine.processor},
      ${machine.cores} cores, ${machine.platform}, ${machine.runtime}.
    </p>
    <p class="pills">
      ${rules.map(({ example, id }) => html`<a href="#${id}">${example.rule}</a>`)}
    </p>
    ${rules.map(({ example, id }) => renderRule(example, id, measurements))}`;
}

export function footgunPages({ reports }: Site): Page[] {
  const slugOf = slugMaker();
  const catalogues = reports.flatMap(({ footguns, seed }) =>
    footguns?.examples.length ? renderCatalogue(footguns, seed, slugOf) : [],
  );
  if (catalogues.length === 0) return [];
  const body = html`<div class="reading">
    <h1>Footguns</h1>
    <p class="lead">
      Innocent code that costs more than it seems to. To find these in your own, run
      <code>npx isoframe footguns script.ts</code>.
    </p>
    ${catalogues}
  </div>`;
  return [{ path: "footguns.html", title: "Footguns", section: "Footguns", body }];
}
