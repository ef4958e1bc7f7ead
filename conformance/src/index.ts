/** `isoframe/conformance`: the runner, reports and generators. All of it loads in a browser. */
export { type Finding, findingsOf } from "@isoframe/reports/findings";
export { formatReport, type Reporter } from "@isoframe/reports/formats/index";
export type {
  CorrectionReport,
  Failure,
  Pair,
  Report,
  Result,
  Run,
  Status,
} from "@isoframe/reports/report";
export { type Score, scoreRun } from "@isoframe/reports/score";
export {
  arbitraryColumn,
  arbitraryDtype,
  arbitraryName,
  arbitraryTable,
  arbitraryValue,
  frameOf,
  type InputColumn,
  type RowOptions,
  type Table,
  type Value,
  type ValueOptions,
} from "./generators/index.ts";
export { producerOf, type ProducerLayout, type ProtocolLibrary } from "./interchange/index.ts";
export { assertPortable, type PortabilityOptions } from "./runner/assert-portable.ts";
export {
  findUnnecessaryCorrections,
  runSuite,
  type SamplingOptions,
  type SuiteOptions,
} from "./runner/run-suite.ts";
