import { fixedZoneOffset } from "@isoframe/standard/dtypes/dtype";
import { frameOf } from "./binding.ts";
import { integer } from "./literals.ts";
import { selectFrom } from "./query.ts";
import { datetimeType } from "./types.ts";

const spellings = new Map<string, string | undefined>();

function isKnown(zone: string): boolean {
  const instant = integer(0).cast(datetimeType("ms", zone));
  try {
    selectFrom(frameOf([]), [instant.dt("Hour")]);
    return true;
  } catch {
    return false;
  }
}

/** A zone's name as Polars spells it; `undefined` for an offset, or a zone that Polars lacks. */
export function polarsZone(zone: string): string | undefined {
  if (fixedZoneOffset(zone) !== undefined) return undefined;
  if (!spellings.has(zone)) {
    const canonical = (): string =>
      new Intl.DateTimeFormat("en-US", { timeZone: zone }).resolvedOptions().timeZone;
    spellings.set(zone, isKnown(zone) ? zone : [canonical()].find(isKnown));
  }
  return spellings.get(zone);
}
