/** Every callable public member of the main entry and of a backend, found by walking real objects. */
import { reference } from "@isoframe/reference";
import * as isoframe from "@isoframe/standard";
import { membersOf } from "../../conformance/test/public-members.ts";

export interface Member {
  /** As in `DataFrame.head`. */
  readonly label: string;
  /** As a message names it. */
  readonly name: string;
  readonly owner: string;
  /** The class of its object, and then those that it extends. */
  readonly classes: readonly string[];
  readonly method: (...args: unknown[]) => unknown;
  call(...args: unknown[]): unknown;
}

export const frame = reference.fromColumns({ a: [1, 2], b: [3, 4] });
export const mixed = reference.fromColumns({
  a: [1, 2],
  p: [true, false],
  s: ["2020-01-02", "2020-01-03"],
  t: [new Date(0), new Date(1)],
  l: [[1], [2, 3]],
});

export function functionsOf(owner: string, object: object, keys = Object.keys(object)): Member[] {
  return keys.flatMap((spelling) => {
    const key = keyFor(spelling);
    const method = (object as Record<PropertyKey, Member["method"]>)[key];
    if (typeof method !== "function" || /^[A-Z]/.test(spelling)) return [];
    const name = typeof key === "symbol" ? key.description! : key;
    const call = (...args: unknown[]): unknown => method.apply(object, args);
    return { label: `${owner}.${spelling}`, name, owner, classes: classesOf(object), method, call };
  });
}

function classesOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  return prototype === null ? [] : [prototype.constructor.name, ...classesOf(prototype)];
}

function keyFor(spelling: string): string | symbol {
  if (spelling === "[INTERCHANGE]") return isoframe.INTERCHANGE;
  const wellKnown = /^\[Symbol\.(\w+)\]$/.exec(spelling)?.[1];
  return wellKnown === undefined ? spelling : Symbol[wellKnown as "iterator"];
}

export function methodsOf(owner: string, object: object): Member[] {
  const spellings = membersOf("", object).map((member) => member.replace(/^\./, ""));
  return functionsOf(owner, object, [...new Set(spellings)]);
}

const collected = await frame.collect();
const offered = collected[isoframe.INTERCHANGE]();

export const members: Member[] = [
  ...functionsOf("isoframe", isoframe),
  ...functionsOf("InterchangeFrame", offered),
  ...functionsOf("InterchangeColumn", offered.getColumn(0)),
  ...Object.entries({
    Backend: reference,
    DataFrame: frame,
    EagerFrame: collected,
    GroupBy: collected.groupBy("a"),
    Expr: isoframe.col("a"),
    Column: frame.col("a"),
    EagerColumn: collected.col("a"),
    Scalar: frame.col("a").max(),
    str: mixed.col("s").str,
    dt: mixed.col("t").dt,
    list: mixed.col("l").list,
    When: isoframe.when(true, 1),
  }).flatMap(([owner, object]) => methodsOf(owner, object)),
];

export interface Refusal {
  readonly error: Error;
  /** Whether it came as a rejection, rather than being thrown by the call. */
  readonly rejected: boolean;
}

/** The error of a call, or of the promise that it returns. */
export async function refusalOf(call: () => unknown): Promise<Refusal | undefined> {
  let rejected = false;
  try {
    const result = call();
    rejected = true;
    if (result instanceof Promise) await result;
  } catch (error) {
    return { error: error as Error, rejected };
  }
  return undefined;
}

/** More arguments than any member with a fixed number of them takes. */
export const TOO_MANY = [...new Array<undefined>(8), "surplus"];

/** The parameters that a member says it has, or undefined if it does not refuse a surplus. */
export async function parametersOf(member: Member): Promise<string[] | undefined> {
  const refusal = await refusalOf(() => member.call(...TOO_MANY));
  const list = /given "surplus"\.\n {2}Its form is .*\((.*)\)\.$/.exec(
    refusal?.error.message ?? "",
  );
  return list?.[1]!.split(", ").filter((name) => name !== "");
}
