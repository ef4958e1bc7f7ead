/** Reading what a user passes to `table()` and `sql()`. */
import { show, ValueError } from "@isoframe/standard/basics/errors";

/** Quoted text, a quoted name, a line comment, the start of a block comment, a word, or any other. */
const TOKEN =
  /[eE]'(?:[^'\\]|\\.|'')*'|(?:'[^']*')+|(?:"[^"]*")+|(\$(?:[A-Za-z_]\w*)?\$).*?\1|--[^\n\r]*|\/\*|[\w$]+|\s+|./sy;
const NAME_PART = /(?:"((?:[^"]|"")+)"|([^."]+))(?:\.(?!$)|$)/y;

/** A stretch of a query's text. */
export interface Mention {
  readonly start: number;
  readonly end: number;
}

/** Where the block comment that has been opened before `from` ends. They nest. */
function endOfComment(query: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(query);
    if (mark === null) return query.length;
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}

/** Each token but white space and comments, with where it lies. */
function* tokensOf(query: string): Generator<Mention & { readonly token: string }> {
  for (let start = 0, end; start < query.length; start = end) {
    TOKEN.lastIndex = start;
    const [token] = TOKEN.exec(query)!;
    end = token === "/*" ? endOfComment(query, TOKEN.lastIndex) : TOKEN.lastIndex;
    if (!/^(\s|--|\/\*)/.test(token)) yield { token, start, end };
  }
}

/** What a string or a quoted name says. */
function unquoted(token: string): string | undefined {
  const [, quote, body] = /^[eE]?(['"]|\$\w*\$)(.*)\1$/s.exec(token) ?? [];
  return quote?.length === 1 ? body!.replaceAll(quote + quote, quote) : body;
}

/** Where the query has this text as a string or as a name, such as the table `data.csv`. */
export function mentionsOf(query: string, text: string): Mention[] {
  const tokens = [...tokensOf(query)];
  const ends = new Set(tokens.map(({ end }) => end));
  const isName = /^\w+(\.\w+)+$/.test(text);
  return tokens.flatMap(({ token, start, end }) => {
    if (unquoted(token) === text) return { start, end };
    const isBare = isName && query.startsWith(text, start) && ends.has(start + text.length);
    return isBare ? { start, end: start + text.length } : [];
  });
}

/** The query without the semicolons and comments after it, so that it can be a subquery. */
export function singleStatement(query: string): string {
  let end = 0;
  let hasEnded = false;
  for (const { token, end: at } of tokensOf(query)) {
    if (token === ";") hasEnded = true;
    else {
      if (hasEnded) {
        throw new ValueError(
          `sql() takes one query, but ${show(query)} has several statements.`,
          "Run the others on a connection, and pass that to duckdb().",
        );
      }
      end = at;
    }
  }
  if (end === 0) throw new ValueError("sql() needs a query, but the text is empty.");
  return query.slice(0, end);
}

/** The parts of a name such as `main.t` or `"my schema"."t.1"`; `undefined` if it is not one. */
export function nameParts(name: string): string[] | undefined {
  const parts: string[] = [];
  NAME_PART.lastIndex = 0;
  while (NAME_PART.lastIndex < name.length) {
    const match = NAME_PART.exec(name);
    if (match === null) return undefined;
    parts.push(match[2] ?? match[1]!.replaceAll('""', '"'));
  }
  return parts;
}
