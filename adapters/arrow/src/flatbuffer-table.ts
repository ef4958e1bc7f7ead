/** Reads the fields of one table, by their numbers, in FlatBuffers that `checkFlatbuffer` has passed. */
export class FlatTable {
  readonly #view: DataView;
  readonly #start: number;

  private constructor(view: DataView, pointer: number) {
    this.#view = view;
    this.#start = pointer + view.getUint32(pointer, true);
  }

  static rootOf(bytes: Uint8Array): FlatTable {
    return new FlatTable(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0);
  }

  /** Where the field lies, or 0 if it is left out. */
  #at(field: number): number {
    const layout = this.#start - this.#view.getInt32(this.#start, true);
    const entry = 4 + 2 * field;
    const isListed = entry < this.#view.getUint16(layout, true);
    const offset = isListed ? this.#view.getUint16(layout + entry, true) : 0;
    return offset && this.#start + offset;
  }

  uint8(field: number): number {
    return this.#at(field) && this.#view.getUint8(this.#at(field));
  }

  int16(field: number): number {
    return this.#at(field) && this.#view.getInt16(this.#at(field), true);
  }

  int64(field: number): number {
    return this.#at(field) && Number(this.#view.getBigInt64(this.#at(field), true));
  }

  table(field: number): FlatTable | undefined {
    return this.#at(field) === 0 ? undefined : new FlatTable(this.#view, this.#at(field));
  }

  /** Where the length of a vector lies, or 0 if it is left out. */
  vectorAt(field: number): number {
    return this.#at(field) && this.#at(field) + this.#view.getUint32(this.#at(field), true);
  }

  /** One 64-bit integer from each struct of a vector, `offset` bytes into it. */
  int64s(field: number, structSize: number, offset = 0): number[] {
    const at = this.vectorAt(field);
    return Array.from({ length: at && this.#view.getUint32(at, true) }, (_, index) =>
      Number(this.#view.getBigInt64(at + 4 + index * structSize + offset, true)),
    );
  }
}
