/** Proposes the next step of a program: a phrase in some setting, or a meeting of two frames. */
import type { Extension } from "@isoframe/standard";
import {
  type Argument,
  call,
  callExport,
  chain,
  col,
  df,
  type InputColumn,
  type Node,
  other,
  range,
  type Table,
} from "../case/case.ts";
import { withSources } from "../case/rewrite.ts";
import { isValue } from "../oracle/values/cells.ts";
import { isNested, isSame, kindOf } from "../oracle/values/dtypes.ts";
import { namesOf, type Series } from "../oracle/values/model.ts";
import type { Dice } from "./dice.ts";
import type { Draft, Step } from "./draft.ts";
import { varied, withColumns } from "./rewrite.ts";
import { ID, numbering } from "./tables.ts";
import type { Phrase, Vocabulary } from "./vocabulary.ts";

/** A phrase whose own inputs are among the columns of the first table, under these names. */
export interface Theme {
  readonly phrase: Phrase;
  readonly names: readonly string[];
}

const PHRASE_TRIES = 12;

/** An expression more often than a whole program, which may drop the columns of later themes. */
export function anyPhrase(phrases: readonly Phrase[], dice: Dice): Phrase {
  let phrase = dice.pick(phrases);
  for (let tries = 0; tries < 2 && phrase.whole !== undefined; tries++) phrase = dice.pick(phrases);
  return phrase;
}

export class Author {
  readonly #draft: Draft;
  readonly #dice: Dice;
  readonly #vocabulary: readonly (readonly Phrase[])[];
  readonly #extensions: readonly Extension[];
  /** The expression behind each column that was assigned, to be nested in later ones. */
  readonly #definitions = new Map<string, Node>();

  constructor(draft: Draft, dice: Dice, vocabulary: Vocabulary, extensions: readonly Extension[]) {
    this.#draft = draft;
    this.#dice = dice;
    this.#vocabulary = [...vocabulary.values()];
    this.#extensions = extensions;
  }

  /** Newer columns are likelier, so that one step's result is often the next one's input. */
  #column(suits: (column: Series) => boolean): Series | undefined {
    const suitable = this.#draft.frame.columns.filter(suits);
    return this.#dice.chance(0.4) ? suitable.at(-1) : this.#dice.pick(suitable);
  }

  #keys(): string[] {
    const count = this.#dice.pick([1, 1, 1, 2, 2, 3, 6]);
    const keys = range(count).flatMap(
      () => this.#column(({ dtype }) => !isNested(dtype))?.name ?? [],
    );
    return [...new Set(keys)];
  }

  /** The program so far, on the second table, which has the columns of the first. */
  #twin(): Node {
    return withSources(this.#draft.program, (table) => (table === 0 ? other : { ...df, table }));
  }

  #columnsFor({ inputs }: Phrase): string[] | undefined {
    const strictness = this.#dice.fraction();
    const found = inputs.flatMap(({ dtype }) => {
      const suits = (column: Series): boolean =>
        strictness < 0.7
          ? isSame(column.dtype, dtype)
          : strictness > 0.85 || kindOf(column.dtype) === kindOf(dtype);
      return this.#column(suits)?.name ?? [];
    });
    return found.length === inputs.length ? found : undefined;
  }

  #anyTheme(): Theme | undefined {
    const phrases = this.#dice.pick(this.#vocabulary);
    for (let tries = 0; tries < PHRASE_TRIES; tries++) {
      const phrase = anyPhrase(phrases, this.#dice);
      const names = this.#columnsFor(phrase);
      if (names !== undefined) return { phrase, names };
    }
    return undefined;
  }

  /** A column, the expression that made it, or a value of it from another frame. */
  #operand(name: string, isFirst: boolean): Node {
    const dice = this.#dice;
    if (!isFirst && dice.chance(0.15)) return this.#scalar(name);
    return (dice.chance(0.3) ? this.#definitions.get(name) : undefined) ?? col(name);
  }

  #scalar(name: string): Node {
    const frame = this.#dice.pick([other, this.#draft.program, this.#twin()]);
    return chain(frame, ["col", name], [this.#dice.pick(["min", "max"])]);
  }

  #order(): Record<string, Argument> {
    const dice = this.#dice;
    const last = namesOf(this.#draft.frame).includes(ID) && dice.chance(0.7) ? [ID] : [];
    const orderBy = [...new Set([...this.#keys(), ...last])];
    const ascending = dice.chance(0.5) ? dice.chance(0.5) : orderBy.map(() => dice.chance(0.5));
    return { orderBy, ascending, nullsPosition: dice.pick(["first", "last"]) };
  }

  /** Puts an expression where its shape and dtype allow: in a new column, a mask, a key or a group. */
  #placed(given: Node): Node | undefined {
    const [draft, dice] = [this.#draft, this.#dice];
    const { program } = draft;
    const alone = call(program, "select", { x: given });
    const result = draft.expect({ program: alone })?.frame;
    if (result === undefined) return dice.chance(0.2) ? alone : undefined;
    const name = dice.chance(0.85) ? draft.newName() : dice.pick(namesOf(draft.frame));
    const isSingle = result.rows.runs.length === 1 && draft.frame.rows.runs.length > 1;
    if (isSingle && dice.chance(0.45))
      return chain(program, ["groupBy", this.#keys()], ["aggregate", { [name]: given }]);
    const isWindowed = this.#extensions.includes("windows") && dice.chance(isSingle ? 0.6 : 0.2);
    const order = dice.chance(0.6) ? [this.#order()] : [];
    const expression = isWindowed ? call(given, "over", this.#keys(), ...order) : given;
    if (result.columns[0]!.dtype === "bool" && dice.chance(0.4))
      return call(program, "filter", expression);
    if (dice.chance(0.06)) return call(program, "sort", [expression, ...this.#keys()]);
    if (result.rows.runs.length !== draft.frame.rows.runs.length && dice.chance(0.5))
      return call(program, "select", { [name]: expression });
    this.#definitions.set(name, expression);
    return call(program, "assign", { [name]: expression });
  }

  /** A phrase on the frame as it is now. A whole program first gets its columns by its own names. */
  spoken(theme = this.#anyTheme()): Step | undefined {
    if (theme === undefined) return undefined;
    const { inputs, whole } = theme.phrase;
    const { node, size } = this.#dice.chance(0.5)
      ? varied(theme.phrase.node, this.#dice)
      : { node: theme.phrase.node, size: 0 };
    if (whole === undefined) {
      const operands = inputs.map(
        ({ name }, at) => [name, this.#operand(theme.names[at]!, at === 0)] as const,
      );
      const program = this.#placed(withColumns(node, new Map(operands)));
      return program && { program, size };
    }
    const renamed = inputs.map(({ name }, at) => call(col(theme.names[at]!), "rename", name));
    const first = call(this.#draft.program, this.#dice.pick(["select", "assign"]), ...renamed);
    const known = this.#draft.tables.length;
    const program = withSources(node, (table) =>
      table === 0 ? first : { ...df, table: known + table - 1 },
    );
    return { program, size, ...whole };
  }

  /** A short table with some of the values that the frame has in these columns, and a few others. */
  #lookup(keys: readonly string[]): Table {
    const [{ frame }, dice] = [this.#draft, this.#dice];
    const anyRow = (): number => dice.between(0, frame.rows.runs.length - 1);
    const rows = range(dice.between(0, 9)).map(anyRow);
    const columns = frame.columns
      .filter(({ name }) => keys.includes(name!))
      .map(({ name, dtype, cells }): InputColumn => {
        const picked = rows.map((row) => cells[dice.chance(0.85) ? row : anyRow()]!);
        return { name: name!, dtype, values: picked.map((cell) => (isValue(cell) ? cell : null)) };
      });
    return [...columns, numbering(this.#draft.newName(), rows.length)];
  }

  joined(): Step {
    const [draft, dice] = [this.#draft, this.#dice];
    const on = this.#keys();
    const more = this.#extensions.includes("reshape") ? ["semi", "anti"] : [];
    const how = dice.pick(["inner", "left", "outer", ...more]);
    const sides = (right: Node): Node => {
      const [first, second] = dice.chance(0.25) ? [right, draft.program] : [draft.program, right];
      return call(first, "join", second, { how, on });
    };
    if (dice.chance(0.5))
      return {
        program: sides({ ...df, table: draft.tables.length }),
        tables: [this.#lookup(on)],
        size: 4,
      };
    // One row for each key keeps the result no longer than the two frames together.
    const counts = { [draft.newName()]: callExport("len") };
    return { program: sides(chain(this.#twin(), ["groupBy", on], ["aggregate", counts])) };
  }

  stacked(): Step {
    const { program } = this.#draft;
    const parts = range(this.#dice.pick([1, 1, 1, 2, 4])).map(() =>
      this.#dice.chance(0.7) ? this.#twin() : program,
    );
    return { program: callExport("concat", [program, ...parts]), size: parts.length };
  }

  sorted(): Step {
    const { orderBy, ...options } = this.#order();
    const program = call(this.#draft.program, "sort", orderBy!, options);
    return {
      program: this.#dice.chance(0.4) ? call(program, "head", this.#dice.size(8)) : program,
    };
  }

  /** A column can read back rightly and still be wrong to a step that tests, counts or groups it. */
  probed(): Step {
    const { program, frame } = this.#draft;
    const { name } = this.#dice.chance(0.7)
      ? frame.columns.at(-1)!
      : this.#dice.pick(frame.columns);
    const [column, result] = [col(name!), this.#draft.newName()];
    const probes = [
      call(program, "assign", { [result]: call(column, "isNull") }),
      call(program, "assign", { [result]: chain(column, ["isNull"], ["cast", "int32"], ["sum"]) }),
      call(program, "dropNulls", { columnNames: [name!] }),
      call(
        program,
        "filter",
        call(column, this.#dice.pick(["gt", "le", "ne"]), this.#scalar(name!)),
      ),
      chain(program, ["groupBy", name!], ["size"]),
      call(program, "head", this.#dice.size(9)),
    ];
    return { program: this.#dice.pick(probes) };
  }
}
