/** Checks on arguments, for callers whom the compiler has not checked. */
import { show, ValueError } from "../errors.ts";
import type { SliceBounds } from "../terms/positional.ts";
import type { SortTerm } from "../terms/term.ts";
import { operandState } from "./internal.ts";
import { isPlainObject } from "../data/nested-values.ts";

export interface ReductionOptions {
  /** Whether to leave nulls out, which is the default. Otherwise one null makes the result null. */
  readonly skipNulls?: boolean;
}

export interface SpreadOptions extends ReductionOptions {
  /** Taken from the number of values in the divisor. The default is 1, for a sample. */
  readonly correction?: number;
}

export interface SortOptions {
  /** One direction for all keys, or one for each. The default is ascending. */
  readonly ascending?: boolean | readonly boolean[];
  /** Where nulls go, whatever the direction. The default is last. */
  readonly nullsPosition?: "first" | "last";
}

export { isPlainObject };

/** Refuses an option that the method does not have, since a misspelt one would do nothing. */
export function checkOptions<Options extends object>(
  method: string,
  options: Options | undefined,
  known: readonly (keyof Options & string)[],
): Partial<Options> {
  if (options === undefined) return {};
  const remedy = `It takes { ${known.join(", ")} }.`;
  if (!isPlainObject(options))
    throw new ValueError(`${method} needs an object of options, not ${show(options)}.`, remedy);
  const unknown = Object.keys(options).find((key) => !(known as readonly string[]).includes(key));
  if (unknown !== undefined)
    throw new ValueError(`${method} has no option ${show(unknown)}.`, remedy);
  return options;
}

export function checkChoice<const Choice>(
  what: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new ValueError(
    `${what} cannot be ${show(value)}.`,
    `Use one of ${choices.map(show).join(", ")}.`,
  );
}

export function checkBoolean(what: string, value: unknown): boolean {
  return checkChoice(what, value, [true, false]);
}

export function checkInteger(
  what: string,
  value: unknown,
  least = -Infinity,
  most = Infinity,
): number {
  const whole = (typeof value === "bigint" ? Number(value) : value) as number;
  if (Number.isSafeInteger(whole) && whole >= least && whole <= most) return whole + 0;
  const range =
    most < Infinity
      ? ` from ${least} to ${most}`
      : least > -Infinity
        ? ` of at least ${least}`
        : "";
  throw new ValueError(`${what} must be a whole number${range}, not ${show(value)}.`);
}

export function checkString(what: string, value: unknown): string {
  if (typeof value === "string") return value;
  if (operandState(value) === undefined)
    throw new ValueError(`${what} must be a string, not ${show(value)}.`);
  throw new ValueError(
    `${what} must be a string, not an expression.`,
    "It cannot differ from row to row. Pass the text itself, which for a Scalar is await scalar.value().",
  );
}

/** The name of a column that is to be read, where an expression would make sense but is not taken. */
export function checkKey(what: string, name: unknown): string {
  if (operandState(name) === undefined && typeof name !== "function")
    return checkString(what, name);
  throw new ValueError(
    `${what} must be the name of a column, not ${typeof name === "function" ? "a function" : "an expression"}.`,
    'Make it a column first, with assign({ key: expression }), and pass "key".',
  );
}

/** Such names, given one by one or in arrays. */
export function checkKeys(what: string, names: unknown): string[] {
  return [names].flat(2).map((name) => checkKey(what, name));
}

/** Names given one by one or in arrays. */
export function checkNames(what: string, names: unknown): string[] {
  return [names].flat(2).map((name) => checkString(what, name));
}

export function checkArray<Item>(method: string, items: readonly Item[]): Item[] {
  // The copy has undefined for a hole, which map() would skip.
  if (Array.isArray(items)) return Array.from<Item>(items);
  throw new ValueError(`${method} needs an array, not ${show(items)}.`, `Write ${method}([a, b]).`);
}

export function checkNotEmpty<Item>(
  method: string,
  items: readonly Item[],
  what: string,
): readonly [Item, ...Item[]] {
  if (items.length === 0) throw new ValueError(`${method} needs at least one ${what}.`);
  return items as [Item, ...Item[]];
}

export function skipsNulls(method: string, options: ReductionOptions | undefined): boolean {
  return checkBoolean(
    `skipNulls of ${method}`,
    checkOptions(method, options, ["skipNulls"]).skipNulls ?? true,
  );
}

export function readSpreadOptions(
  method: string,
  options: SpreadOptions | undefined,
): { skipNulls: boolean; correction: number } {
  const { skipNulls = true, correction = 1 } = checkOptions(method, options, [
    "skipNulls",
    "correction",
  ]);
  if (!Number.isFinite(correction) || correction < 0) {
    throw new ValueError(
      `the correction of ${method} must be a number of at least 0, not ${show(correction)}.`,
    );
  }
  return { skipNulls: checkBoolean(`skipNulls of ${method}`, skipNulls), correction };
}

export function sortDirections(
  method: string,
  keyCount: number,
  options: SortOptions | undefined,
): Omit<SortTerm, "term">[] {
  const { ascending = true, nullsPosition = "last" } = checkOptions(method, options, [
    "ascending",
    "nullsPosition",
  ]);
  const nullsFirst =
    checkChoice(`nullsPosition of ${method}`, nullsPosition, ["first", "last"]) === "first";
  const directions: readonly unknown[] = Array.isArray(ascending)
    ? ascending
    : new Array(keyCount).fill(checkBoolean(`ascending of ${method}`, ascending));
  if (directions.length !== keyCount) {
    throw new ValueError(
      `${method} has ${keyCount} keys, but ${directions.length} values for ascending.`,
    );
  }
  return Array.from(directions, (one) => ({
    descending: !checkBoolean(`ascending of ${method}`, one),
    nullsFirst,
  }));
}

/** A number or a boolean would be a constant key, which orders nothing, but is meant as a position or a direction. */
export function checkSortKeys(method: string, keys: readonly unknown[]): void {
  const constant = keys.find((key) => ["number", "bigint", "boolean"].includes(typeof key));
  if (constant === undefined) return;
  throw new ValueError(
    `${method} needs names or expressions as its keys, not ${show(constant)}.`,
    "For the direction, pass { ascending: false } after the keys.",
  );
}

export function sliceBounds(start: unknown, stop: unknown, step: unknown): SliceBounds {
  const bound = (what: string, value: unknown): number | null =>
    value == null ? null : checkInteger(`the ${what} of sliceRows`, value);
  const stride = bound("step", step) ?? 1;
  if (stride === 0) throw new ValueError("the step of sliceRows cannot be 0.");
  return {
    start: bound("start", start),
    stop: bound("stop", stop),
    step: stride,
  };
}

/** The entries of an object or a `Map` that is keyed by column name. */
export function entriesOf(method: string, mapping: unknown): [string, unknown][] {
  if (mapping instanceof Map)
    return [...mapping].map(([name, value]) => [checkString(`a name for ${method}`, name), value]);
  if (isPlainObject(mapping)) return Object.entries(mapping);
  throw new ValueError(`${method} needs an object keyed by column name, not ${show(mapping)}.`);
}

export function allowsCopy(
  method: string,
  options: { readonly allowCopy?: boolean } | undefined,
): boolean {
  return checkBoolean(
    `allowCopy of ${method}`,
    checkOptions(method, options, ["allowCopy"]).allowCopy ?? true,
  );
}

export function checkFunction(method: string, value: unknown): void {
  if (typeof value !== "function")
    throw new ValueError(`${method} needs a function, not ${show(value)}.`);
}
