/** Reading what a user passes to `table()` and `sql()`. */
import { show, ValueError } from "@isoframe/standard/errors";

/** Quoted text, a quoted name, a line comment, the start of a block comment, a word, or any other. */
const TOKEN =
  /[eE]'(?:[^'\\]|\\.|'')*'|'[^']*'|"[^"]*"|(\$(?:[A-Za-z_]\w*)?\$).*?\1|--[^\n\r]*|\/\*|[\w$]+|\s+|./sy;
const NAME_PART = /(?:"((?:[^"]|"")+)"|([^."]+))(?:\.(?!$)|$)/y;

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

/** The query without the semicolons and comments after it, so that it can be a subquery. */
export function singleStatement(query: string): string {
  let end = 0;
  let hasEnded = false;
  for (let at = 0; at < query.length;) {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(query)!;
    at = token === "/*" ? endOfComment(query, TOKEN.lastIndex) : TOKEN.lastIndex;
    if (token === ";") hasEnded = true;
    else if (!/^(\s|--|\/\*)/.test(token)) {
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
