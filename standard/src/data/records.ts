/** Rows as objects, made from columns. */
import { compiledLoop, paysToCompile } from "./compiled-loop.ts";

type Row = Record<string, unknown>;

/** Gives the object for a row of these columns. */
export function recordMaker(
  names: readonly string[],
  columns: readonly ArrayLike<unknown>[],
): (row: number) => Row {
  // Copying a template gives each object a plain property for every name, even "__proto__".
  const template = Object.fromEntries(names.map((name) => [name, null as unknown]));
  const width = names.length;
  const [first, second, third, fourth] = names as [string, string, string, string];
  const [a, b, c, d] = columns as [unknown[], unknown[], unknown[], unknown[]];
  return (row) => {
    const record = { ...template };
    // A statement that sees one name and one kind of array is far quicker than one that sees all.
    if (width > 0) record[first] = a[row];
    if (width > 1) record[second] = b[row];
    if (width > 2) record[third] = c[row];
    if (width > 3) record[fourth] = d[row];
    for (let at = 4; at < width; at++) record[names[at]!] = columns[at]![row];
    return record;
  };
}

/** Values as they go out, but for the rows that `validity` marks as null. */
export interface RecordSource {
  readonly values: ArrayLike<unknown>;
  readonly validity: Uint8Array | null;
}

type RecordLoop = (sources: readonly RecordSource[], length: number) => Row[];

/** A name enters only as a JSON string. In brackets, "__proto__" is a property like any other. */
function loopSource(names: readonly string[], sources: readonly RecordSource[]): string {
  const properties = names.map((name, at) => {
    const key = name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
    const isNull = sources[at]!.validity === null ? "" : `!(m${at}[i>>>3]&1<<(i&7))?null:`;
    return `${key}:${isNull}v${at}[i]`;
  });
  const inputs = names.map((_, at) => `{values:v${at},validity:m${at}}`);
  return `([${inputs.join()}],n)=>{const r=new Array(n);for(let i=0;i<n;i++)r[i]={${properties.join()}};return r}`;
}

/**
 * The objects for many rows, by a loop that is compiled for these names, or `undefined` if the
 * runtime forbids that or it would not pay. V8 learns that the objects of a literal outlive the
 * loop, and stops moving them from heap to heap, which is most of what `recordMaker` costs.
 */
export function compiledRecords(
  names: readonly string[],
  length: number,
  findSources: () => readonly RecordSource[],
): Row[] | undefined {
  if (!paysToCompile(length, names.length)) return undefined;
  const sources = findSources();
  return compiledLoop<RecordLoop>(loopSource(names, sources))?.(sources, length);
}
