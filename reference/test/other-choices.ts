/** Stands in for `src/choices.ts`, with small blocks and with the answers that a test dictates. */
export const chooser = { answer: (_question) => true };

const asking = (question) => () => chooser.answer(question);

export const BLOCK_ROWS = 8;
export const STRETCH_ROWS = 5;
export const prefersBlocks = asking("blocks");
export const prefersFusing = asking("fusing");
export const prefersNarrowing = asking("narrowing");
export const prefersDictionary = asking("dictionary");
export const prefersEncodingSource = asking("encoding");
export const prefersInheriting = asking("inheriting");
export const prefersSqueezing = asking("squeezing");
export const prefersSwapping = asking("swapping");
export const prefersSieving = asking("sieving");
export const prefersInsertion = asking("insertion");
export const prefersSplitting = asking("splitting");
export const prefersAddressing = (span) => chooser.answer("addressing") && span <= 2 ** 16;
export const prefersKeysAsIds = (least) => chooser.answer("ids") && least <= 2 ** 16;
export const grownCapacity = (capacity) => (chooser.answer("capacity") ? 4 : 2) * capacity;
export const digitBits = () => (chooser.answer("digits") ? 7 : 3);
export const topSampleSize = (limit, length) =>
  chooser.answer("sample") && limit <= length ? Math.min(limit + 2, length) : undefined;

/** The large tables would take long in blocks of 8 rows, and the rest of these run no kernel. */
export const SUITABLE_TESTS = "^(?!.*(scale|limits|wire|interchange)/)";
