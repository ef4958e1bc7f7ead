/** Names and messages come from backends and from other people's reports, and must stay text. */

/** Controls but tab and newline, lone surrogates, non-characters, and marks that reorder text. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\u2028-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

function spell(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Spells out what a terminal would obey or XML would refuse. */
export function printable(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(UNPRINTABLE, spell);
}

export function oneLine(text: string): string {
  return printable(text).replace(/[\t\n]+/g, " ");
}

/** Spells out the marks by which a CI runner takes a line of its log for a command. */
export function logSafe(text: string): string {
  return text.replace(/(?<=^\s*):(?=:)|#(?=#\[)/gm, spell);
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** For the content of an element or a quoted attribute. */
export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** For running text or a table cell. Bare addresses are kept from becoming links as well. */
export function escapeMarkdown(text: string): string {
  return oneLine(text)
    .replace(/[&<>]/g, (character) => ENTITIES[character]!)
    .replace(/[\\`*_[\]|~#!$@:]|(?<=www)\./gi, "\\$&");
}

/** A fenced block that nothing in the text can close. */
export function codeBlock(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${printable(text)}\n${fence}`;
}
