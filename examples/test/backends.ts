import { arquero } from "isoframe/arquero";
import { arrow } from "isoframe/arrow";
import { danfo } from "isoframe/danfo";
import { duckdb } from "isoframe/duckdb";
import { polars } from "isoframe/polars";
import { reference } from "isoframe/reference";
import { afterAll } from "vitest";

export const db = await duckdb();
afterAll(() => db.close());

export const backends = [reference, arquero, danfo, db, arrow, polars];
