/**
 * What the fuzzer can say. It is gathered from the cases of the generated tests, so an operation
 * joins the fuzzer by having tests, along with the arguments and the values that suit it. The
 * definitions of the plan's functions say which extension a call needs, and a test fails for a
 * function that they have and the fuzzer cannot call.
 */
import type { Extension, Level } from "@isoframe/standard";
import { allDefinitions } from "@isoframe/standard/plan/all-definitions";
import type { AnyDefinition } from "@isoframe/standard/plan/definitions/definition";
import {
  type Argument,
  type Call,
  type Case,
  isList,
  isNode,
  isOptions,
  type Node,
  partsOf,
  pickRows,
  range,
  rowCount,
  type Table,
} from "../case/case.ts";
import { print } from "../case/print.ts";
import type { GeneratedTest } from "../generated/generators/define.ts";
import { generatedTests } from "../generated/index.ts";
import { ownOperation } from "../own-operations.ts";
import { namesIn } from "./rewrite.ts";

/** An expression, or a whole program, that can be applied to other columns of the same dtypes. */
export interface Phrase {
  readonly node: Node;
  /** The columns that it reads, with some of the rows that its test gave them. */
  readonly inputs: Table;
  /** For a whole program: its further tables, and what it gives. */
  readonly whole?: Pick<Case, "tables" | "gives">;
  readonly level: Level;
  readonly extension: Extension | undefined;
}

/** For each operation, the phrases that use it. */
export type Vocabulary = ReadonlyMap<string, readonly Phrase[]>;

/** These only carry other operations. */
const CARRIERS = new Set(["col", "lit", "rename", "select", "assign"]);
const TAKES_EXPRESSIONS = new Set(["select", "assign", "aggregate", "filter"]);
/** Their operations all have smaller tests too, which are quicker to make. */
const LARGE_TESTS = /^(scale|sizes|programs|indirect|order)\//;
const MOST_PARTS = 90;
const MOST_ROWS = 23;
const MOST_CHARACTERS = 6000;
/** Further cases of a test vary its values and dtypes more than its calls. */
const MOST_CASES = 12;

function callsIn(argument: Argument): Call[] {
  return [...partsOf(argument)].filter(
    (part): part is Call => isNode(part) && part.kind === "call",
  );
}

/** The names of the operations in a program, but for those that nearly every program has. */
export function operationsIn(program: Node): string[] {
  return [...new Set(callsIn(program).map(({ name }) => name))].filter(
    (name) => !CARRIERS.has(name),
  );
}

function hasFrame(argument: Argument): boolean {
  return [...partsOf(argument)].some((part) => isNode(part) && part.kind === "source");
}

function expressionsAmong(argument: Argument): Node[] {
  if (isList(argument)) return argument.flatMap(expressionsAmong);
  if (isOptions(argument)) return Object.values(argument).flatMap(expressionsAmong);
  if (!isNode(argument) || argument.kind !== "call" || hasFrame(argument)) return [];
  return [argument.name === "rename" ? argument.receiver! : argument];
}

function sampleOf(table: Table): Table {
  const length = rowCount(table);
  const count = Math.min(length, MOST_ROWS);
  return pickRows(
    table,
    range(count).map((at) => Math.floor((at * length) / count)),
  );
}

function* phrasesIn(subject: Case, { level, extension }: GeneratedTest): Generator<Phrase> {
  const tables = subject.tables.map(sampleOf);
  const [first = [], ...others] = tables;
  const isSmall = (part: Argument): boolean => [...partsOf(part)].length <= MOST_PARTS;
  if (
    rowCount(first) === 0 ||
    print(tables.flat().map(({ values }) => values)).length > MOST_CHARACTERS
  )
    return;
  const { program, gives } = subject;
  if (isSmall(program) && first.length <= 6)
    yield { node: program, inputs: first, whole: { tables: others, gives }, level, extension };
  for (const step of callsIn(program)) {
    if (!TAKES_EXPRESSIONS.has(step.name) || !step.receiver || !hasFrame(step.receiver)) continue;
    for (const node of expressionsAmong(step.args).filter(isSmall)) {
      const named = namesIn(node);
      const inputs = first.filter(({ name }) => named.has(name));
      yield { node, inputs, level, extension };
    }
  }
}

function gather(tests: readonly GeneratedTest[]): Vocabulary {
  const vocabulary = new Map<string, Phrase[]>();
  for (const test of tests) {
    let count = 0;
    for (const subject of test.cases({ seed: 0, runs: 0 })) {
      for (const phrase of phrasesIn(subject, test)) {
        for (const name of operationsIn(phrase.node)) {
          if (!vocabulary.has(name)) vocabulary.set(name, []);
          vocabulary.get(name)!.push(phrase);
        }
      }
      if (++count === MOST_CASES) break;
    }
  }
  return vocabulary;
}

/** The definition of the function that does this operation's job, if a plan has one. */
function definitionOf(operation: string): AnyDefinition | undefined {
  return allDefinitions().get(ownOperation(operation));
}

let gathered: Vocabulary | undefined;

/** The phrases that a backend of this level, with these extensions, has to understand. */
export function vocabularyFor(level: Level, extensions: readonly Extension[]): Vocabulary {
  gathered ??= gather(generatedTests.filter(({ id }) => !LARGE_TESTS.test(id)));
  const offers = (extension?: Extension): boolean =>
    extension === undefined || extensions.includes(extension);
  const suits = (phrase: Phrase): boolean => phrase.level <= level && offers(phrase.extension);
  const suitable = [...gathered]
    .filter(([name]) => offers(definitionOf(name)?.extension))
    .map(([name, phrases]) => [name, phrases.filter(suits)] as const);
  return new Map(suitable.filter(([, phrases]) => phrases.length > 0));
}
