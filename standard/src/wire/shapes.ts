/** Checks on the shape of JSON that nobody vouches for. `what` names the part in a message. */
import { isPlainObject } from "../basics/arguments.ts";
import { show, ValueError } from "../basics/errors.ts";

export type Members = Readonly<Record<string, unknown>>;

export function malformed(what: string, wanted: string, found: unknown): ValueError {
  if (found === undefined) return new ValueError(`${what} is missing: it must be ${wanted}.`);
  return new ValueError(`${what} must be ${wanted}, not ${show(found)}.`);
}

/** An object with no members but these. Whoever reads a member finds out if it is missing. */
export function readObject(what: string, value: unknown, known?: readonly string[]): Members {
  if (!isPlainObject(value)) throw malformed(what, "an object", value);
  const stranger = known && Object.keys(value).find((key) => !known.includes(key));
  if (stranger !== undefined)
    throw new ValueError(`${what} has the unknown member ${show(stranger)}.`);
  return value;
}

export function readArray(what: string, value: unknown, least = 0, most = Infinity): unknown[] {
  if (!Array.isArray(value)) throw malformed(what, "an array", value);
  if (value.length >= least && value.length <= most) return value;
  const count = least === most ? least : `at least ${least}`;
  throw new ValueError(`the length of ${what} must be ${count}, not ${value.length}.`);
}

export function readString(what: string, value: unknown): string {
  if (typeof value !== "string") throw malformed(what, "a string", value);
  return value;
}

export function readBoolean(what: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw malformed(what, "true or false", value);
  return value;
}

export function readInteger(
  what: string,
  value: unknown,
  least = Number.MIN_SAFE_INTEGER,
  most = Number.MAX_SAFE_INTEGER,
): number {
  const whole = value as number;
  if (Number.isInteger(whole) && whole >= least && whole <= most) return whole + 0;
  throw malformed(what, `a whole number from ${least} to ${most}`, value);
}

export function readChoice<const Choice extends string>(
  what: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw malformed(what, `one of ${choices.join(", ")}`, value);
}

/** A key of the table's own, which "constructor" and "__proto__" are not. */
export function readKey<Table extends object>(
  what: string,
  value: unknown,
  table: Table,
): keyof Table & string {
  if (Object.hasOwn(table, readString(what, value))) return value as keyof Table & string;
  throw new ValueError(`${what} is ${show(value)}, which is unknown.`);
}

/** `earlier` holds only what has been read so far, which rules out a cycle. */
export function readReference<Entry>(
  what: string,
  value: unknown,
  earlier: readonly Entry[],
): Entry {
  const index = readInteger(what, value, 0);
  if (index < earlier.length) return earlier[index]!;
  throw new ValueError(
    `${what} refers to entry ${index}, but only ${earlier.length} come before it.`,
    "An entry may refer only to earlier ones, so that a plan has no cycle.",
  );
}

/** Reads a table in order, and adds to any error the entry in which it lies. */
export function readTable<Entry>(
  table: string,
  value: unknown,
  read: (entry: Members, earlier: readonly Entry[]) => Entry,
): Entry[] {
  const entries: Entry[] = [];
  for (const entry of readArray(`the plan's ${table}`, value)) {
    try {
      entries.push(read(readObject("the entry", entry), entries));
    } catch (error) {
      const Kind = (error as Error).constructor as ErrorConstructor;
      throw new Kind(`in ${table}[${entries.length}] of the plan, ${(error as Error).message}`);
    }
  }
  return entries;
}
