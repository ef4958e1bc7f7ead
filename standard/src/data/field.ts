/** Making fields, and keeping what is known of a column while its rows move. */
import { type ColumnData, type Field, packColumn, unpackColumn } from "./column-data.ts";

export type FieldType = Omit<Field, "name">;

/** The name of the type of an "unknown" column that holds the caller's own JS values. */
export const JS_VALUES = "object";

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

/** Whether asking for the field's dtype may read its column. */
export function isLazyField(field: Field): boolean {
  return field instanceof LazyField;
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

/** The categories of each part in turn, once each. A library may have to run a query for them. */
class JoinedCategories implements ColumnData {
  readonly dtype: Field["dtype"];
  readonly #parts: readonly ColumnData[];
  #data: ColumnData | undefined;

  constructor(dtype: Field["dtype"], parts: readonly ColumnData[]) {
    this.dtype = dtype;
    const all = parts.flatMap((part) => (part instanceof JoinedCategories ? part.#parts : part));
    this.#parts = [...new Set(all)];
  }

  get #joined(): ColumnData {
    return (this.#data ??= packColumn(this.dtype, [...new Set(this.#parts.flatMap(unpackColumn))]));
  }

  get length(): number {
    return this.#joined.length;
  }

  get values(): ColumnData["values"] {
    return this.#joined.values;
  }

  get validity(): Uint8Array | null {
    return this.#joined.validity;
  }

  get children(): ColumnData["children"] {
    return this.#joined.children;
  }
}

/** The field of these columns one after another: it keeps only what holds for them all. */
export function commonField(fields: readonly Field[]): Field {
  const first = fields[0]!;
  if (fields.every((field) => field === first)) return first;
  const { name, dtype, native, untyped, cameAs } = first;
  const categories = fields.flatMap((field) => field.categories ?? []);
  const keepsType = fields.every(
    (field) => field.cameAs?.library === cameAs?.library && field.cameAs?.type === cameAs?.type,
  );
  const staysMixed = fields.every((field) => field.native?.mixed);
  return fieldOf(name, {
    dtype,
    native: native?.mixed && !staysMixed ? { ...native, mixed: false } : native,
    untyped: untyped && fields.every((field) => field.untyped),
    categories:
      categories.length === fields.length ? new JoinedCategories(dtype, categories) : undefined,
    cameAs: keepsType ? cameAs : undefined,
  });
}
