/**
 * The form in which a regular expression travels: the one that engines are given, with every class
 * spelled out, no capturing group, and each ASCII character but a letter, digit or _ written \xHH.
 */
import { show, ValueError } from "../basics/errors.ts";

/** What the longest and the deepest pattern that the API takes can become. */
const MAX_LENGTH = 8000;
const MAX_GROUP_DEPTH = 500;
const MAX_REPEATS = 1000;

/** Code points from the first to the last. */
export type Range = readonly [number, number];

export type RegexNode =
  | { readonly kind: "start" | "end" }
  | { readonly kind: "class"; readonly isNegated: boolean; readonly ranges: readonly Range[] }
  | { readonly kind: "group"; readonly branches: readonly (readonly RegexNode[])[] }
  | {
      readonly kind: "repeat";
      readonly body: RegexNode;
      readonly least: number;
      readonly most: number;
      readonly isLazy: boolean;
    };

interface Piece {
  readonly node: RegexNode;
  readonly matchesEmpty: boolean;
  /** The product of the counted repeats nested in it. */
  readonly repeats: number;
}

class FormChecker {
  readonly #pattern: string;
  #at = 0;

  constructor(pattern: string) {
    this.#pattern = pattern;
  }

  check(): Piece {
    if (this.#pattern.length > MAX_LENGTH) this.#refuse("it is too long");
    const whole = this.#branches(0);
    if (this.#at < this.#pattern.length) this.#refuse("a ) closes no group");
    return whole;
  }

  #refuse(reason: string): never {
    throw new ValueError(
      `the pattern ${show(this.#pattern)} is not in the portable form at position ${this.#at}: ${reason}.`,
    );
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const match = token.exec(this.#pattern);
    if (match !== null) this.#at = token.lastIndex;
    return match;
  }

  #branches(depth: number): Piece {
    if (depth > MAX_GROUP_DEPTH) this.#refuse("its groups nest too deep");
    let matchesEmpty = false;
    let repeats = 1;
    const branches: RegexNode[][] = [];
    do {
      const branch: RegexNode[] = [];
      let isEmpty = true;
      while (!this.#take(/(?=[|)]|$)/y)) {
        const piece = this.#repeated(this.#atom(depth));
        branch.push(piece.node);
        isEmpty &&= piece.matchesEmpty;
        repeats = Math.max(repeats, piece.repeats);
      }
      branches.push(branch);
      matchesEmpty ||= isEmpty;
    } while (this.#take(/\|/y));
    return { node: { kind: "group", branches }, matchesEmpty, repeats };
  }

  #repeated(atom: Piece): Piece {
    const match = this.#take(/(?:[*+?]|\{(0|[1-9]\d*)(?:,(0|[1-9]\d*)?)?\})(\?)?/y);
    if (match === null) return atom;
    const least = Number(match[1] ?? match[0].startsWith("+"));
    const most = Number(match[2] ?? match[1] ?? 1);
    const repeats = atom.repeats * Math.max(most, 1);
    if (atom.matchesEmpty) this.#refuse("it repeats what can be empty");
    if (most < least || repeats > MAX_REPEATS) this.#refuse("a count is out of range");
    const node: RegexNode = {
      kind: "repeat",
      body: atom.node,
      least,
      most: /[*+]|,\}/.test(match[0]) ? Infinity : most,
      isLazy: match[3] !== undefined,
    };
    return { node, matchesEmpty: least === 0, repeats };
  }

  #atom(depth: number): Piece {
    const anchor = this.#take(/[$^]/y)?.[0];
    if (anchor !== undefined)
      return { node: { kind: anchor === "^" ? "start" : "end" }, matchesEmpty: true, repeats: 1 };
    if (this.#take(/\(\?:/y)) {
      const inner = this.#branches(depth + 1);
      return this.#take(/\)/y) ? inner : this.#refuse("a group is not closed");
    }
    const opening = this.#take(/\[\^?/y)?.[0];
    const ranges: Range[] = [];
    do {
      const low = this.#character();
      const high = opening !== undefined && this.#take(/-/y) ? this.#character() : low;
      if (high < low) this.#refuse("a range runs backward");
      ranges.push([low, high]);
    } while (opening !== undefined && !this.#take(/\]/y));
    const node: RegexNode = { kind: "class", isNegated: opening === "[^", ranges };
    return { node, matchesEmpty: false, repeats: 1 };
  }

  #character(): number {
    const match =
      this.#take(/\\x([0-7][\da-f])|\w|[^\p{ASCII}\p{Surrogate}]/uy) ??
      this.#refuse("a plain character or \\xHH is expected");
    return match[1] === undefined ? match[0].codePointAt(0)! : parseInt(match[1], 16);
  }
}

/** Throws unless the pattern is in that form, and gives its syntax tree. */
export function checkRegexForm(pattern: string): Pick<Piece, "node" | "matchesEmpty"> {
  return new FormChecker(pattern).check();
}
