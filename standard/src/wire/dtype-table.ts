/** Dtypes on the wire: a plain one by its name, and any other once, in a table. */
import { datetime, type Dtype, duration, formatDtype } from "../dtypes/dtype.ts";
import { parseDtype } from "../dtypes/parse.ts";
import { LimitError } from "../basics/errors.ts";
import { innerDtypes, isNested, isStruct, listDtype, structDtype } from "../dtypes/nested.ts";
import { type Budget, MAX_TIME_ZONES } from "./budget.ts";
import type { DtypeReference, EntryTable, JsonObject } from "./document.ts";
import {
  readArray,
  readChoice,
  readObject,
  readReference,
  readString,
  readTable,
} from "./shapes.ts";

export function dtypeWriter(table: EntryTable): (dtype: Dtype) => DtypeReference {
  const written = new Map<Dtype, number>();
  const entryFor = (dtype: Exclude<Dtype, string>): JsonObject => {
    switch (dtype.kind) {
      case "datetime":
        return { kind: "datetime", unit: dtype.unit, timeZone: dtype.timeZone ?? null };
      case "duration":
        return { kind: "duration", unit: dtype.unit };
      case "list":
        return { kind: "list", inner: write(dtype.inner) };
      case "struct": {
        const fields = dtype.fields.map(({ name, dtype }) => ({ name, dtype: write(dtype) }));
        return { kind: "struct", fields };
      }
    }
  };
  const write = (dtype: Dtype): DtypeReference => {
    if (typeof dtype === "string") return dtype;
    if (!written.has(dtype)) written.set(dtype, table.indexOf(entryFor(dtype)));
    return written.get(dtype)!;
  };
  return write;
}

/** A dtype in a message, cut short if it is long. */
export function showDtype(dtype: Dtype): string {
  const text = formatDtype(dtype);
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

/** Roughly the length of a dtype's name. */
const PART_SIZE = 8;

export class DtypeReader {
  readonly #budget: Budget;
  readonly #sizes = new Map<Dtype, number>();
  readonly #timeZones = new Set<string>();
  readonly #table: readonly Dtype[];

  constructor(table: unknown, budget: Budget) {
    this.#budget = budget;
    this.#table = readTable<Dtype>("dtypes", table, (entry, earlier) =>
      this.payFor(this.#readEntry(entry, earlier)),
    );
  }

  read(reference: unknown, table = this.#table): Dtype {
    if (typeof reference === "string") return parseDtype(reference);
    return readReference("a dtype", reference, table);
  }

  /** Each use costs the dtype's whole size, since an engine may spell it out there. */
  payFor(dtype: Dtype): Dtype {
    this.#budget.spend("dtypes", this.#sizeOf(dtype));
    return dtype;
  }

  #sizeOf(dtype: Dtype): number {
    if (!isNested(dtype)) return PART_SIZE;
    let size = this.#sizes.get(dtype);
    if (size === undefined) {
      size = innerDtypes(dtype).reduce((sum, inner) => sum + this.#sizeOf(inner), PART_SIZE);
      if (isStruct(dtype)) for (const { name } of dtype.fields) size += name.length;
      this.#sizes.set(dtype, size);
    }
    return size;
  }

  #readEntry(entry: Record<string, unknown>, earlier: readonly Dtype[]): Dtype {
    const kind = readChoice("kind", entry.kind, ["datetime", "duration", "list", "struct"]);
    const members = (...names: string[]): unknown => readObject(kind, entry, ["kind", ...names]);
    if (kind === "list") {
      members("inner");
      return listDtype(this.read(entry.inner, earlier));
    }
    if (kind === "struct") {
      members("fields");
      return structDtype(
        readArray("fields", entry.fields, 1).map((field) => {
          const { name, dtype } = readObject("a field", field, ["name", "dtype"]);
          return { name: readString("a field's name", name), dtype: this.read(dtype, earlier) };
        }),
      );
    }
    const unit = readChoice("unit", entry.unit, ["ms", "us", "ns"]);
    if (kind === "duration") {
      members("unit");
      return duration(unit);
    }
    members("unit", "timeZone");
    if (entry.timeZone === null) return datetime(unit);
    // Looking a zone up is slow, and one name has a great many spellings.
    const timeZone = readString("timeZone", entry.timeZone);
    if (this.#timeZones.add(timeZone).size > MAX_TIME_ZONES)
      throw new LimitError(`a plan may name at most ${MAX_TIME_ZONES} time zones.`);
    return datetime(unit, timeZone);
  }
}
