/**
 * The expectations file: a test id or glob on each line, and `#` comments. What the runner keeps
 * for itself is in comments that start with `# @`, so the file stays a plain list to other tools.
 */
import { InputError } from "@isoframe/reports/input-error";
import type { Run } from "@isoframe/reports/report";
import picomatch from "picomatch/posix.js";
import { LONGEST_PATTERN } from "./patterns.ts";
import type { Replay } from "../tasks.ts";

export const EXPECTATIONS_VERSION = 1;

/** The backend and mode that a section is about. */
export type ExpectationScope = Pick<Run, "backend" | "mode">;

interface Written {
  /** The line as it stands in the file, without its line ending. */
  readonly text: string;
}

export interface Entry extends Written {
  readonly kind: "entry";
  readonly pattern: string;
  readonly comment: string;
  readonly number: number;
  readonly matches: (id: string) => boolean;
}

export type Line =
  | Entry
  | (Written & { readonly kind: "comment" })
  | (Written & { readonly kind: "replay"; readonly id: string; readonly replay: Replay });

export interface Section {
  /** Null for the lines above the first heading, which apply to every target. */
  readonly scope: ExpectationScope | null;
  /** The heading, if there is one, is the first line. */
  readonly lines: readonly Line[];
}

export interface Expectations {
  readonly file: string;
  readonly sections: readonly Section[];
  readonly newline: "\n" | "\r\n";
}

const DIRECTIVE = /^#\s*@(version|backend|bare|replay)\s+(.*)$/;

export function headingOf({ backend, mode }: ExpectationScope): string {
  const name = /^[\w@./-]+$/.test(backend) ? backend : toJsonLine(backend);
  return `# @${mode === "bare" ? "bare" : "backend"} ${name}`;
}

/** JSON in ASCII, which stays one line and survives any editor's encoding. */
export function toJsonLine(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function parseJson(text: string, place: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(
      `${place}: this line holds damaged JSON. Delete it and run with --update.`,
    );
  }
}

function parseReplay(text: string, argument: string, place: string): Line {
  const [, id = "", json = ""] = /^(\S+)\s*(.*)$/.exec(argument) ?? [];
  const replay = Object(parseJson(json, place)) as Record<string, unknown>;
  const { seed, runs } = replay;
  if (
    "counterexample" in replay ||
    (Number.isSafeInteger(seed) && Number.isSafeInteger(runs) && Number(runs) > 0)
  )
    return { kind: "replay", text, id, replay: replay as Replay };
  throw new InputError(`${place}: a replay needs a counterexample, or a seed and runs.`);
}

function parseEntry(text: string, number: number, place: string): Entry {
  const [, pattern = "", comment = ""] = /^([^#]*?)\s*(#.*)?$/s.exec(text.trim())!;
  if (/\s/.test(pattern) || pattern.length > LONGEST_PATTERN) {
    throw new InputError(
      `${place}: ${JSON.stringify(pattern.slice(0, 80))} is not one test id or glob. Start a comment with #.`,
    );
  }
  // With `bash`, a star crosses slashes, so that `nulls/*` means the whole area.
  const matches = picomatch(pattern, { bash: true, nonegate: true, noextglob: true });
  return { kind: "entry", text, pattern, comment, number, matches: (id) => matches(id) };
}

function checkVersion(version: string, place: string): void {
  if (version === String(EXPECTATIONS_VERSION)) return;
  throw new InputError(
    `${place}: the file is of version ${version}, and this isoframe reads version ${EXPECTATIONS_VERSION}. Upgrade isoframe.`,
  );
}

/** Parses the text of an expectations file. `file` names it in errors and findings. */
export function parseExpectations(source: string, file: string): Expectations {
  const sections: { scope: ExpectationScope | null; lines: Line[] }[] = [
    { scope: null, lines: [] },
  ];
  const texts = source.split(/\r*\n|\r/);
  if (texts.at(-1) === "") texts.pop();
  for (const [at, text] of texts.entries()) {
    const place = `${file}:${at + 1}`;
    const trimmed = text.trim();
    const [, directive, argument = ""] = DIRECTIVE.exec(trimmed) ?? [];
    if (directive === "version") checkVersion(argument, place);
    if (directive === "backend" || directive === "bare") {
      const backend = argument.startsWith('"') ? String(parseJson(argument, place)) : argument;
      sections.push({
        scope: { backend, mode: directive === "bare" ? "bare" : "adapted" },
        lines: [],
      });
    }
    const { lines } = sections.at(-1)!;
    if (directive === "replay") lines.push(parseReplay(text, argument, place));
    else if (trimmed === "" || trimmed.startsWith("#")) lines.push({ kind: "comment", text });
    else lines.push(parseEntry(text, at + 1, place));
  }
  return { file, sections, newline: source.includes("\r\n") ? "\r\n" : "\n" };
}

export function appliesTo({ scope }: Pick<Section, "scope">, run: ExpectationScope): boolean {
  return scope === null || (scope.backend === run.backend && scope.mode === run.mode);
}

function linesFor({ sections }: Expectations, run: ExpectationScope): Line[] {
  return sections.filter((section) => appliesTo(section, run)).flatMap(({ lines }) => lines);
}

/** Tells whether the file lists a test as a known failure of this run. */
export function knownFailuresOf(
  expectations: Expectations,
  run: ExpectationScope,
): (id: string) => boolean {
  const entries = linesFor(expectations, run).filter((line) => line.kind === "entry");
  return (id) => entries.some(({ matches }) => matches(id));
}

/** What to try first in this test. A backend's own section comes last, and so wins. */
export function replayFor(
  { sections }: Expectations,
  run: ExpectationScope,
  id: string,
): Replay | undefined {
  for (const section of sections.toReversed()) {
    if (!appliesTo(section, run)) continue;
    for (const line of section.lines)
      if (line.kind === "replay" && line.id === id) return line.replay;
  }
  return undefined;
}
