import { InputError } from "./input-error.ts";

/** Our files start with ASCII, so UTF-16 without a byte-order mark shows by its zero byte. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

function refusal(file: string, before: string): InputError {
  return new InputError(
    `${file} is not text in UTF-8 or UTF-16, or is cut short, at line ${before.split("\n").length}. Save it as UTF-8.`,
  );
}

function checked(text: string, file: string): string {
  // A NUL is the mark of UTF-32, or of a file that is not text at all.
  if (text.includes("\0")) throw refusal(file, text.split("\0", 1)[0]!);
  return text.replace(/^\uFEFF+/, "");
}

/** The text of a file in UTF-8 or UTF-16, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw refusal(file, new TextDecoder(encoding).decode(bytes).split("\uFFFD", 1)[0]!);
  }
  return checked(text, file);
}

/**
 * The bytes 0x80 to 0x9F, where Windows-1252 departs from Latin-1, with a NUL for each that it leaves
 * undefined. The `TextDecoder` of some versions of Node gives Latin-1 for both.
 */
const WINDOWS_1252 = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

function fromWindows1252(bytes: Uint8Array): string {
  const characterOf = (byte: number): string =>
    WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
  return Array.from(bytes, characterOf).join("");
}

export interface EditedText {
  readonly text: string;
  /** Some line was not UTF-8, and was read as Windows-1252. */
  readonly isLegacy: boolean;
}

/**
 * As `decodeText`, for a file that people edit by hand. It is read a line at a time, since one
 * editor may have added Windows-1252 to the UTF-8 of another.
 */
export function decodeEditedText(bytes: Uint8Array, file: string): EditedText {
  if (encodingOf(bytes) !== "utf-8") return { text: decodeText(bytes, file), isLegacy: false };
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  let [text, isLegacy] = ["", false];
  let start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  while (start < bytes.length) {
    const end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    try {
      text += utf8.decode(line);
    } catch {
      text += fromWindows1252(line);
      isLegacy = true;
    }
    start = end;
  }
  return { text: checked(text, file), isLegacy };
}
