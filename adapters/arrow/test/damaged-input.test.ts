import { readFileSync } from "node:fs";
import { join } from "node:path";
import { producerOf } from "@isoframe/conformance/interchange/producer-of";
import { readFrame } from "@isoframe/conformance/interchange/read-producer";
import { edgeTables } from "@isoframe/conformance/interchange/samples";
import { reference } from "@isoframe/reference";
import { INTERCHANGE } from "@isoframe/standard";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromIPC, toIPC } from "../src/index.ts";

const SEEDED = { seed: 42, numRuns: 600 };
const CLEAR_ERRORS = [
  "ValueError",
  "DTypeError",
  "DuplicateColumnError",
  "UnsupportedError",
  "LimitError",
];
const [table] = edgeTables;
const categorical = await reference.from(
  producerOf(table.slice(11, 13), { codes: "int8", cuts: [4] }),
);
const plain = await reference.from(producerOf(table, { cuts: [4] }));

/** The columns, or the error if it is one of ours. Neither may come with a large allocation. */
async function outcome(read) {
  const before = process.memoryUsage().arrayBuffers;
  let result;
  try {
    result = { columns: (await read()).toColumns({ exact: true }) };
  } catch (error) {
    expect(CLEAR_ERRORS, error.stack).toContain(error.name);
    result = { error };
  }
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(200e6);
  return result;
}

function survivesDamage(bytes) {
  const rows = fromIPC(bytes).shape[0];
  const word = fc.constantFrom(
    [0],
    [1],
    [0x80],
    [0xff],
    [0xff, 0xff, 0xff, 0x7f],
    [0xff, 0xff, 0xff, 0xff],
    [0, 0, 0, 0x40],
  );
  return fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 4), word, async (at, replacement) => {
      const damaged = Uint8Array.from(bytes);
      damaged.set(replacement, at);
      // The format has no checksum, so a changed value can pass. Rows can never be invented.
      const { columns = {} } = await outcome(() => fromIPC(damaged));
      for (const values of Object.values(columns)) expect(values.length).toBeLessThanOrEqual(rows);
    }),
    SEEDED,
  );
}

describe.each([
  ["a stream", toIPC(plain)],
  ["a file", toIPC(plain, { format: "file" })],
  ["a stream with dictionaries", toIPC(categorical)],
])("%s", (_, bytes) => {
  it("is refused when it is cut short anywhere", async () => {
    for (let length = 0; length < bytes.length; length += length % 8 === 0 ? 7 : 1) {
      expect(() => fromIPC(bytes.subarray(0, length)), `at ${length}`).toThrow(
        /cannot be read as Arrow IPC: it is cut short/,
      );
    }
  });

  it("gives a clear error or a sound frame when any bytes are changed", () =>
    survivesDamage(bytes));
});

describe.skipIf(process.env.ISOFRAME_DATA === undefined)("Arrow's own files", () => {
  it.each(["lz4", "zstd", "binary_view", "union", "map", "decimal", "recursive_nested"])(
    "%s gives a clear error or a sound frame when any bytes are changed",
    (name) =>
      survivesDamage(
        readFileSync(join(process.env.ISOFRAME_DATA, "arrow", `generated_${name}.stream`)),
      ),
  );
});

it("refuses bytes that are not Arrow at all", () => {
  expect(() => fromIPC(new TextEncoder().encode("a,b\n1,2\n"))).toThrow(
    /cannot be read as Arrow IPC/,
  );
});

it("reads a damaged producer exactly as an independent reader does, or refuses it by name", async () => {
  const layout = fc.record({
    offset: fc.nat(9),
    nulls: fc.constantFrom("bit", "byte"),
    offsetBits: fc.constantFrom(32, 64),
    codes: fc.constantFrom(undefined, "int8"),
  });
  const damage = fc.record({
    role: fc.constantFrom("data", "validity", "offsets"),
    how: fc.constantFrom("byte", "shorten", "size", "offset"),
    at: fc.nat(200),
    value: fc.nat(255),
  });
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(table[0], table[4], table[12], table[12]),
      layout,
      damage,
      async (input, chosen, { role, how, at, value }) => {
        const frame = producerOf([{ ...input, name: "victim" }], chosen)[INTERCHANGE]();
        const column = frame.getColumn(0);
        const [buffer] = column.getBuffers()[role] ?? column.getBuffers().data;
        if (how === "byte") buffer.bytes[at % buffer.bufsize] = value;
        if (how === "shorten") buffer.bufsize = at % buffer.bufsize;
        if (how === "size") column.size = () => 11 + 2 ** (at % 50);
        if (how === "offset") column.offset += at - 20;
        const { columns, error } = await outcome(() =>
          reference.from({ [INTERCHANGE]: () => frame }),
        );
        if (error !== undefined)
          expect([++refused, error.message]).toEqual([
            refused,
            expect.stringContaining('"victim"'),
          ]);
        else if (how !== "byte" || role !== "validity" || chosen.nulls === "bit")
          expect(columns.victim).toEqual(readFrame(frame)[0].values);
      },
    ),
    SEEDED,
  );
  expect(refused).toBeGreaterThan(SEEDED.numRuns / 2);
});
