/**
 * The regular expressions that JavaScript, RE2 and Rust can all run. A pattern is rewritten so that
 * it means the same to each of them, and whatever cannot be is refused.
 */
import { show, ValueError } from "../basics/errors.ts";

const MAX_LENGTH = 1000;
const MAX_REPEATS = 1000;
const CLASSES: Readonly<Record<string, string>> = {
  d: "0-9",
  w: "0-9A-Za-z_",
  s: "\\x09-\\x0d\\x20",
};
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", f: "\f", v: "\v" };

export interface PortableRegex {
  readonly source: string;
  readonly matchesEmpty: boolean;
}

interface Piece extends PortableRegex {
  /** The product of the counted repeats nested in it, which RE2 limits. */
  readonly repeats: number;
}

function escapeCharacter(character: string): string {
  const code = character.codePointAt(0)!;
  return code > 0x7f || /\w/.test(character)
    ? character
    : `\\x${code.toString(16).padStart(2, "0")}`;
}

class Parser {
  readonly #pattern: string;
  readonly #characters: string[];
  #at = 0;

  constructor(pattern: string) {
    this.#pattern = pattern;
    this.#characters = [...pattern];
  }

  #refuse(reason: string): never {
    throw new ValueError(
      `the pattern ${show(this.#pattern)} is outside the portable subset: ${reason}.`,
      "The subset has characters, ., [classes], \\d \\w \\s, ^ $, (groups), | and * + ? {n,m}.",
    );
  }

  #peek(ahead = 0): string | undefined {
    return this.#characters[this.#at + ahead];
  }

  #next(): string {
    return this.#characters[this.#at++] ?? this.#refuse("it ends too early");
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  parse(): PortableRegex {
    if (this.#characters.length > MAX_LENGTH)
      this.#refuse(`it is longer than ${MAX_LENGTH} characters`);
    if (/\p{Surrogate}/u.test(this.#pattern)) this.#refuse("it holds a lone surrogate");
    const whole = this.#alternatives();
    if (this.#peek() !== undefined) this.#refuse("a ) closes no group");
    return whole;
  }

  #alternatives(): Piece {
    const branches: Piece[][] = [[]];
    while (this.#peek() !== undefined && this.#peek() !== ")") {
      if (this.#accept("|")) branches.push([]);
      else branches.at(-1)!.push(this.#repeated(this.#atom()));
    }
    return {
      source: branches.map((branch) => branch.map((piece) => piece.source).join("")).join("|"),
      matchesEmpty: branches.some((branch) => branch.every((piece) => piece.matchesEmpty)),
      repeats: Math.max(1, ...branches.flat().map((piece) => piece.repeats)),
    };
  }

  #repeated(atom: Piece): Piece {
    const match = /^(?:[*+?]|\{(\d+)(?:,(\d*))?\})\??/.exec(
      this.#characters.slice(this.#at).join(""),
    );
    if (match === null) return atom;
    this.#at += match[0].length;
    const least = Number(match[1] ?? (match[0].startsWith("+") ? 1 : 0));
    const most = match[2] ? Number(match[2]) : Math.max(least, 1);
    if (atom.matchesEmpty) this.#refuse("it repeats something that can match nothing");
    if (most < least) this.#refuse(`${match[0]} counts downward`);
    if (atom.repeats * most > MAX_REPEATS)
      this.#refuse(`it repeats more than ${MAX_REPEATS} times`);
    const quantifier = match[0].replace(/\d+/g, (digits) => String(Number(digits)));
    return {
      source: atom.source + quantifier,
      matchesEmpty: least === 0,
      repeats: atom.repeats * Math.max(most, 1),
    };
  }

  #atom(): Piece {
    const one = (source: string): Piece => ({ source, matchesEmpty: false, repeats: 1 });
    const character = this.#next();
    if (character === "^" || character === "$")
      return { source: character, matchesEmpty: true, repeats: 1 };
    if (character === ".") return one("[^\\x0a]");
    if (character === "[") return one(this.#characterClass());
    if (character === "(") {
      if (this.#accept("?") && !this.#accept(":"))
        this.#refuse("it has a lookaround, a flag or a named group");
      const inner = this.#alternatives();
      if (!this.#accept(")")) this.#refuse("a ( is not closed");
      return { ...inner, source: `(?:${inner.source})` };
    }
    if ("*+?{".includes(character)) this.#refuse(`${character} has nothing to repeat`);
    if (character !== "\\") return one(escapeCharacter(character));
    const letter = this.#peek() ?? "";
    const members = CLASSES[letter.toLowerCase()];
    if (members === undefined) return one(escapeCharacter(this.#escaped()));
    this.#at++;
    return one(`[${letter === letter.toLowerCase() ? "" : "^"}${members}]`);
  }

  #escaped(): string {
    const character = this.#next();
    if (!/[A-Za-z0-9]/.test(character)) return character;
    return CONTROLS[character] ?? this.#refuse(`it uses \\${character}`);
  }

  #characterClass(): string {
    const member = (): string => (this.#accept("\\") ? this.#escaped() : this.#next());
    const negation = this.#accept("^") ? "^" : "";
    let members = "";
    while (!this.#accept("]")) {
      if (this.#peek() === "[") this.#refuse("a [ inside a class must be written \\[");
      const named = this.#peek() === "\\" ? CLASSES[this.#peek(1) ?? ""] : undefined;
      if (named !== undefined) {
        this.#at += 2;
        members += named;
        continue;
      }
      const low = member();
      members += escapeCharacter(low);
      if (this.#peek(1) === "]" || !this.#accept("-")) continue;
      const high = member();
      if (high.codePointAt(0)! < low.codePointAt(0)!)
        this.#refuse(`the range ${low}-${high} runs backward`);
      members += `-${escapeCharacter(high)}`;
    }
    if (members === "") this.#refuse("it has an empty class");
    return `[${negation}${members}]`;
  }
}

export function portableRegex(pattern: string): PortableRegex {
  return new Parser(pattern).parse();
}
