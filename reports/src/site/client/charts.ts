/** Draws the performance page's charts with Observable Plot, at the width that they have. */
import * as Plot from "@observablehq/plot";
import type { Chart, ChartPoint } from "../chart-data.ts";
import { grouped } from "../grouping.ts";
import { embedded } from "./elements.ts";

const ROW_HEIGHT = 20;
const NARROW = 600;
const SMALL_CHART_WIDTH = 270;
const COLOURS = ["#1f9d6b", "#3d7be0", "#e0691f", "#a463f2", "#d6457a", "#1ba3b8", "#8a8f98"];

const brief = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const SERIES = { stroke: "series", symbol: "series", r: 3.5, strokeWidth: 1.6 };

function scalesOf({ points }: Chart): Plot.PlotOptions {
  const domain = [...new Set(points.map(({ series }) => series))];
  const range = ["circle", "square", "triangle", "diamond", "times", "plus", "star"];
  return { color: { domain, range: COLOURS }, symbol: { domain, range } };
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
  const tickFormat = (value: number): string => brief.format(value) + unit;
  const values = chart.points.map(({ value }) => value).concat(isRatio ? [0.8, 1.25] : []);
  const [least, most] = [Math.min(...values) / 1.1, Math.max(...values) * 1.1];
  const steps =
    most / least > (isNarrow ? 30 : 3000)
      ? [1]
      : most / least > 4
        ? [1, 2, 5]
        : [1, 1.5, 2, 3, 5, 8];
  const ticks = Array.from({ length: 14 }, (_, power) =>
    steps.map((step) => step * 10 ** (power - 5)),
  )
    .flat()
    .filter((tick) => tick >= least && tick <= most);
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
      Plot.axisX(ticks, { anchor: "top", tickFormat, tickSize: 0 }),
      Plot.axisX(ticks, { anchor: "bottom", tickFormat, tickSize: 0 }),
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

/** A small chart for each case. */
function plotGrowth(chart: Chart, width: number): Element[] {
  const across = Math.max(1, Math.floor(width / SMALL_CHART_WIDTH));
  const tickFormat = (value: number): string => brief.format(value);
  const powersOfTen = Array.from({ length: 12 }, (_, power) => 10 ** (power - 3));
  return [...grouped(chart.points, (point) => point.case)].map(([id, points]) =>
    Plot.plot({
      ...scalesOf(chart),
      width: Math.floor(width / across) - 1,
      height: 230,
      marginTop: 36,
      marginBottom: 40,
      x: {
        type: "log",
        label: points[0]!.axis,
        ticks: [...new Set(points.map(({ size }) => size!))],
        tickFormat,
        inset: 8,
      },
      y: { type: "log", label: null, grid: true, nice: true, ticks: powersOfTen, tickFormat },
      marks: [
        Plot.text([id], { frameAnchor: "top-left", dy: -20, fontWeight: 600 }),
        Plot.line(points, { x: "size", y: "value", stroke: "series" }),
        Plot.dot(points, {
          ...SERIES,
          x: "size",
          y: "value",
          title: (point: ChartPoint) => tipOf(point, " ms"),
          tip: true,
        }),
      ],
    }),
  );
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

for (const figure of document.querySelectorAll<HTMLElement>("[data-chart]")) {
  const chart = embedded<Chart>(figure.dataset.chart!);
  const target = figure.querySelector("div")!;
  let drawnAt = 0;
  const redraw = (): void => {
    if (target.clientWidth !== drawnAt) draw(chart, target, (drawnAt = target.clientWidth));
  };
  redraw();
  addEventListener("resize", redraw);
}
