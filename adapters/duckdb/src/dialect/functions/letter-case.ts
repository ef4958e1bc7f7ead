/** DuckDB maps one character to one, with no regard to its neighbours. These add the rest. */
import { sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import type { CallSite } from "../sites.ts";
import { text } from "../syntax.ts";

/** Unicode's Cased and Case_Ignorable, in the classes that RE2 has. */
const CASED = String.raw`\p{Lu}\p{Ll}\p{Lt}ªºⅠ-ⅿⒶ-ⓩ🄰-🅉🅐-🅩🅰-🆉`;
const IGNORABLE = String.raw`\p{Mn}\p{Me}\p{Cf}\p{Lm}\p{Sk}'.:\x{B7}\x{387}\x{55F}\x{5F4}\x{2018}\x{2019}\x{2024}\x{2027}\x{FE13}\x{FE52}\x{FE55}\x{FF07}\x{FF0E}\x{FF1A}`;
const FINAL_SIGMA = `([${CASED}][${IGNORABLE}]*)Σ([${IGNORABLE}]*(?:[^${CASED}${IGNORABLE}]|$))`;

let expanding: readonly string[] | undefined;

/** The characters whose capital is several characters, all of which are in the basic plane. */
function expandingCharacters(): readonly string[] {
  return (expanding ??= Array.from({ length: 0x10000 }, (_, code) =>
    String.fromCharCode(code),
  ).filter((character) => character.toUpperCase().length > 1));
}

export function upperCase({ args, corrects, facts, share }: CallSite): Sql {
  if (!facts[0].nonAscii || !corrects("full-case-mapping")) return sql`upper(${args[0]})`;
  const value = share(args[0]);
  const small = expandingCharacters().join("");
  const capitals = expandingCharacters().map((character) => character.toUpperCase());
  const capital = sql`string_split('${capitals.join(" ")}', ' ')[instr('${small}', letter)]`;
  const letters = sql`[coalesce(${capital}, upper(letter)) FOR letter IN string_split(${value}, '')]`;
  return sql`CASE WHEN strlen(${value}) > length(${value}) AND regexp_matches(${value}, '[${small}]')
    THEN list_aggregate(${letters}, 'string_agg', '') ELSE upper(${value}) END`;
}

export function lowerCase({ args, corrects, facts, share }: CallSite): Sql {
  if (!facts[0].nonAscii || !corrects("full-case-mapping")) return sql`lower(${args[0]})`;
  const value = share(args[0]);
  const withFinals = sql`regexp_replace(${value}, ${text(FINAL_SIGMA)}, '\\1ς\\2', 'g')`;
  const marked = sql`CASE WHEN contains(${value}, 'Σ') THEN ${withFinals} ELSE ${value} END`;
  return sql`lower(replace(${marked}, 'İ', '${"İ".toLowerCase()}'))`;
}
