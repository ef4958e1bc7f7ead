import {
  type DatetimeDtype,
  formatDtype,
  isDatetime,
  isDuration,
  isNumeric,
  MILLISECONDS_PER_DAY,
  TICKS_PER_MILLISECOND,
} from "../dtypes/dtype.ts";
import { show } from "../basics/errors.ts";
import { type ColumnData, isValid, type TableData } from "./column-data.ts";
import { timeZoneRules } from "./time-zone.ts";
import { floorDivide } from "./to-values.ts";
import { isList, isStruct } from "../dtypes/nested.ts";

const ROWS_AT_EACH_END = 5;
const COLUMNS_AT_EACH_END = 5;
const MAX_CELL_WIDTH = 32;

/** The positions to show, with -1 where some are left out. */
function visible(count: number, atEachEnd: number): number[] {
  const range = (from: number, length: number): number[] =>
    Array.from({ length }, (_, at) => from + at);
  if (count <= 2 * atEachEnd) return range(0, count);
  return [...range(0, atEachEnd), -1, ...range(count - atEachEnd, atEachEnd)];
}

/** The wall clock in the dtype's zone, with as many decimals as it takes. */
function formatDatetime(ticks: bigint, { unit, timeZone }: DatetimeDtype): string {
  const scale = 1000n * TICKS_PER_MILLISECOND[unit];
  const seconds = floorDivide(ticks, scale);
  const instant = 1000 * Number(seconds);
  const wall = show(new Date(instant + timeZoneRules(timeZone).offsetAt(instant)));
  const decimals = `.${String(ticks - seconds * scale + scale).slice(1)}`.replace(/\.?0*$/, "");
  return wall.replace("T", " ").replace(".000Z", decimals);
}

function formatCell({ dtype, values, validity, children = [] }: ColumnData, row: number): string {
  if (!isValid(validity, row)) return "null";
  if (isStruct(dtype))
    return `{${dtype.fields.map(({ name }, at) => `${JSON.stringify(name).slice(1, -1)}: ${formatCell(children[at]!, row)}`).join(", ")}}`;
  if (isList(dtype)) {
    const [start, end] = [values[row], values[row + 1]] as [number, number];
    return `[${Array.from({ length: Math.min(end - start, MAX_CELL_WIDTH) }, (_, at) => formatCell(children[0]!, start + at)).join(", ")}]`;
  }
  const value = values[row];
  if (dtype === "bool") return String(value !== 0);
  if (dtype === "date")
    return show(new Date((value as number) * MILLISECONDS_PER_DAY)).replace(/T.*/, "");
  if (isDatetime(dtype)) return formatDatetime(value as bigint, dtype);
  if (isDuration(dtype)) return `${String(value)}${dtype.unit}`;
  return typeof value === "bigint" ? String(value) : show(value);
}

/** The ends of a table as aligned text, under its shape, names and dtypes. */
export function formatTable({ fields, columns, length }: TableData): string {
  const rows = visible(length, ROWS_AT_EACH_END);
  const blocks = visible(fields.length, COLUMNS_AT_EACH_END).map((at) => {
    const field = fields[at];
    if (field === undefined) return new Array<string>(rows.length + 3).fill("…");
    const cells = [
      JSON.stringify(field.name).slice(1, -1),
      formatDtype(field.dtype),
      ...rows.map((row) => (row < 0 ? "…" : formatCell(columns[at]!, row))),
    ].map((cell) =>
      [...cell].length > MAX_CELL_WIDTH
        ? `${[...cell].slice(0, MAX_CELL_WIDTH - 1).join("")}…`
        : cell,
    );
    const width = Math.max(...cells.map((cell) => cell.length));
    const padded = cells.map((cell) =>
      isNumeric(field.dtype) ? cell.padStart(width) : cell.padEnd(width),
    );
    return padded.toSpliced(2, 0, "─".repeat(width));
  });
  const lines = (blocks[0] ?? []).map((_, line) =>
    blocks
      .map((block) => block[line])
      .join("  ")
      .trimEnd(),
  );
  const count = (number: number, noun: string): string =>
    `${number} ${noun}${number === 1 ? "" : "s"}`;
  return [`${count(length, "row")} × ${count(fields.length, "column")}`, ...lines].join("\n");
}
