/** Checks on arguments, for callers whom the compiler has not checked. */
import { show, ValueError } from "./errors.ts";

/** The key under which an `Expr`, a `Column` or a `Scalar` keeps its state, in every copy of isoframe. */
export const OPERAND = Symbol.for("isoframe.operand");

function isOperand(value: unknown): boolean {
  return (value as { [OPERAND]?: unknown } | null | undefined)?.[OPERAND] !== undefined;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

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
  if (!isOperand(value)) throw new ValueError(`${what} must be a string, not ${show(value)}.`);
  throw new ValueError(
    `${what} must be a string, not an expression.`,
    "It cannot differ from row to row. Pass the text itself, which for a Scalar is await scalar.value().",
  );
}

/** The name of a column that is to be read, where an expression would make sense but is not taken. */
export function checkKey(what: string, name: unknown): string {
  if (!isOperand(name) && typeof name !== "function") return checkString(what, name);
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

/** The entries of an object or a `Map` that is keyed by column name. */
export function entriesOf(method: string, mapping: unknown): [string, unknown][] {
  if (mapping instanceof Map)
    return [...mapping].map(([name, value]) => [checkString(`a name for ${method}`, name), value]);
  if (isPlainObject(mapping)) return Object.entries(mapping);
  throw new ValueError(`${method} needs an object keyed by column name, not ${show(mapping)}.`);
}

export function checkFunction(method: string, value: unknown): void {
  if (typeof value !== "function")
    throw new ValueError(`${method} needs a function, not ${show(value)}.`);
}
