import { InputError } from "./input-error.ts";

/** Our files start with ASCII, so UTF-16 without a byte-order mark shows by its zero byte. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** The text of a file in UTF-8 or UTF-16, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  const refuse = (before: string): InputError =>
    new InputError(
      `${file} is not text in UTF-8 or UTF-16, or is cut short, at line ${before.split("\n").length}. Save it as UTF-8.`,
    );
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw refuse(new TextDecoder(encoding).decode(bytes).split("\uFFFD", 1)[0]!);
  }
  // A NUL is the mark of UTF-32, or of a file that is not text at all.
  if (text.includes("\0")) throw refuse(text.split("\0", 1)[0]!);
  return text.replace(/^\uFEFF+/, "");
}
