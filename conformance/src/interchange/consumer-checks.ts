/** What `backend.from` must do with producers of every layout, sound or not. */
import type { Backend, InterchangeColumn } from "@isoframe/standard";
import fc from "fast-check";
import type { Table } from "../case/case.ts";
import { print } from "../case/print.ts";
import { tableOf } from "../case/run.ts";
import { producerOf, type ProducerLayout } from "./producer-of.ts";
import type { Check, Sample } from "./property.ts";
import { openProducer } from "./read-producer.ts";
import { anyTable, edgeTables } from "./samples.ts";
import { PROTOCOL } from "./wire-types.ts";

export const anyLayout: fc.Arbitrary<ProducerLayout> = fc.record(
  {
    nulls: fc.constantFrom("none", "nan", "sentinel", "bit", "byte"),
    missing: fc.constantFrom(0, 1),
    offset: fc.nat(19),
    misalignment: fc.nat(7),
    boolBits: fc.constantFrom(1, 8),
    offsetBits: fc.constantFrom(32, 64),
    codes: fc.constantFrom("int8", "int16", "int32", "int64", "uint8", "uint32"),
    cuts: fc.oneof(fc.array(fc.nat(12), { maxLength: 4 }), fc.constant("none" as const)),
  },
  { requiredKeys: [], noNullPrototype: true },
);

/** For each aspect: its clause, and the layouts that it is about. */
export const LAYOUT_ASPECTS: Readonly<Record<string, readonly [string, ...ProducerLayout[]]>> = {
  "non-nullable": ["interchange.nulls", { nulls: "none" }],
  "nan-as-null": ["interchange.nulls", { nulls: "nan" }],
  sentinel: ["interchange.nulls", { nulls: "sentinel" }],
  "bit-mask": ["interchange.nulls", { nulls: "bit", missing: 0 }, { nulls: "bit", missing: 1 }],
  "byte-mask": ["interchange.nulls", { nulls: "byte", missing: 0 }, { nulls: "byte", missing: 1 }],
  offset: [
    "interchange.layout",
    { offset: 3, boolBits: 1 },
    { offset: 11, nulls: "byte" },
    { offset: 8 },
  ],
  widths: ["interchange.layout", { boolBits: 1, offsetBits: 64 }],
  unaligned: ["interchange.layout", { misalignment: 1 }, { misalignment: 4, offsetBits: 64 }],
  categorical: [
    "interchange.categorical",
    { codes: "int8", nulls: "sentinel" },
    { codes: "uint32", cuts: [2] },
  ],
  chunks: ["interchange.chunks", { cuts: [0, 1, 1, 3, 9] }, { cuts: "none" }],
  "any-layout": ["interchange.layout"],
};

function printProducer({ table, layout }: Sample): string {
  return `const { producerOf } = await import("isoframe/conformance");\nconst producer = producerOf(${print(table)}, ${print(layout ?? {})});`;
}

/** What was imported goes through the backend's own library before it is read. */
export async function imported(backend: Backend, source: object): Promise<Table> {
  return tableOf((await (await backend.from(source)).collect()).lazy());
}

export function layoutCheck(backend: Backend, layouts: readonly ProducerLayout[]): Check {
  return {
    fixed: layouts.flatMap((layout) => edgeTables.map((table) => ({ table, layout }))),
    generated: fc.record({
      table: anyTable,
      layout: layouts.length > 0 ? fc.constantFrom(...layouts) : anyLayout,
    }),
    code: (sample) =>
      `${printProducer(sample)}\nawait (await backend.from(producer)).lazy().collect();`,
    expected: ({ table }) => table,
    received: ({ table, layout }) => imported(backend, producerOf(table, layout)),
  };
}

const PRICES: Table = [{ name: "price", dtype: "int32", values: [1, null, 3] }];
const LABELS: Table = [{ name: "price", dtype: "string", values: ["a", "é", "c"] }];

type Buffers = ReturnType<InterchangeColumn["getBuffers"]>;

interface Damage {
  readonly sample: Sample;
  readonly error: string;
  /** The same change as `apply` makes, as a statement. */
  readonly code: string;
  apply(buffers: Buffers, column: InterchangeColumn): unknown;
}

export const DAMAGES: Readonly<Record<string, Damage>> = {
  "short-data": {
    sample: { table: PRICES },
    error: "ValueError",
    code: "buffers.data[0].bufsize = 11;",
    apply: ({ data }) => Object.assign(data[0], { bufsize: 11 }),
  },
  "short-validity": {
    sample: { table: PRICES },
    error: "ValueError",
    code: "buffers.validity[0].bufsize = 0;",
    apply: ({ validity }) => Object.assign(validity![0], { bufsize: 0 }),
  },
  "decreasing-offsets": {
    sample: { table: LABELS },
    error: "ValueError",
    code: "buffers.offsets[0].bytes[8] = 0;",
    apply: ({ offsets }) => (offsets![0].bytes[8] = 0),
  },
  "invalid-utf8": {
    sample: { table: LABELS },
    error: "ValueError",
    code: "buffers.data[0].bytes[2] = 255;",
    apply: ({ data }) => (data[0].bytes[2] = 255),
  },
  "code-out-of-range": {
    sample: { table: LABELS, layout: { codes: "int8" } },
    error: "ValueError",
    code: "buffers.data[0].bytes[1] = 3;",
    apply: ({ data }) => (data[0].bytes[1] = 3),
  },
  "huge-length": {
    sample: { table: PRICES },
    error: "ValueError",
    code: "column.size = () => 2 ** 40;",
    apply: (_, column) => Object.assign(column, { size: () => 2 ** 40 }),
  },
  "other-device": {
    sample: { table: PRICES },
    error: "UnsupportedError",
    code: 'buffers.data[0].device = "cuda";',
    apply: ({ data }) => Object.assign(data[0], { device: "cuda" }),
  },
};

const OPEN_CODE = `const column = producer[Symbol.for("dataframe.interchange")]().getColumn(0);\nconst buffers = column.getBuffers();`;

export function damageCheck(backend: Backend, damage: Damage): Check {
  return {
    fixed: [damage.sample],
    code: (sample) =>
      [printProducer(sample), OPEN_CODE, damage.code, "await backend.from(producer);"].join("\n"),
    expected: () => `${damage.error} that names the column`,
    async received({ table, layout }) {
      const frame = openProducer(producerOf(table, layout));
      damage.apply(frame.getColumn(0).getBuffers(), frame.getColumn(0));
      return imported(backend, { [PROTOCOL]: () => frame }).catch(({ name, message }: Error) =>
        message.includes("price") ? `${name} that names the column` : `${name}: ${message}`,
      );
    },
  };
}

/** Either outcome is allowed, so long as values are never copied behind the caller's back. */
export function sharingCheck(backend: Backend): Check {
  const memoryOf = (producer: unknown): ArrayBufferLike =>
    openProducer(producer).getColumn(0).getBuffers().data[0].bytes.buffer;
  return {
    fixed: [{}, { misalignment: 1 }, { offset: 3 }, { nulls: "sentinel" } as const].map(
      (layout) => ({ table: PRICES, layout }),
    ),
    code: (sample) =>
      `${printProducer(sample)}\nawait backend.from(producer, { allowCopy: false }).catch(String);`,
    expected: () => "shared memory, or an UnsupportedError",
    async received({ table, layout }) {
      const producer = producerOf(table, layout);
      const isHonest = await backend.from(producer, { allowCopy: false }).then(
        async (frame) => memoryOf(await frame.collect()) === memoryOf(producer),
        (error: Error) => error.name === "UnsupportedError",
      );
      return isHonest ? "shared memory, or an UnsupportedError" : "a copy, or another error";
    },
  };
}
