import type { EagerFrame, InterchangeOptions } from "@isoframe/standard";
import { checkChoice, checkOptions } from "@isoframe/standard/basics/arguments";
import { dataOf } from "@isoframe/standard/api/classes/eager-frame";
import { factoryOf } from "@isoframe/standard/api/classes/frame-factory";
import { relationOf, runtimeOf } from "@isoframe/standard/api/recipes/internal";
import { allowsCopy } from "@isoframe/standard/api/options/method-options";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { provideArrow } from "@isoframe/standard/interchange/tables/arrow-js-copy";
import { bytesOf } from "@isoframe/standard/interchange/chunks/chunk";
import * as library from "apache-arrow";
import { backend } from "./backend.ts";
import { tableFromIpc } from "./read-ipc.ts";
import { SUPPORTED } from "./supported.ts";
import { arrowVersion } from "./version.ts";
import { tableToIpc } from "./write-ipc.ts";

const libraryVersion = arrowVersion(library);
requireVersion(libraryVersion, SUPPORTED);
provideArrow(library);

/**
 * Takes and gives the tables of Arrow JS and Flechette, sharing their memory. Neither has operations
 * of its own, so the reference engine computes, and every step is reported as emulated.
 */
export const arrow: typeof backend = Object.assign(backend, { libraryVersion });

/** A frame of the `arrow` backend from IPC bytes: a file or a stream, compressed or not. */
export function fromIPC(
  bytes: ArrayBufferView | ArrayBuffer,
  options?: InterchangeOptions,
): EagerFrame {
  checkArguments("fromIPC(bytes, options?)", arguments);
  if (!ArrayBuffer.isView(bytes) && !(bytes instanceof ArrayBuffer))
    throw new ValueError(`fromIPC needs bytes, not ${show(bytes)}.`);
  const data = tableFromIpc(
    ArrayBuffer.isView(bytes) ? bytesOf(bytes) : new Uint8Array(bytes),
    allowsCopy("fromIPC", options),
  );
  return factoryOf(runtimeOf(arrow)!).eager({ fields: data.fields, data });
}

/** A collected frame of any backend as IPC bytes: a stream, unless `format` says "file". */
export function toIPC(
  frame: Pick<EagerFrame, "shape">,
  options?: { readonly format?: "stream" | "file" },
): Uint8Array {
  checkArguments("toIPC(frame, options?)", arguments);
  const { format = "stream" } = checkOptions("toIPC", options, ["format"]);
  if (relationOf(frame)?.length === undefined)
    throw new ValueError("toIPC needs a collected frame.", "Pass await frame.collect().");
  return tableToIpc(dataOf(frame), checkChoice("format", format, ["stream", "file"]));
}
