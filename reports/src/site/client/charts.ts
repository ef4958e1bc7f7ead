/** Draws the performance page's charts with Observable Plot, at the width that they have. */
import * as Plot from "@observablehq/plot";
import type { Chart, ChartPoint } from "../chart-data.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { embedded } from "./elements.ts";

const ROW_HEIGHT = 20;
const NARROW = 600;
const SMALL_CHART_WIDTH = 270;
const TICK_WIDTH = 60;
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"];
const COLOURS = ["#1f9d6b", "#3d7be0", "#e0691f", "#a463f2", "#d6457a", "#1ba3b8", "#8a8f98"];

const brief = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const SERIES = { fill: "series", symbol: "series", r: 4, fillOpacity: 0.85 };

const charts = new Map(
  [...document.querySelectorAll<HTMLElement>("[data-chart]")].map((figure) => [
    figure.querySelector("div")!,
    embedded<Chart>(figure.dataset.chart!),
  ]),
);
const libraries = [
  ...new Set([...charts.values()].flatMap(({ points }) => points.map(({ library }) => library))),
];

/** A library looks the same in every chart of the page. */
function scalesOf({ points }: Chart): Plot.PlotOptions {
  const places = new Map(points.map(({ series, library }) => [series, libraries.indexOf(library)]));
  const scale = (looks: readonly string[]): Plot.ScaleOptions => ({
    domain: [...places.keys()],
    range: [...places.values()].map((place) => looks[place % looks.length]),
  });
  return { color: scale(COLOURS), symbol: scale(SYMBOLS) };
}

/** Round values from `least` to `most`, as dense as `room` labels allow. */
function ticksOf(least: number, most: number, room: number): number[] {
  const first = Math.floor(Math.log10(least));
  const powers = Array.from(
    { length: Math.log10(most) - first + 1 },
    (_, at) => 10 ** (first + at),
  );
  const choices = [[1, 1.2, 1.5, 2, 3, 5, 8], [1, 2, 5], [1]].map((steps) =>
    powers
      .flatMap((power) => steps.map((step) => step * power))
      .filter((tick) => tick >= least && tick <= most),
  );
  return choices.find(({ length }) => length <= room) ?? choices.at(-1)!;
}

/** The powers of ten just below and just above all of the values. */
function decadesOf(points: readonly ChartPoint[]): [number, number] {
  const powers = points.map(({ value }) => Math.log10(value));
  return [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
}

function tipOf({ case: id, series, value }: ChartPoint, unit: string): string {
  return `${id}\n${series}: ${value.toPrecision(3)}${unit}`;
}

/** A row for each case. On a narrow screen, its name goes above the row. */
function plotCases(chart: Chart, width: number): Element {
  const cases = [...new Set(chart.points.map((point) => point.case))];
  const isRatio = chart.kind === "ratios";
  const unit = isRatio ? "×" : " ms";
  const isNarrow = width < NARROW;
  const longest = cases.reduce((most, id) => Math.max(most, id.length), 0);
  const text = (value: number): string => brief.format(value) + unit;
  const values = chart.points.map(({ value }) => value).concat(isRatio ? [0.8, 1.25] : []);
  const [least, most] = [Math.min(...values) / 1.1, Math.max(...values) * 1.1];
  const ticks = ticksOf(least, most, width / TICK_WIDTH);
  return Plot.plot({
    ...scalesOf(chart),
    width,
    height: cases.length * ROW_HEIGHT * (isNarrow ? 1.7 : 1) + 70,
    marginLeft: isNarrow ? 16 : Math.min(width / 3, 20 + 6.5 * longest),
    marginRight: 24,
    x: { type: "log", domain: [least, most], label: null, axis: null },
    y: { domain: cases, label: null, tickSize: 0, grid: true, axis: isNarrow ? null : "left" },
    marks: [
      Plot.gridX(ticks),
      Plot.axisX(ticks, { anchor: "top", text, tickSize: 0 }),
      Plot.axisX(ticks, { anchor: "bottom", text, tickSize: 0 }),
      isRatio ? Plot.ruleX([1]) : null,
      isNarrow ? Plot.text(cases, { y: Plot.identity, frameAnchor: "left", dy: -12 }) : null,
      Plot.dot(chart.points, {
        ...SERIES,
        x: "value",
        y: "case",
        title: (point: ChartPoint) => tipOf(point, unit),
        tip: true,
      }),
    ],
  });
}

function plotOneGrowth(
  chart: Chart,
  points: readonly ChartPoint[],
  width: number,
  span: number,
): Element {
  const { case: id, axis } = points[0]!;
  const [lowest] = decadesOf(points);
  const powers = Array.from({ length: span + 1 }, (_, at) => 10 ** (lowest + at));
  const sizes = [...new Set(points.map(({ size }) => size!))];
  const tickFormat = (value: number): string => brief.format(value);
  const title = (point: ChartPoint): string => tipOf(point, " ms");
  return Plot.plot({
    ...scalesOf(chart),
    width,
    height: 240,
    marginTop: 36,
    marginBottom: 44,
    x: { type: "log", label: axis, ticks: sizes, tickFormat, inset: 8 },
    y: { type: "log", label: null, domain: [powers[0], powers.at(-1)], ticks: powers, tickFormat },
    marks: [
      Plot.gridY(powers),
      Plot.text([id], { frameAnchor: "top-left", dy: -22, fontWeight: 600 }),
      Plot.line(points, { x: "size", y: "value", stroke: "series" }),
      Plot.dot(points, { ...SERIES, x: "size", y: "value", title, tip: true }),
    ],
  });
}

/** A small chart for each case. */
function plotGrowth(chart: Chart, width: number): Element[] {
  const across = Math.max(1, Math.floor(width / SMALL_CHART_WIDTH));
  const cases = [...groupItems(chart.points, (point) => point.case).values()];
  const span = Math.max(...cases.map(decadesOf).map(([lowest, highest]) => highest - lowest));
  return cases.map((points) => plotOneGrowth(chart, points, Math.floor(width / across) - 1, span));
}

function draw(chart: Chart, target: Element, width: number): void {
  const plots = chart.kind === "growth" ? plotGrowth(chart, width) : [plotCases(chart, width)];
  for (const plot of plots) {
    // The tables below hold the same figures, so a chart is one picture to a screen reader.
    for (const part of plot.querySelectorAll("[aria-label]")) part.removeAttribute("aria-label");
    plot.role = "img";
    plot.ariaLabel = `${chart.title}. ${chart.caption}`;
  }
  const key = Plot.plot({ ...scalesOf(chart), marks: [Plot.dot(chart.points, SERIES)] });
  target.replaceChildren(key.legend("symbol")!, ...plots);
}

for (const [target, chart] of charts) {
  let drawnAt = 0;
  const redraw = (): void => {
    if (target.clientWidth !== drawnAt) draw(chart, target, (drawnAt = target.clientWidth));
  };
  redraw();
  addEventListener("resize", redraw);
}
