/**
 * The process that has the events. It knows nothing of the analysis: it reads a plan from standard
 * input, runs it on DuckDB, and prints the histogram that results as SVG.
 */
import { buffer } from "node:stream/consumers";
import * as Plot from "@observablehq/plot";
import { deserialize } from "isoframe";
import { duckdb } from "isoframe/duckdb";
import { parseHTML } from "linkedom";
import { EVENT_SCHEMA, generateEvents } from "./events.ts";

const db = await duckdb();
try {
  const events = db.fromRows(generateEvents(20_000), { schema: EVENT_SCHEMA });
  const histogram = await deserialize(await buffer(process.stdin), { events }).collect();

  const chart = Plot.plot({
    document: parseHTML("<html></html>").document,
    style: { background: "white" },
    marginTop: 30,
    marginBottom: 40,
    x: { label: "Mass of the electron pair (GeV)" },
    y: { label: "Pairs", grid: true },
    marks: [
      Plot.rectY(histogram.toRows(), {
        x1: "lower",
        x2: "upper",
        y: "count",
        fill: "steelblue",
        // Underflow and overflow get no bar in any case, but their counts would stretch the scale.
        filter: (bin: Record<string, unknown>) => bin.lower !== null && bin.upper !== null,
      }),
      Plot.ruleY([0]),
    ],
  });
  chart.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  console.log(chart.outerHTML);
} finally {
  await db.close();
}
