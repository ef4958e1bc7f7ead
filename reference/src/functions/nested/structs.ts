import type { StructDtype } from "@isoframe/standard/dtypes/dtype";
import type { StructFunctions } from "@isoframe/standard/plan/nested-functions";
import type { NestedKernels } from "./kernel.ts";
import { makeStructs } from "../../column/nested-layout.ts";
import { masked } from "../../column/nested-views.ts";

export const structs: NestedKernels<keyof StructFunctions> = {
  struct: (fields, { dtype }) => makeStructs(dtype, fields),
  field([records], { options }) {
    const at = (records.dtype as StructDtype).fields.findIndex(({ name }) => name === options.name);
    return masked(records.children![at]!, records.validity);
  },
};
