/** Tells bytes that never were Arrow IPC from those that are damaged. */
/* eslint-disable no-control-regex -- The patterns are for bytes. */
import { ValueError } from "@isoframe/standard/basics/errors";

const UNPACK = "Unpack them first.";
const PARSE_CSV = "Parse the text first, as with Arquero's fromCSV, and pass the table.";

/** Each pattern is for the first bytes, taken one character a byte. */
const FORMATS: readonly (readonly [start: RegExp, name: string, advice: string])[] = [
  [
    /^PAR[1E]/,
    "a Parquet file",
    "Read it with a library that reads Parquet, such as DuckDB or Polars, and pass the table.",
  ],
  [
    /^FEA1/,
    "a file of Feather version 1",
    "Write it again as Feather version 2, which is Arrow IPC.",
  ],
  [/^\x1f\x8b/, "gzip data", UNPACK],
  [/^\x28\xb5\x2f\xfd/, "Zstandard data", UNPACK],
  [
    /^PK(?:\x03\x04|\x05\x06)/,
    "a zip archive, such as an Excel workbook",
    "Unpack it, or read it with a library for its format.",
  ],
  [
    /^(?:\xef\xbb\xbf)?\s*(?:\{\s*["}]|\[\s*[[\]{"\d-])/,
    "JSON",
    "Parse the text first, and pass the rows or columns.",
  ],
  [
    /^(?:\xef\xbb\xbf)?\s*<[!?a-z]/i,
    "HTML or XML",
    "If they were fetched, check the address and the status of the response.",
  ],
  [/^[^\0-\x08\x0e-\x1f\n]*[,;\t][^\0-\x08\x0e-\x1f]*$/, "CSV or other delimited text", PARSE_CSV],
  [/^[^\0-\x08\x0e-\x1f]+$|^\xff\xfe|^\xfe\xff/, "text", PARSE_CSV],
];

function startsAsIpc(start: string): boolean {
  if (["ARROW1", "\xff\xff\xff\xff"].some((mark) => mark.startsWith(start.slice(0, mark.length))))
    return true;
  // Before Arrow 0.15 a stream began with the length of its schema, which ends at a multiple of 8.
  return start.charCodeAt(0) % 8 === 4 && start[3] === "\0" && !start.startsWith("\x04\0\0");
}

/** The error for bytes that could not be read, if they do not even begin as Arrow IPC does. */
export function refuseOtherFormat(bytes: Uint8Array): ValueError | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 256));
  if (startsAsIpc(start)) return undefined;
  const [, name, advice] = FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  const found = name
    ? `but look like ${name}`
    : "since they begin as neither its files nor its streams do";
  return new ValueError(
    `these bytes cannot be read as Arrow IPC: they are not Arrow IPC, ${found}.`,
    advice,
  );
}
