/** The two codecs of Arrow IPC. Neither allocates more than its input could honestly expand to. */
import { Decompress } from "fzstd";

const LZ4_MAGIC = 0x184d2204;
const ZSTD_MAGIC = 0xfd2fb528;
/** The greatest ratio of output to input that each format can reach. */
const MAX_RATIOS = [255, 32_768];
/** The largest window that Zstandard's own decoder accepts by default. */
const MAX_WINDOW = 2 ** 27;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Decodes one LZ4 block onto `output` at `written`, and gives the new end. */
function lz4Block(block: Uint8Array, output: Uint8Array, written: number): number {
  const view = viewOf(block);
  let at = 0;
  const extended = (length: number): number => {
    for (let more = length === 15; more; more = block[at++] === 255) length += view.getUint8(at);
    return length;
  };
  while (at < block.length) {
    const token = block[at++]!;
    const literals = extended(token >> 4);
    if (at + literals > block.length)
      throw new RangeError("an LZ4 block ends in the middle of its literals");
    output.set(block.subarray(at, at + literals), written);
    at += literals;
    written += literals;
    if (at === block.length) break;
    const distance = view.getUint16(at, true);
    at += 2;
    const end = written + 4 + extended(token & 15);
    if (distance === 0 || distance > written || end > output.length)
      throw new RangeError("an LZ4 match lies outside the data");
    for (; written < end; written++) output[written] = output[written - distance]!;
  }
  return written;
}

function lz4(input: Uint8Array, output: Uint8Array): number {
  const view = viewOf(input);
  if (view.getUint32(0, true) !== LZ4_MAGIC) throw new RangeError("it is not an LZ4 frame");
  const flags = view.getUint8(4);
  const [hasBlockChecksums, hasContentSize, hasDictionary] = [flags & 16, flags & 8, flags & 1];
  if (hasDictionary) throw new RangeError("its LZ4 frame needs a dictionary");
  let at = hasContentSize ? 15 : 7;
  let written = 0;
  for (let header = view.getUint32(at, true); header !== 0; header = view.getUint32(at, true)) {
    const block = input.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    const isStored = header >>> 31 === 1;
    if (isStored) output.set(block, written);
    written = isStored ? written + block.length : lz4Block(block, output, written);
    at += 4 + (header & 0x7fffffff) + (hasBlockChecksums ? 4 : 0);
  }
  return written;
}

/** The memory that a Zstandard frame asks its decoder to set aside. */
function zstdWindow(input: Uint8Array): number {
  const view = viewOf(input);
  if (view.getUint32(0, true) !== ZSTD_MAGIC) throw new RangeError("it is not a Zstandard frame");
  const descriptor = view.getUint8(4);
  const isSingleSegment = (descriptor & 32) !== 0;
  if (!isSingleSegment)
    return 2 ** (10 + (view.getUint8(5) >> 3)) * (1 + (view.getUint8(5) & 7) / 8);
  const start = 5 + [0, 1, 2, 4][descriptor & 3]!;
  return input
    .subarray(start, start + 2 ** (descriptor >> 6))
    .reduceRight((size, byte) => size * 256 + byte, 0);
}

function zstd(input: Uint8Array, output: Uint8Array): number {
  if (zstdWindow(input) > Math.max(MAX_WINDOW, output.length))
    throw new RangeError("its Zstandard window is far larger than its data");
  let written = 0;
  new Decompress((part) => {
    output.set(part, written);
    written += part.length;
  }).push(input, true);
  return written;
}

/** One buffer of a compressed batch: its length, or -1 if it is stored as it is, and then its bytes. */
export function decompressBuffer(buffer: Uint8Array, codec: number): Uint8Array {
  if (buffer.length === 0) return buffer;
  const length = Number(viewOf(buffer).getBigInt64(0, true));
  const input = buffer.subarray(8);
  if (length === -1) return input;
  const ratio = MAX_RATIOS[codec];
  if (ratio === undefined) throw new RangeError(`it uses the unknown codec ${codec}`);
  if (length < 0 || length > ratio * input.length)
    throw new RangeError(
      `${input.length} compressed bytes cannot hold the ${length} that they claim`,
    );
  const output = new Uint8Array(length);
  const written = length === 0 ? 0 : (codec === 0 ? lz4 : zstd)(input, output);
  if (written !== length)
    throw new RangeError(`a compressed buffer holds ${written} bytes where it claims ${length}`);
  return output;
}
