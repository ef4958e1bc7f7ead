/**
 * A batch is laid out as its own type says, whatever its schema says. Arrow JS's `setChild` leaves the
 * old type in the field, and its `concat`, like a `Column` of Flechette, takes batches of any types.
 */
import { checkArrowData } from "./check.ts";
import { type TypedBatch, withCommonType } from "./common-type.ts";
import { withNullsPadded } from "./padding.ts";
import type { ArrowBatches, ArrowBuffers, ArrowColumn, ArrowField, ArrowType } from "./shapes.ts";
import { parametersOf, plainField, signatureOf, valuesField } from "./types.ts";

/** What a type says of a batch, apart from the types of the batches within that. */
function outlineOf(type: ArrowType): string {
  const inner = type.indices ? parametersOf(type.indices) : type.children?.map(({ name }) => name);
  return JSON.stringify([parametersOf(type), inner ?? [], Array.from(type.typeIds ?? [])]);
}

function areOfType(type: ArrowType, batches: readonly ArrowBuffers[]): boolean {
  const outline = outlineOf(type);
  const ownTypes = new Set(batches.map((batch) => batch.type ?? type));
  if ([...ownTypes].some((own) => outlineOf(own) !== outline)) return false;
  if (type.dictionary !== undefined) {
    const dictionaries = new Set(batches.flatMap((batch) => batch.dictionary ?? []));
    return [...dictionaries].every(({ data }) => areOfType(type.dictionary!, data));
  }
  return (type.children ?? []).every((child, at) =>
    areOfType(
      child.type,
      batches.flatMap((batch) => batch.children?.[at] ?? []),
    ),
  );
}

/** Batches that share a dictionary go on sharing it. */
type Dictionaries = Map<ArrowBatches, ArrowColumn>;

function withOwnType(stated: ArrowField, data: ArrowBuffers, known: Dictionaries): TypedBatch {
  const field = plainField({ ...stated, type: data.type ?? stated.type });
  const { type } = field;
  if (type.dictionary !== undefined && data.dictionary !== undefined) {
    if (!known.has(data.dictionary))
      known.set(data.dictionary, retyped(valuesField(field), data.dictionary.data, known));
    const dictionary = known.get(data.dictionary)!;
    return {
      field: { ...field, type: { ...type, dictionary: dictionary.field.type } },
      data: { ...data, dictionary },
    };
  }
  if (!type.children || data.children?.length !== type.children.length) return { field, data };
  const children = type.children.map((child, at) => withOwnType(child, data.children[at]!, known));
  return {
    field: { ...field, type: { ...type, children: children.map((child) => child.field) } },
    data: { ...data, children: children.map((child) => child.data) },
  };
}

function retyped(
  stated: ArrowField,
  batches: readonly ArrowBuffers[],
  known: Dictionaries,
): ArrowColumn {
  const typed = batches.map((batch): TypedBatch => {
    const { field, data } = withOwnType(stated, batch, known);
    return { field, data: withNullsPadded(field.type, data) };
  });
  if (new Set(typed.map(({ field }) => signatureOf(field))).size <= 1)
    return { field: typed[0]?.field ?? stated, data: typed.map(({ data }) => data) };
  for (const { field, data } of typed) checkArrowData(stated.name, field.type, data);
  return withCommonType(typed);
}

/** The column with a type that is true of every batch, and with what lies under its nulls filled in. */
export function withTrueType(source: ArrowColumn): ArrowColumn {
  const { field, data } = source;
  return areOfType(field.type, data)
    ? { ...source, data: data.map((batch) => withNullsPadded(field.type, batch)) }
    : { ...source, ...retyped(field, data, new Map()) };
}
