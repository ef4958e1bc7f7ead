import { isJudged } from "../findings.ts";
import { doesMostOfItsWork } from "../operations.ts";
import type { Report, Run } from "../report.ts";
import { differing, ownWorkOf, percentOf, type Score, scoreRun } from "../score.ts";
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

type Message = [text: string, colour: string];

/** A level that was reached through the reference engine must not pass for the library's own. */
function awardOf(report: Report, run: Run, score: Score): Message {
  const { level, share } = score;
  const keepsClaims = run.results.every(
    (result) => result.status === "pass" || !isJudged(report, run, result),
  );
  if (!keepsClaims) return [`level ${level}, passes ${percentOf(score)}`, COLOURS.part];
  if (share === null) return [`level ${level}, own share unknown`, COLOURS.none];
  const text = `level ${level}, ${percentOf(ownWorkOf(share))} in its library`;
  return [text, doesMostOfItsWork(share) ? COLOURS.whole : COLOURS.none];
}

function messageOf(report: Report, run: Run): Message {
  const score = scoreRun(report, run);
  const { passed, total, absent, level } = score;
  if (run.loadFailure !== undefined) return ["did not load", COLOURS.none];
  if (score.partial)
    return [`${level === null ? "" : `level ${level}, `}partial run`, COLOURS.none];
  if (run.ownCalls)
    return [`${passed} agree, ${differing(score)} differ, ${absent} absent`, COLOURS.none];
  if (run.protocolOnly) {
    const isWhole = total > 0 && passed === total;
    return [`interchange ${percentOf(score)}`, isWhole ? COLOURS.whole : COLOURS.low];
  }
  // Without the size of the suite, nothing shows that the run is whole.
  if (!score.complete) return ["partial run", COLOURS.none];
  if (run.mode === "bare") return [percentOf(score), COLOURS.none];
  if (level !== null) return awardOf(report, run, score);
  return [percentOf(score), passed * 2 < total ? COLOURS.low : COLOURS.part];
}

/** An SVG badge. It is green only for a backend that passes and does most of its own work. */
export function formatBadge(report: Report, run: Run): string {
  const name = [...oneLine(run.backend)].slice(0, 40).join("");
  const kind = run.ownCalls ? " alone" : run.mode === "bare" ? " (corrections off)" : "";
  const label = `isoframe: ${name}${kind}`;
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
