/** What the compiler knows about lists and structs. */
import type { AnyList, AnyStruct, Dtype, ListDtype, StructDtype } from "../../dtypes/dtype.ts";
import type { Schema } from "./types.ts";

/** The dtype of a list's elements. Anything that is not known to be a list may still be one. */
export type ElementOf<D extends Dtype> = [D] extends [AnyList] ? D["inner"] : Dtype;

/** What lies within all the lists of a dtype, which is what an elementwise operation sees. */
export type Leaf<D extends Dtype> = Dtype extends D
  ? Dtype
  : D extends AnyList
    ? Leaf<D["inner"]>
    : D;

/** `Result` within as many lists as any of `Operands` has. */
export type Within<Operands extends Dtype, Result extends Dtype> = Dtype extends Operands
  ? Result
  : [Extract<Operands, AnyList>] extends [never]
    ? Result
    : ListDtype<Within<Extract<Operands, AnyList>["inner"], Result>>;

/** The stored and the computed fields of the structs within a dtype. */
export type FieldsOf<D extends Dtype> =
  Dtype extends Leaf<D>
    ? Schema
    : Leaf<D> extends StructDtype<infer Stored, infer Computed>
      ? Stored & Computed
      : Record<never, never>;

export type WithComputed<D extends Dtype, Added extends Schema> = Dtype extends D
  ? Dtype
  : D extends AnyList
    ? ListDtype<WithComputed<D["inner"], Added>>
    : D extends AnyStruct & StructDtype<infer Stored, infer Computed>
      ? StructDtype<Stored, Computed & Added>
      : D;

export type Repeated<Item, Count extends number, Items extends Item[] = []> = number extends Count
  ? Item[]
  : Items["length"] extends Count | 16
    ? Items
    : Repeated<Item, Count, [...Items, Item]>;
