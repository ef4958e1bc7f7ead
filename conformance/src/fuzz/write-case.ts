/** One random program with its tables, which follows from a seed, a number and what a backend offers. */
import type { Backend } from "@isoframe/standard";
import { type Case, type Node, range, type Table } from "../case/case.ts";
import { type Assumptions, expectationOf } from "../oracle/evaluate.ts";
import { seedFor } from "../test-seed.ts";
import { anyPhrase, Author, type Theme } from "./author.ts";
import { Dice } from "./dice.ts";
import { Draft, type Step } from "./draft.ts";
import { countOf } from "./rewrite.ts";
import { type Block, randomLayout, startingBlocks, tableOf } from "./tables.ts";
import { type Vocabulary, vocabularyFor } from "./vocabulary.ts";

export type Offer = Pick<Backend, "level" | "extensions">;

const MOST_STEPS = 7;
const TRIES_PER_STEP = 6;
const MOST_ROWS = 5000;
/** Rows times the size of an argument, which bounds the oracle's work. */
const MOST_WORK = 100_000;
const DRAFT_LAYOUTS = [
  { length: 11, phase: 0, run: 1 },
  { length: 5, phase: 9, run: 1 },
];

const ORDERED: Assumptions = { hasSourceOrder: true };
const UNORDERED: Assumptions = { hasSourceOrder: false };

export function assumptionsFor({ level }: Offer): Assumptions {
  return level > 0 ? ORDERED : UNORDERED;
}

const vocabularies = new Map<string, Vocabulary>();

function vocabularyOf({ level, extensions }: Offer): Vocabulary {
  const key = `${level} ${extensions.join()}`;
  if (!vocabularies.has(key)) vocabularies.set(key, vocabularyFor(level, extensions));
  return vocabularies.get(key)!;
}

/** Every operation is as likely, and brings the values that its tests use. */
function chooseThemes(dice: Dice, vocabulary: Vocabulary): { themes: Theme[]; blocks: Block[] } {
  const chosen = dice.some([...vocabulary.values()], dice.between(2, 4));
  const themes = chosen.map((phrases, at): Theme => {
    const phrase = anyPhrase(phrases, dice);
    return { phrase, names: phrase.inputs.map((_, input) => `${"abcd"[at]}${input}`) };
  });
  const blocks = themes.map(({ phrase, names }) =>
    phrase.inputs.map((column, at) => ({ ...column, name: names[at]! })),
  );
  return { themes, blocks: blocks.filter((block) => block.length > 0) };
}

function propose(author: Author, dice: Dice, themes: Theme[], isLast: boolean): Step | undefined {
  if (themes.length > 0 && dice.chance(0.7)) return author.spoken(themes.pop());
  if (dice.chance(isLast ? 0.35 : 0.08)) return author.probed();
  const draw = dice.fraction();
  if (draw < 0.12) return author.joined();
  if (draw < 0.2) return author.stacked();
  return draw < 0.3 ? author.sorted() : author.spoken();
}

/** A join that is not with a short table may pair every row with every other. */
function mostRows(steps: readonly Step[]): number {
  const isJoin = (node: Node): boolean => node.kind === "call" && node.name === "join";
  const joinsMany = steps.some(
    (step, at) =>
      at > 0 &&
      "gives" in step &&
      countOf(step.program, isJoin) > countOf(steps[at - 1]!.program, isJoin),
  );
  const growth = steps.reduce((product, { size = 0 }) => product * Math.max(1, size), 1);
  return Math.max(16, Math.min(joinsMany ? 70 : MOST_ROWS, Math.floor(MOST_WORK / growth)));
}

export function writeCase(offer: Offer, seed: number, index: number): Case {
  const dice = new Dice(seedFor(seed, `fuzz ${index}`));
  const [assumptions, vocabulary] = [assumptionsFor(offer), vocabularyOf(offer)];
  const { themes, blocks: themed } = chooseThemes(dice, vocabulary);
  const blocks = [...startingBlocks(dice, offer.extensions.includes("nested")), ...themed];
  const short = DRAFT_LAYOUTS.map((layout) => tableOf(blocks, layout));
  const draft = new Draft(short, assumptions);
  const author = new Author(draft, dice, vocabulary, offer.extensions);
  const count = dice.between(2, MOST_STEPS);
  for (const at of range(count)) {
    const isLast = at === count - 1;
    for (let tries = 0; tries < TRIES_PER_STEP; tries++) {
      const step = propose(author, dice, themes, isLast);
      // With few rows left, the steps that follow would have little to show.
      const fewest = isLast ? 0 : dice.chance(0.15) ? 1 : Math.min(4, draft.frame.rows.runs.length);
      if (step !== undefined && draft.add(step, fewest)) break;
    }
  }

  const most = mostRows(draft.steps);
  const long = [most, dice.chance(0.3) ? most : Math.min(most, 20)].map((rows) =>
    tableOf(blocks, randomLayout(dice, rows)),
  );
  const manner = {
    ...(dice.chance(0.25) && { native: true }),
    ...(dice.chance(0.1) && { repeats: 3 }),
  };
  const on = (tables: Table[], { program, gives }: Step): Case => ({
    tables: [...tables, ...draft.tables.slice(tables.length)],
    program,
    ...(gives && { gives }),
    ...manner,
  });
  // More rows can bring a tie that leaves the result open, or a value on which a step may fail.
  const last = draft.steps.at(-1)!;
  for (const step of draft.steps.slice(1).slice(-3).reverse()) {
    const subject = on(long, step);
    const expectation = expectationOf(subject, assumptions);
    if (expectation?.errors.length === 0 || (expectation && dice.chance(0.2))) return subject;
  }
  return on(short, last);
}
