/** Reads the written specification, which is Markdown with one clause under each `##` heading. */

export interface Clause {
  readonly id: string;
  readonly title: string;
  /** The public members that it specifies. */
  readonly members: readonly string[];
  /** The permitted outcomes of an open clause; empty for any other. */
  readonly open: readonly string[];
  readonly extension?: string;
  /** The text as Markdown, without the lines above and the example. */
  readonly prose: string;
  /** The TypeScript of its first `ts` block. */
  readonly example?: string;
}

export interface Topic {
  readonly title: string;
  /** The Markdown between the title and the first clause. */
  readonly introduction: string;
  readonly clauses: readonly Clause[];
}

/** A line of text or a whole fenced block, so that nothing inside code is taken for a heading. */
const BLOCK = /^```.*\n[^]*?^```$|^.*$/gm;
const HEADING = /^## `([^`]+)`: (.+)$/;
const PROPERTY = /^(Members|Open|Extension): *(.*)$/;

function joinBlocks(blocks: readonly string[]): string {
  return blocks
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

function parseClause([heading = "", ...blocks]: readonly string[], file: string): Clause {
  const [, id, title] = HEADING.exec(heading) ?? [];
  if (id === undefined || title === undefined)
    throw new Error(`${file}: "${heading}" is not a clause heading. Write "## \`id\`: Title".`);

  const items = (name: string, separator: string): string[] =>
    blocks
      .filter((block) => PROPERTY.exec(block)?.[1] === name)
      .flatMap((block) => PROPERTY.exec(block)![2]!.split(separator))
      .map((item) => item.replaceAll("`", "").trim())
      .filter((item) => item !== "");
  const [extension] = items("Extension", ",");
  const exampleAt = blocks.findIndex((block) => block.startsWith("```ts\n"));
  const example = blocks[exampleAt]?.split("\n").slice(1, -1).join("\n");
  return {
    id,
    title: title.trim(),
    members: items("Members", ","),
    open: items("Open", "|"),
    ...(extension !== undefined && { extension }),
    prose: joinBlocks(blocks.filter((block, at) => at !== exampleAt && !PROPERTY.test(block))),
    ...(example !== undefined && { example }),
  };
}

/** Parses one file of the specification. `file` names it in errors. */
export function parseTopic(markdown: string, file = "the specification"): Topic {
  const text = markdown.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const sections: string[][] = [[]];
  for (const [block] of text.trimStart().matchAll(BLOCK)) {
    if (block.startsWith("## ")) sections.push([]);
    sections.at(-1)!.push(block);
  }
  const [title = "", ...introduction] = sections[0]!;
  if (!title.startsWith("# ")) throw new Error(`${file} does not start with a "# Topic" heading.`);
  return {
    title: title.slice(2).trim(),
    introduction: joinBlocks(introduction),
    clauses: sections.slice(1).map((section) => parseClause(section, file)),
  };
}

/** Every clause by its id, which must be unique. */
export function indexClauses(topics: readonly Topic[]): Map<string, Clause> {
  const index = new Map<string, Clause>();
  for (const clause of topics.flatMap((topic) => topic.clauses)) {
    if (index.has(clause.id)) throw new Error(`Two clauses have the id "${clause.id}".`);
    index.set(clause.id, clause);
  }
  return index;
}
