/** The committed plans of version 1, with the tables that they scan and the published schema. */
import { readFileSync } from "node:fs";
import { reference } from "@isoframe/reference";
import { Ajv } from "ajv";

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

export const { tables, plans } = read("fixtures/plans-v1.json");
export const schema = read("../schema/plan-v1.json");
export const isValidPlan = new Ajv({ strictTypes: false }).compile(schema);

export function tablesOn(backend = reference) {
  return Object.fromEntries(
    Object.entries(tables).map(([name, { columns, schema }]) => [
      name,
      backend.fromColumns(columns, { schema }),
    ]),
  );
}

/** A document of these steps, after a scan of the table "t". */
export function planOf(steps, expressions = [], dtypes = []) {
  const columns = Object.entries(tables.t.schema).map(([name, dtype]) => ({ name, dtype }));
  const scan = { kind: "scan", name: "t", columns };
  return { format: "isoframe-plan", version: 1, dtypes, expressions, steps: [scan, ...steps] };
}
