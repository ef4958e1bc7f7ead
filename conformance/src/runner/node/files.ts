/** Reading and writing the user's files, with errors that name the file. */
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { decodeEditedText } from "@isoframe/reports/decode-text";
import { InputError } from "@isoframe/reports/input-error";
import { type Expectations, parseExpectations } from "../expectations.ts";

const MEBIBYTE = 2 ** 20;
const LARGEST_EXPECTATIONS = 64 * MEBIBYTE;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a directory",
  ENOTDIR: "a part of its path is not a directory",
  EACCES: "permission is denied",
};

function onFile<Result>(verb: string, file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot ${verb} ${file}: ${CAUSES[code] ?? message}.`);
  }
}

/** The bytes of a file, which is not read at all if it is larger than `limit`. */
export function readBytes(file: string, limit: number): Uint8Array {
  return onFile("read", file, () => {
    if (statSync(file).size > limit)
      throw new Error(`it is over the limit of ${limit / MEBIBYTE} MiB`);
    return readFileSync(file);
  });
}

export function readExpectations(file: string): Expectations & { readonly isLegacy: boolean } {
  const { text, isLegacy } = decodeEditedText(readBytes(file, LARGEST_EXPECTATIONS), file);
  return { ...parseExpectations(text, file), isLegacy };
}

/** Fails before a long run, rather than after it, if its result could not be saved. */
export function checkWritable(file: string): void {
  onFile("write", file, () => {
    let existing = resolve(file);
    while (!existsSync(existing)) existing = dirname(existing);
    const isItself = existing === resolve(file);
    if (statSync(existing).isDirectory() === isItself)
      throw new Error(CAUSES[isItself ? "EISDIR" : "ENOTDIR"]);
    accessSync(existing, constants.W_OK);
  });
}

/** Replaces a file in one step, so that it is never seen half written. Links and modes are kept. */
export function writeAtomically(file: string, text: string): void {
  onFile("write", file, () => {
    const before = statSync(file, { throwIfNoEntry: false });
    // A pipe or a device cannot be replaced.
    if (before !== undefined && !before.isFile()) return writeFileSync(file, text);
    const real = before === undefined ? resolve(file) : realpathSync(file);
    const temporary = `${real}.${process.pid}.tmp`;
    mkdirSync(dirname(real), { recursive: true });
    try {
      writeFileSync(temporary, text);
      if (before !== undefined) chmodSync(temporary, before.mode);
      renameSync(temporary, real);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
