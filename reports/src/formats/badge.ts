import type { Report, Run } from "../report.ts";
import { percentOf, scoreRun } from "../score.ts";
import { escapeXml, oneLine } from "./escape.ts";

const COLOURS = {
  label: "#444d56",
  whole: "#1a7f37",
  part: "#9a6700",
  low: "#cf222e",
  none: "#656d76",
};
const CHARACTER_WIDTH = 6.6;
const PADDING = 6;

function messageOf(report: Report, run: Run): [message: string, colour: string] {
  const score = scoreRun(report, run);
  const whole = score.total > 0 && score.passed === score.total;
  if (run.protocolOnly && report.grep === undefined && run.shards === undefined)
    return [`interchange ${percentOf(score)}`, whole ? COLOURS.whole : COLOURS.low];
  if (!score.complete) return ["partial run", COLOURS.none];
  if (score.level === null)
    return [percentOf(score), score.passed * 2 < score.total ? COLOURS.low : COLOURS.part];
  // A level reached through the fallback engine must not pass for the library's own.
  const { share } = score;
  const own =
    share === null || share.never === 0
      ? ""
      : `, ${percentOf({ passed: share.never, total: share.total })} emulated`;
  return [`level ${score.level}${own}`, COLOURS.whole];
}

/** An SVG badge with the level that a run was awarded, or else its score. */
export function formatBadge(report: Report, run: Run): string {
  const name = [...oneLine(run.backend)].slice(0, 40).join("");
  const label = `isoframe: ${name}${run.mode === "bare" ? " (bare)" : ""}`;
  const [message, colour] = messageOf(report, run);
  const widthOf = (text: string): number => Math.ceil(text.length * CHARACTER_WIDTH) + 2 * PADDING;
  // `textLength` fits the text to its box in whichever font the viewer has.
  const box = (text: string, x: number, fill: string): string =>
    `<rect x="${x}" width="${widthOf(text)}" height="20" fill="${fill}"/>` +
    `<text x="${x + PADDING}" y="14" fill="#fff" textLength="${widthOf(text) - 2 * PADDING}">${escapeXml(text)}</text>`;
  const title = escapeXml(`${label}, ${message}`);
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${widthOf(label) + widthOf(message)}" height="20" ` +
    `role="img" aria-label="${title}" font-family="ui-monospace,Menlo,Consolas,monospace" font-size="11">` +
    `<title>${title}</title>${box(label, 0, COLOURS.label)}${box(message, widthOf(label), colour)}</svg>\n`
  );
}

/** A badge for each run, under a file name that is safe and distinct on any file system. */
export function badgesOf(report: Report): Map<string, string> {
  const badges = new Map<string, string>();
  for (const run of report.runs) {
    const words = run.backend.toLowerCase().match(/[a-z0-9]+/g) ?? ["backend"];
    const stem = words.join("-").slice(0, 60) + (run.mode === "bare" ? "-bare" : "");
    let file = `${stem}.svg`;
    for (let copy = 2; badges.has(file); copy++) file = `${stem}-${copy}.svg`;
    badges.set(file, formatBadge(report, run));
  }
  return badges;
}
