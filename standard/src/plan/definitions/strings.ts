import type { Family } from "./definition.ts";

/** How far from either end of a string a slice may start, and the last place where it may stop. */
export const MAX_SLICE_OFFSET = 0x4000_0000;
const MAX_SLICE_STOP = 0x7fff_ffff;

const TEXT = { kind: "text" } as const;
const OF_STRING = { operands: ["string"], result: "string", extension: "strings" } as const;

export const STRINGS = {
  strLength: { operands: ["string"], result: "int32", extension: "strings" },
  trim: OF_STRING,
  toLowerCase: OF_STRING,
  toUpperCase: OF_STRING,
  strConcat: { operands: ["string", "string"], result: "string", extension: "strings" },
  contains: {
    operands: ["string"],
    options: { pattern: TEXT, regex: { kind: "regexFlag", mayMatchEmpty: true } },
    result: "bool",
    extension: "strings",
  },
  startsWith: {
    operands: ["string"],
    options: { prefix: TEXT },
    result: "bool",
    extension: "strings",
  },
  endsWith: {
    operands: ["string"],
    options: { suffix: TEXT },
    result: "bool",
    extension: "strings",
  },
  /** Bounds as in `String.prototype.slice`; a null `stop` is the end. */
  strSlice: {
    operands: ["string"],
    options: {
      start: { kind: "integer", least: -MAX_SLICE_OFFSET, most: MAX_SLICE_OFFSET },
      stop: {
        kind: "integer",
        least: -MAX_SLICE_OFFSET,
        most: MAX_SLICE_STOP,
        nullable: true,
        narrowed: ({ start }: { start: number }) => [start, start < 0 ? -1 : MAX_SLICE_STOP],
      },
    },
    result: "string",
    extension: "strings",
  },
  /** `replacement` is plain text. The pattern never matches the empty string. */
  replace: {
    operands: ["string"],
    options: {
      pattern: TEXT,
      regex: { kind: "regexFlag", mayMatchEmpty: false },
      replacement: TEXT,
      all: { kind: "boolean" },
    },
    result: "string",
    extension: "strings",
  },
} as const satisfies Family;
