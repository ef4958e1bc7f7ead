/** Making fields, and keeping what is known of a column while its rows move. */
import { type Field, unpackColumn } from "./column-data.ts";

export type FieldType = Omit<Field, "name">;

const NOTES = ["native", "untyped", "categories", "cameAs"] as const;

/** A field that looks at its column when it is first asked for more than its name. */
class LazyField implements Field {
  /** `dtype` is an own property, so that a copy or a comparison of the field sees it. */
  static readonly #DTYPE: PropertyDescriptor = {
    enumerable: true,
    get(this: LazyField) {
      return this.#type().dtype;
    },
  };

  readonly name: string;
  declare readonly dtype: Field["dtype"];
  readonly #type: () => FieldType;

  constructor(name: string, type: () => FieldType) {
    this.name = name;
    this.#type = type;
    Object.freeze(Object.defineProperty(this, "dtype", LazyField.#DTYPE));
  }

  get native(): Field["native"] {
    return this.#type().native;
  }

  get untyped(): Field["untyped"] {
    return this.#type().untyped;
  }

  get categories(): Field["categories"] {
    return this.#type().categories;
  }

  get cameAs(): Field["cameAs"] {
    return this.#type().cameAs;
  }

  renamed(name: string): LazyField {
    return new LazyField(name, this.#type);
  }
}

/** A field whose type `find` works out, once, if the program ever needs it. It must not throw. */
export function lazyField(name: string, find: () => FieldType): Field {
  let found: FieldType | undefined;
  return new LazyField(name, () => (found ??= find()));
}

/** A frozen field with all that is known of `from`. Use this to copy one: a spread can lose some. */
export function fieldOf(name: string, from: FieldType, dtype = from.dtype): Field {
  const field = { name, dtype };
  for (const note of NOTES) if (from[note]) Object.assign(field, { [note]: from[note] });
  return Object.freeze(field);
}

/** As `fieldOf`, without looking at a column that nothing has looked at yet. */
export function namedField(name: string, field: Field): Field {
  return field instanceof LazyField ? field.renamed(name) : fieldOf(name, field);
}

function sameCategories({ categories: left }: Field, { categories: right }: Field): boolean {
  if (left === right) return true;
  if (left === undefined || left.length !== right?.length) return false;
  const others = unpackColumn(right);
  return unpackColumn(left).every((value, at) => Object.is(value, others[at]));
}

/** The field of these columns one after another: it keeps only what holds for them all. */
export function commonField(fields: readonly Field[]): Field {
  const first = fields[0]!;
  if (fields.every((field) => field === first)) return first;
  const { name, dtype, native, untyped, categories, cameAs } = first;
  const keepsCategories = fields.every((field) => sameCategories(first, field));
  const keepsType = fields.every(
    (field) => field.cameAs?.library === cameAs?.library && field.cameAs?.type === cameAs?.type,
  );
  const staysMixed = fields.every((field) => field.native?.mixed);
  return fieldOf(name, {
    dtype,
    native: native?.mixed && !staysMixed ? { ...native, mixed: false } : native,
    untyped: untyped && fields.every((field) => field.untyped),
    categories: keepsCategories ? categories : undefined,
    cameAs: keepsType ? cameAs : undefined,
  });
}
