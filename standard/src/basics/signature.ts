/**
 * The one check of how many arguments a public member was given. JavaScript drops the surplus
 * without a word, so a caller would get the answer to a question that they did not ask.
 *
 * A signature is written as the manual writes it: `"clip(lower?, upper?)"`, `"select(...columns)"`.
 * Before it, `async` says that the member returns a promise, and `mappable` that it is passed to
 * the likes of `Array.from`, whose index nothing can tell from a number that the caller wrote.
 */
import { DTypeError, show, ValueError } from "./errors.ts";
import { asMember } from "./calling.ts";

interface Signature {
  readonly member: string;
  /** The member with its parameters. */
  readonly form: string;
  readonly required: readonly string[];
  readonly most: number;
  readonly isAsync: boolean;
  readonly isMappable: boolean;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

const parsed = new Map<string, Signature>();

function signatureOf(text: string): Signature {
  const known = parsed.get(text);
  if (known !== undefined) return known;
  const [, isAsync, isMappable, member, list] = /^(async )?(mappable )?(.+)\((.*)\)$/.exec(text)!;
  const parameters = list === "" ? [] : list!.split(", ");
  const signature = {
    member: member!,
    form: `${member}(${list})`,
    required: parameters.filter((name) => !name.endsWith("?") && !name.startsWith("...")),
    most: list!.includes("...") ? Infinity : parameters.length,
    isAsync: isAsync !== undefined,
    isMappable: isMappable !== undefined,
  };
  parsed.set(text, signature);
  return signature;
}

function isIndex(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0;
}

/** Whether these are a value, its key and the collection that holds it there, as `map` passes them. */
function isIteration([value, key, collection]: IArguments): boolean {
  if (collection instanceof Map) return collection.has(key);
  if (collection instanceof Set) return collection.has(value);
  return (
    (isIndex(key) || typeof key === "string") &&
    Object.hasOwn(Object(collection) as object, key as string) &&
    Object.is((collection as Record<string, unknown>)[key as string], value)
  );
}

/** Whether the surplus is what a loop passes to its callback, rather than anything the caller wrote. */
function comesFromLoop({ most, isMappable }: Signature, args: IArguments, count: number): boolean {
  if (count === 3 && (most === 1 || isMappable) && isIteration(args)) return true;
  if (!isMappable) return false;
  if (count === 2) return isIndex(args[1]);
  // D3 passes the nodes beside a datum, and other libraries pass collections of their own.
  const [, key, collection] = args as unknown as [unknown, unknown, { forEach?: unknown } | null];
  return (
    count === 3 &&
    typeof collection?.forEach === "function" &&
    (isIndex(key) || !Array.isArray(collection))
  );
}

function surplusError({ member, form, most }: Signature, args: IArguments, count: number): Error {
  const takes = most === 0 ? "no arguments" : `at most ${most} argument${most === 1 ? "" : "s"}`;
  const surplus: unknown = [...args].slice(most).find((value) => value !== undefined);
  return new ValueError(
    `${member} takes ${takes}, but was ${most === 0 ? "" : "also "}given ${show(surplus)}.`,
    most > 0 && count === 3 && isIteration(args)
      ? `Its form is ${form}, and map() passes an index too: wrap it, as in (x) => ${member}(x).`
      : `Its form is ${form}.`,
  );
}

function missingError({ member, form }: Signature, parameter: string): Error {
  // Whatever stands for a dtype and is none is a DTypeError, and undefined is no exception.
  const Refusal = /^(dtype|kind)\b/.test(parameter) ? DTypeError : ValueError;
  const orNull = /^(value|other|lower|upper|initial)$/.test(parameter)
    ? " Write null for a missing value."
    : "";
  return new Refusal(
    `${member} needs its argument "${parameter}", which is missing or undefined.`,
    `Its form is ${form}.${orNull}`,
  );
}

function mismatch(signature: Signature, args: IArguments): Error | undefined {
  const { required, most } = signature;
  let count = args.length;
  while (count > 0 && args[count - 1] === undefined) count--;
  if (count > most && !comesFromLoop(signature, args, count))
    return surplusError(signature, args, count);
  // An engine refuses a missing table as it does a wrong one, and knows what to ask for.
  if (count >= required.length || required[count] === "native") return undefined;
  return missingError(signature, required[count]!);
}

/** Refuses too many arguments or too few. It is the first line of each public function. */
export function checkArguments(signature: string, args: IArguments): void {
  const error = mismatch(signatureOf(signature), args);
  if (error !== undefined) throw error;
}

function detachedError({ member }: Signature): Error {
  return new ValueError(
    `${member} was called apart from its object.`,
    "To pass a method on, wrap the call in a function, as in names.map((name) => frame.col(name)).",
  );
}

function checkedMethod(signature: Signature, method: Method, needsThis: boolean): Method {
  function checked(this: unknown): unknown {
    const error =
      needsThis && this === undefined ? detachedError(signature) : mismatch(signature, arguments);
    const args = arguments;
    if (error === undefined)
      return asMember(signature.member, () => Reflect.apply(method, this, args));
    if (signature.isAsync) return Promise.reject(error);
    throw error;
  }
  return Object.defineProperties(checked, {
    name: { value: method.name },
    length: { value: method.length },
  });
}

function keyOf(target: object, member: string): PropertyKey {
  if (!member.startsWith("[")) return member.slice(member.lastIndexOf(".") + 1);
  return Object.getOwnPropertySymbols(target).find((key) => member === `[${key.description}]`)!;
}

function replaceMethods(target: object, signatures: readonly string[], needsThis: boolean): void {
  const methods = target as Record<PropertyKey, Method>;
  for (const signature of signatures.map(signatureOf)) {
    const key = keyOf(target, signature.member);
    methods[key] = checkedMethod(signature, methods[key]!, needsThis);
  }
}

/** Puts the same check before these methods of a plain object, which need no `this`, and returns it. */
export function checkMethods<Target extends object>(
  target: Target,
  signatures: readonly string[],
): Target {
  replaceMethods(target, signatures, false);
  return target;
}

/**
 * The same for the methods of a class, which calls it for a static field. The call is marked as
 * pure and names the class: a statement, `this` or `.prototype` would each keep a bundler from
 * dropping a class that is unused.
 */
export function checkClass(
  Class: { readonly prototype: object },
  signatures: readonly string[],
): object {
  replaceMethods(Class.prototype, signatures, true);
  return signatures;
}

/** For the constructor of an exported class, which only isoframe has the means to call. */
export function refuseConstruction(name: string, remedy: string): never {
  throw new ValueError(`${name} has no public constructor.`, remedy);
}
