/** The tables that belong to no library, as frames of the reference. */
import { reference } from "@isoframe/reference";
import type { PlainColumns, PlainRows } from "@isoframe/reference/data/plain-tables";
import type { DataFrame } from "@isoframe/standard";
import { factoryOf } from "@isoframe/standard/api/classes/frame-factory";
import { runtimeOf } from "@isoframe/standard/api/recipes/internal";
import type { NativeOptions } from "@isoframe/standard/api/classes/backend";
import type { GiveBack } from "@isoframe/standard/contract/contract";
import { readNativeOptions, withNativeOptions } from "@isoframe/standard/backend/native-options";
import type { TableData } from "@isoframe/standard/data/column-data";
import type { LibraryKind, TableKind } from "./recognise.ts";

function collected(data: TableData, giveBack: GiveBack): DataFrame {
  return factoryOf(runtimeOf(reference)!).eager({ fields: data.fields, data, giveBack });
}

/** A collected frame is itself a producer. */
const asProducer: GiveBack = (data) => collected(data, asProducer);

export async function plainFrame(
  kind: Exclude<TableKind, LibraryKind>,
  value: unknown,
  options: NativeOptions | undefined,
): Promise<DataFrame> {
  if (kind === "plain") return reference.fromNative(value as PlainRows | PlainColumns, options);
  const settings = readNativeOptions(options);
  if (kind === "columns") {
    const frame = reference.fromColumns(value as Map<string, []>, { schema: options?.schema });
    return withNativeOptions(frame, { ...settings, declared: [] });
  }
  if (kind === "producer") {
    const { tableFromAny } = await import("@isoframe/standard/backend/any-table");
    return withNativeOptions(collected(await tableFromAny(value, true), asProducer), settings);
  }
  const { adoptIpc } = await import("@isoframe/arrow/ipc-bytes");
  const { data, giveBack } = adoptIpc(value as Uint8Array | ArrayBuffer);
  return withNativeOptions(collected(data, giveBack), settings);
}
