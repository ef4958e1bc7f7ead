import type { TableData } from "../../data/column-data.ts";
import { formatTable } from "../../data/format-table.ts";
import { type Matrix, tableToMatrix } from "../../data/to-array.ts";
import { rowReader, tableToRows } from "../../data/to-rows.ts";
import { columnToValues } from "../../data/to-values.ts";
import { offerTable } from "../../interchange/producer.ts";
import {
  INTERCHANGE,
  type InterchangeFrame,
  type InterchangeOptions,
} from "../../interchange/protocol.ts";
import { fieldIndex, requireField } from "../../plan/fields.ts";
import { tracer } from "../../terms/observers.ts";
import type { FrameRelation } from "../../terms/term.ts";
import { checkString } from "../../basics/arguments.ts";
import { EagerColumn } from "./column.ts";
import { DataFrame } from "./dataframe.ts";
import { relationOf } from "../recipes/internal.ts";
import { allowsCopy } from "../options/method-options.ts";
import { readsExactly } from "./scalar.ts";
import type { ColumnArrays, ReadOptions, Row, Schema } from "./types.ts";
import { EAGER_FRAME } from "./method-signatures.ts";
import { checkClass } from "../../basics/signature.ts";

function heldData(frame: object): TableData {
  const { runtime, plan } = relationOf(frame)!;
  return runtime.held.get((plan as { key: object }).key)!.data!;
}

/** The data of a collected frame, all of which is about to be read. */
export function dataOf(frame: object): TableData {
  tracer()?.read(relationOf(frame)!);
  return heldData(frame);
}

function* rowsOf(data: TableData, exact: boolean): Generator<Record<string, unknown>> {
  const rowAt = rowReader(data, exact);
  for (let row = 0; row < data.length; row++) yield rowAt(row);
}

/** A frame that has been computed, and so can also be read at once. Its methods are still lazy. */
export class EagerFrame<
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out S extends Schema = Schema,
> extends DataFrame<S> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(EagerFrame, EAGER_FRAME);

  /** @internal */
  private readonly explanation: string | undefined;

  /** @internal */
  constructor(relation: FrameRelation, explanation?: string) {
    super(relation);
    this.explanation = explanation;
    Object.defineProperty(this, "explanation", { enumerable: false });
  }

  /** The number of rows and of columns. */
  get shape(): [rows: number, columns: number] {
    const { length, fields } = heldData(this);
    return [length, fields.length];
  }

  /** One column, which can be read at once. */
  override col<N extends keyof S & string>(name: N): EagerColumn<S[N], N> {
    const { fields, columns } = heldData(this);
    requireField(fields, checkString("the name for col", name));
    return new EagerColumn(
      name,
      columns[fieldIndex(fields, name)]!,
      this.relation,
      this as DataFrame,
    );
  }

  /** The rows as new objects. */
  toRows<Exact extends boolean = false>(options?: ReadOptions<Exact>): Row<S, Exact>[] {
    const rows = tableToRows(heldData(this), readsExactly("toRows", options));
    return (tracer()?.lend(this.relation, "rows", rows) ?? rows) as Row<S, Exact>[];
  }

  /** The columns as new arrays, by name. */
  toColumns<Exact extends boolean = false>(options?: ReadOptions<Exact>): ColumnArrays<S, Exact> {
    const exact = readsExactly("toColumns", options);
    const { fields, columns } = heldData(this);
    const arrays = Object.fromEntries(
      fields.map(({ name }, at) => [name, columnToValues(name, columns[at]!, exact)]),
    );
    return (tracer()?.lend(this.relation, "columns", arrays) ?? arrays) as ColumnArrays<S, Exact>;
  }

  /** Every value in one new typed array, row after row, with its `shape`. A null is a `ValueError`. Level 1. */
  toArray(): Matrix {
    this.relation.runtime.requireLevel(1, "toArray", "Use toColumns().");
    return tableToMatrix(dataOf(this));
  }

  /** Each row in turn. Level 2. */
  iterRows<Exact extends boolean = false>(
    options?: ReadOptions<Exact>,
  ): IterableIterator<Row<S, Exact>> {
    this.relation.runtime.requireLevel(2, "iterRows", "Use an expression, or toRows().");
    const rows = rowsOf(dataOf(this), readsExactly("iterRows", options));
    return (tracer()?.lend(this.relation, "iterator", rows) ?? rows) as IterableIterator<
      Row<S, Exact>
    >;
  }

  /** The frame through the dataframe interchange protocol. Its buffers are not to be written to. */
  [INTERCHANGE](options?: InterchangeOptions): InterchangeFrame {
    return offerTable(dataOf(this), allowsCopy("[dataframe.interchange]", options));
  }

  /** The same rows as a lazy frame, whose length is no longer known. */
  lazy(): DataFrame<S> {
    return this.factory.lazy(this.relation.plan);
  }

  /** The frame itself, since there is nothing left to compute. */
  override collect(): Promise<EagerFrame<S>> {
    return Promise.resolve(this);
  }

  /** The plan that computed it, and the way each step really ran. */
  override explain(): string {
    return this.explanation ?? super.explain();
  }

  /** Its first and last rows as a table. */
  override toString(): string {
    return formatTable(dataOf(this));
  }
}
