import { createRequire } from "node:module";
import * as f from "@uwdata/flechette";
import * as current from "apache-arrow";
import { describe, expect, it } from "vitest";
import { fromIPC } from "../src/index.ts";
import { adoptIpc } from "../src/ipc-bytes.ts";
import { require } from "./keyed-tables.ts";

describe("IPC bytes", () => {
  const table = f.tableFromArrays({ a: Int32Array.of(1, 2) });

  it.each(["stream", "file"])("go back as the same kind of %s", async (format) => {
    const bytes = f.tableToIPC(table, { format });
    for (const given of [bytes, Buffer.from(bytes), bytes.slice().buffer]) {
      const { data, giveBack } = adoptIpc(given);
      const back = await giveBack(data);
      expect([back.constructor, new Uint8Array(back)[0]]).toEqual([given.constructor, bytes[0]]);
      expect([...current.tableFromIPC(new Uint8Array(back)).getChild("a")]).toEqual([1, 2]);
    }
  });

  it("that are big-endian are refused by their byte order", () => {
    const { Builder } = createRequire(require.resolve("apache-arrow"))("flatbuffers");
    const { Message } = require("apache-arrow/fb/message");
    const { Schema } = require("apache-arrow/fb/schema");
    const builder = new Builder();
    Schema.startSchema(builder);
    Schema.addEndianness(builder, f.Endianness.Big);
    builder.finish(
      Message.createMessage(builder, f.Version.V5, 1, Schema.endSchema(builder), 0n, 0),
    );
    const message = builder.asUint8Array();
    const bytes = Buffer.concat([
      new Uint8Array(Int32Array.of(-1, message.length).buffer),
      message,
      new Uint8Array(4),
    ]);
    expect(() => fromIPC(bytes)).toThrow(/big-endian.*byte order/);
  });
});
