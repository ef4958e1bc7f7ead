/** From whatever a caller holds, to a JSON value that is within the size limit. */
import { isPlainObject } from "../basics/arguments.ts";
import { LimitError, show, ValueError } from "../basics/errors.ts";
import { MAX_BYTES, tooLarge } from "./budget.ts";

/** Inline values nest as deep as a dtype can, a few levels below the root. */
const MAX_JSON_DEPTH = 48;

export function checkTextSize(text: string): string {
  const surelyFits = text.length * 3 <= MAX_BYTES;
  if (surelyFits) return text;
  if (text.length > MAX_BYTES || new TextEncoder().encode(text).length > MAX_BYTES)
    throw tooLarge();
  return text;
}

/** JSON begins with an ASCII character, so without a byte order mark a zero shows UTF-16. */
function decode(bytes: Uint8Array): string {
  if (bytes.length > 2 * MAX_BYTES + 2) throw tooLarge();
  const [first, second] = bytes;
  let encoding = "utf-8";
  if (first === 0xff || second === 0) encoding = "utf-16le";
  if (first === 0xfe || first === 0) encoding = "utf-16be";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new ValueError(`the plan is not valid ${encoding} text.`, undefined, { cause });
  }
}

function parseText(given: string): unknown {
  const text = checkTextSize(given.startsWith("\uFEFF") ? given.slice(1) : given);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new ValueError(
      `the plan is not JSON: ${(cause as Error).message}.`,
      "Pass the whole text that serialize() gave.",
      { cause },
    );
  }
}

/** Unlike text, an object can hold itself, or one part many times over, or what JSON cannot. */
function checkParsed(document: unknown): unknown {
  let leastSize = 0;
  const visit = (value: unknown, depth: number): void => {
    if (depth > MAX_JSON_DEPTH)
      throw new LimitError(`the plan nests more than ${MAX_JSON_DEPTH} deep, or holds itself.`);
    leastSize += typeof value === "string" ? value.length + 2 : 1;
    if (leastSize > MAX_BYTES) throw tooLarge();
    if (Array.isArray(value)) {
      for (const item of value) visit(item, depth + 1);
    } else if (isPlainObject(value)) {
      for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
        leastSize += key.length;
        visit(member.value, depth + 1);
      }
    } else if (!(
      value === null ||
      Number.isFinite(value) ||
      ["string", "boolean"].includes(typeof value)
    )) {
      throw new ValueError(
        `the plan holds ${show(value)} that is not plain JSON.`,
        "Pass the text that serialize() gave, or what JSON.parse makes of it.",
      );
    }
  };
  visit(document, 0);
  checkTextSize(JSON.stringify(document));
  return document;
}

export function parseDocument(input: unknown): unknown {
  if (typeof input === "string") return parseText(input);
  if (!ArrayBuffer.isView(input)) return checkParsed(input);
  return parseText(decode(new Uint8Array(input.buffer, input.byteOffset, input.byteLength)));
}
