/**
 * What a function of a plan declares. The tables beside this file are plain literals, with no call
 * and no spread in them, so that a bundler drops each one that an application does not reach.
 */
import type { ExactValue } from "../../data/column-data.ts";
import type { Dtype } from "../../dtypes/dtype.ts";

export const EXTENSIONS = [
  "math",
  "aggregations",
  "windows",
  "strings",
  "time",
  "reshape",
  "nested",
] as const;

/** Optional groups of operations, declared and scored apart from levels. */
export type Extension = (typeof EXTENSIONS)[number];

/**
 * The dtypes that an operand may have. `"flat"` is any but a list or a struct, `"pointInTime"` a
 * date or a datetime, and `"same"` the dtype of the operand before it.
 */
export type PlainOperand =
  "same" | "flat" | "number" | "float" | "bool" | "string" | "pointInTime" | "datetime";
export type OperandKind = PlainOperand | "any" | "list" | "int32";

/** The dtypes of a call's operands. A rule reads only as many as its function has. */
export type Operands = readonly [Dtype, Dtype, Dtype, ...Dtype[]];

export interface IntegerOption {
  readonly kind: "integer";
  /** Without a bound, it goes as far as the safe integers do. */
  readonly least?: number;
  readonly most?: number;
  readonly nullable?: true;
  /** Tighter bounds, which follow from the options before it. */
  readonly narrowed?: (earlier: never) => readonly [least: number, most: number];
}

export interface ChoiceOption {
  readonly kind: "choice";
  readonly choices: readonly string[];
  /** Fewer choices, which follow from the dtype of the first operand. */
  readonly narrowed?: (operand: Dtype) => readonly string[];
}

export type Option =
  | IntegerOption
  | ChoiceOption
  /** A finite number from 0. */
  | { readonly kind: "number"; readonly most?: number }
  | { readonly kind: "boolean" }
  /** A name is any string, and a text has only whole characters. */
  | { readonly kind: "name" | "text" }
  /** Whether the option `pattern`, which comes before it, is a regular expression. */
  | { readonly kind: "regexFlag"; readonly mayMatchEmpty: boolean }
  /** Values of the first operand's dtype. */
  | { readonly kind: "values" };

interface Declared {
  /** In the order in which they are written. */
  readonly options?: Readonly<Record<string, Option>>;
  /** That of the public member whose job it does. It has none if such a member is in the core. */
  readonly extension?: Extension;
}

/** A function whose dtype follows from its operands and options. */
export interface Definition<Kind extends OperandKind = OperandKind> extends Declared {
  /** A lambda counts as the dtype of its body. */
  readonly operands: readonly Kind[];
  /** The operands from `from` on are lambdas, whose parameters' dtypes follow from those before. */
  readonly lambdas?: {
    readonly from: number;
    readonly parameters: (operands: Operands) => readonly Dtype[] | undefined;
  };
  /**
   * A dtype, that of the first operand, or a rule, which gives `undefined` to refuse the operands.
   * A function of many rows says `"same"` only if each result is one of its input's values.
   */
  readonly result:
    Extract<Dtype, string> | "same" | ((operands: Operands, options: never) => Dtype | undefined);
}

/** A function whose caller chooses the dtype, as for a cast. */
export interface OpenDefinition extends Declared {
  readonly operands: readonly OperandKind[] | "many";
  readonly lambdas?: undefined;
  readonly allows: (operands: Operands, result: Dtype) => boolean;
}

export type AnyDefinition = Definition | OpenDefinition;
export type Family = Readonly<Record<string, AnyDefinition>>;

type ValueOf<Of> = Of extends { readonly choices: readonly (infer Choice)[] }
  ? Choice
  : Of extends { readonly kind: "integer" | "number" }
    ? number | (Of extends { readonly nullable: true } ? null : never)
    : Of extends { readonly kind: "boolean" | "regexFlag" }
      ? boolean
      : Of extends { readonly kind: "values" }
        ? readonly ExactValue[]
        : string;

export type ValuesOf<Options> = { readonly [Name in keyof Options]: ValueOf<Options[Name]> };

/** For each function of a family, the options that a call of it carries. */
export type OptionsOf<Table> = {
  -readonly [Fn in keyof Table]: Table[Fn] extends { readonly options: infer Options }
    ? ValuesOf<Options>
    : Record<never, never>;
};

/** The dtype of a call whose operands are of the kinds that it declares. */
export function resultOf(
  { result }: Definition,
  operands: readonly Dtype[],
  options: object,
): Dtype | undefined {
  if (typeof result === "function") return result(operands as Operands, options as never);
  return result === "same" ? operands[0] : result;
}
