import type { AnyStruct } from "@isoframe/standard/dtypes/dtype";
import type { StructFunctions } from "@isoframe/standard/plan/nested-functions";
import { member, pack } from "../nested-syntax.ts";
import type { FunctionTable } from "../sites.ts";
import { storedNames } from "../syntax.ts";

export const structs: FunctionTable<keyof StructFunctions> = {
  struct({ args, call, corrects }) {
    const dtype = call.dtype as AnyStruct;
    const names = dtype.fields.map(({ name }) => name);
    const stored = storedNames(dtype);
    const isAliased = stored.some((name, at) => name !== names[at]) && corrects("field-aliases");
    return pack(isAliased ? stored : names, args);
  },

  field({ args: [struct], call }) {
    const dtype = call.args[0]!.dtype as AnyStruct;
    const at = dtype.fields.findIndex(({ name }) => name === call.options.name);
    return member(struct, storedNames(dtype)[at]!);
  },
};
