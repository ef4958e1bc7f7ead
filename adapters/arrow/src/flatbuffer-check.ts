/**
 * Checks the FlatBuffers metadata of an IPC message before it is decoded. Flechette trusts
 * every count in it, so one wrong byte can otherwise mean billions of allocations.
 */

/** For each field of a table that points elsewhere, by its number: what it points to. */
type Shape = Readonly<Record<number, Target>>;
type Target =
  | { readonly elementSize: number }
  | { readonly table: () => Shape }
  | { readonly tables: () => Shape }
  | { readonly union: Readonly<Record<number, Shape>> };

const TEXT: Target = { elementSize: 1 };
const KEY_VALUES: Target = { tables: () => ({ 0: TEXT, 1: TEXT }) };
const FIELDS: Target = { tables: () => FIELD };
const TYPES = { 10: { 1: TEXT }, 14: { 1: { elementSize: 4 } } };
const FIELD: Shape = {
  0: TEXT,
  3: { union: TYPES },
  4: { table: () => ({ 1: { table: () => ({}) } }) },
  5: FIELDS,
  6: KEY_VALUES,
};
const SCHEMA: Shape = { 1: FIELDS, 2: KEY_VALUES, 3: { elementSize: 8 } };
const BATCH: Shape = {
  1: { elementSize: 16 },
  2: { elementSize: 16 },
  3: { table: () => ({}) },
  4: { elementSize: 8 },
};

export const MESSAGE: Shape = {
  2: { union: { 1: SCHEMA, 2: { 1: { table: () => BATCH } }, 3: BATCH } },
  4: KEY_VALUES,
};
export const FOOTER: Shape = {
  1: { table: () => SCHEMA },
  2: { elementSize: 24 },
  3: { elementSize: 24 },
  4: KEY_VALUES,
};

const MAX_DEPTH = 64;
/** Writers may share strings between fields, so a little more than the bytes can be visited. */
const VISITS_PER_BYTE = 16;

/** Throws `RangeError` if anything points outside the bytes, or the whole is out of all proportion. */
export function checkFlatbuffer(bytes: Uint8Array, root: Shape): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const follow = (at: number): number => at + view.getUint32(at, true);
  let budget = VISITS_PER_BYTE * bytes.length;

  const vectorLength = (at: number, elementSize: number): number => {
    const length = view.getUint32(at, true);
    if (at + 4 + length * elementSize > bytes.length)
      throw new RangeError(`a list of ${length} entries runs past its end`);
    budget -= length * elementSize;
    return length;
  };

  const checkTable = (table: number, shape: Shape, depth: number): void => {
    if (depth > MAX_DEPTH || budget < 0)
      throw new RangeError("it nests too deeply, or repeats itself");
    const layout = table - view.getInt32(table, true);
    const fieldAt = (field: number): number =>
      4 + 2 * field < view.getUint16(layout, true)
        ? view.getUint16(layout + 4 + 2 * field, true)
        : 0;
    view.getUint8(table + view.getUint16(layout + 2, true) - 1);
    for (const [key, target] of Object.entries(shape)) {
      const field = Number(key);
      if (fieldAt(field) === 0) continue;
      const at = follow(table + fieldAt(field));
      if ("elementSize" in target) vectorLength(at, target.elementSize);
      else if ("table" in target) checkTable(at, target.table(), depth + 1);
      else if ("union" in target)
        checkTable(at, target.union[view.getUint8(table + fieldAt(field - 1))] ?? {}, depth + 1);
      else
        for (let index = vectorLength(at, 4); index > 0; index--)
          checkTable(follow(at + 4 * index), target.tables(), depth + 1);
    }
  };
  checkTable(follow(0), root, 0);
}
