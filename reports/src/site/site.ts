/** What every page is made from. */
import type { NamedReport } from "../merge.ts";
import type { Report } from "../report.ts";
import { librariesOf, type Library, withShardsMerged } from "./libraries.ts";
import {
  EMPTY_MATRIX,
  type Matrix,
  type Operation,
  operationsOf,
  withLibraries,
} from "./matrix-data.ts";
import { type SpecificationText, specificationTextOf } from "./specification-text.ts";
import type { Engine } from "./try-messages.ts";

export interface SiteInput {
  readonly reports: readonly NamedReport[];
  /** The text of each Markdown file of the specification, by its name. */
  readonly specification: ReadonlyMap<string, string>;
  /** What "Try it" can run. With none, there is no such page. */
  readonly engines: readonly Engine[];
}

export interface Site {
  readonly reports: readonly Report[];
  readonly libraries: readonly Library[];
  readonly matrix: Matrix;
  readonly operations: readonly Operation[];
  /** The operation of each test of the matrix, by the test's id. */
  readonly operationOf: ReadonlyMap<string, Operation>;
  readonly specification: SpecificationText;
  readonly engines: readonly Engine[];
}

export function siteOf(input: SiteInput): Site {
  const reports = withShardsMerged(input.reports);
  const libraries = librariesOf(reports);
  const matrix = withLibraries(EMPTY_MATRIX, libraries);
  const operations = operationsOf(matrix);
  return {
    reports,
    libraries,
    matrix,
    operations,
    operationOf: new Map(
      operations.flatMap((each) => each.tests.map((test) => [matrix.tests[test]!.id, each])),
    ),
    specification: specificationTextOf(input.specification),
    engines: input.engines,
  };
}
