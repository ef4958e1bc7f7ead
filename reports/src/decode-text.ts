import { InputError } from "./input-error.ts";

/** Our files start with ASCII, so UTF-16 without a byte-order mark shows by its zero byte. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if (third === 0 && fourth === 0 && first !== undefined) return "utf-32";
  if (first === 0 && second === 0) return "utf-32";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** The text of a file in UTF-8 or UTF-16, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, file: string): string {
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text.replace(/^\uFEFF+/, "");
  } catch {
    // An unknown encoding and a malformed byte have the same remedy.
  }
  throw new InputError(
    `${file} is not text in UTF-8 or UTF-16, or is cut short inside a character. Save it as UTF-8.`,
  );
}
