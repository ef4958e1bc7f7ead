/** Functions that build lists and pick from them. DuckDB counts positions from 1. */
import { chain, infix, isNull, lambda, operation, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import type { AnyList, AnyStruct } from "@isoframe/standard/dtypes/dtype";
import type { ListFunctions } from "@isoframe/standard/plan/nested-functions";
import { member, pack, transform } from "../nested-syntax.ts";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast, raise, storedNames } from "../syntax.ts";
import type { ListReductionName } from "./list-reductions.ts";
import type { loops } from "./loops.ts";

/** The list with the call's lambda applied to each element. */
function mapped(list: Sql, { apply, fresh }: CallSite): Sql {
  const item = fresh("item");
  return transform(list, [item], apply(1, item));
}

function listGet({ args, call, share }: CallSite): Sql {
  const given = call.args[1]!;
  if (given.kind === "literal" && typeof given.value === "number")
    return sql`list_extract(${args[0]}, ${given.value < 0 ? given.value : given.value + 1})`;
  const at = share(args[1]);
  return sql`list_extract(${args[0]}, ${at} + ${cast(sql`${at} >= 0`, "int64")})`;
}

function listZip({ args, call, corrects, mayFail, share, subject }: CallSite): Sql {
  const zip = (lists: readonly Sql[]): Sql => cast(sql`list_zip(${lists})`, call.dtype);
  if (!corrects("lists-in-step")) return zip(args);
  mayFail("lists");
  const lists = args.map(share);
  const lengths = lists.map((list) => sql`len(${list})`);
  const unequal = lengths.map((length) => infix(length, "<>", lengths[0]!)).slice(1);
  const refusal = raise("ValueError", subject, lists[0]!, "and a list of another length");
  return sql`CASE WHEN ${chain("OR", lists.map(isNull))} THEN NULL
    WHEN ${chain("OR", unequal)} THEN ${refusal} ELSE ${zip(lists)} END`;
}

/**
 * Each stage extends the choices of positions so far by a later one that leaves room for the rest.
 * The last stage gives the elements at those positions.
 */
function listCombinations(site: CallSite<"listCombinations">): Sql {
  const { args, call, fresh, share } = site;
  site.composes();
  const { size } = call.options;
  const names = storedNames((call.dtype as AnyList).inner as AnyStruct);
  const list = share(args[0]);
  const [choice, next] = [fresh("choice"), fresh("position")];
  const extensions = (count: number): Sql => {
    const chosen = names.slice(0, count).map((name) => member(choice, name));
    const members = [...chosen, next].map((position) =>
      count === size - 1 ? sql`list_extract(${list}, ${position})` : position,
    );
    const positions = sql`generate_series(${chosen.at(-1) ?? 0} + 1, len(${list}) - ${size - 1 - count})`;
    return transform(positions, [next], pack(names.slice(0, count + 1), members));
  };
  let choices = extensions(0);
  for (let count = 1; count < size; count++)
    choices = sql`flatten(${transform(choices, [choice], extensions(count))})`;
  return choices;
}

function listSortBy(site: CallSite<"listSortBy">): Sql {
  const { args, call, corrects, fresh, share } = site;
  const { descending } = call.options;
  site.composes();
  const list = share(args[0]);
  let keys = mapped(list, site);
  if (corrects("stable-list-sort")) {
    const [key, position] = [fresh("key"), fresh("position")];
    // NULLS LAST does not reach inside a struct, so the first member says it.
    const terms = descending
      ? sql`${key} IS NOT NULL, ${key}, - ${position}`
      : sql`${key} IS NULL, ${key}, ${position}`;
    keys = transform(keys, [key, position], sql`row(${terms})`);
  }
  return sql`list_select(${list}, list_grade_up(${keys}, '${descending ? "DESC" : "ASC"}', 'NULLS LAST'))`;
}

function extremeBy(reduction: "list_min" | "list_max"): (site: CallSite) => Sql {
  return (site) => {
    const { args, corrects, share } = site;
    site.composes();
    const list = share(args[0]);
    const keys = share(mapped(list, site));
    const found = sql`list_extract(${list}, list_position(${keys}, ${reduction}(${keys})))`;
    return corrects("null-keys-skipped")
      ? sql`CASE WHEN list_count(${keys}) > 0 THEN ${found} END`
      : found;
  };
}

export const lists: FunctionTable<
  Exclude<keyof ListFunctions, ListReductionName | keyof typeof loops>
> = {
  listOf: ({ args, call }) =>
    call.args.length === 0 ? cast(sql`[]`, call.dtype) : sql`list_value(${args})`,
  listLen: ({ args: [list] }) => cast(sql`len(${list})`, "int32"),
  listIndices({ args: [list], call, composes }) {
    composes();
    return cast(sql`range(len(${list}))`, call.dtype);
  },
  listGet,
  listConcat: ({ args: [a, b] }) => operation`${a} || ${b}`,
  listZip,
  listCombinations,
  listMap: (site) => mapped(site.args[0], site),
  listFilter({ apply, args: [list], fresh }) {
    const item = fresh("item");
    return sql`list_filter(${list}, ${lambda([item], apply(1, item))})`;
  },
  listSortBy,
  listMinBy: extremeBy("list_min"),
  listMaxBy: extremeBy("list_max"),
};
