/** A fit/transform scaler that needs only level 0, so it runs on any backend. */
import { col, type DataFrame, type Scalar, when } from "isoframe";
import { numericColumns } from "./preprocessing.ts";

export class StandardScaler {
  #fitted = new Map<string, { mean: Scalar; std: Scalar }>();

  /** Computes nothing yet. The statistics are computed once, when a result first needs them. */
  fit(train: DataFrame): this {
    const names = numericColumns(train);
    const statistics = train
      .select(
        names.map((name) => ({
          [`mean ${name}`]: col(name).mean(),
          [`std ${name}`]: col(name).std(),
        })),
      )
      .persist();
    // The frame has one row, so the greatest value of a column is its only one.
    const only = (name: string): Scalar => statistics.col(name).max();
    this.#fitted = new Map(
      names.map((name) => [name, { mean: only(`mean ${name}`), std: only(`std ${name}`) }]),
    );
    return this;
  }

  /** Scales the fitted columns. One that did not vary is only centred. */
  transform(frame: DataFrame): DataFrame {
    return frame.assign(
      [...this.#fitted].map(([name, { mean, std }]) =>
        col(name)
          .sub(mean)
          .div(when(std.gt(0), std).otherwise(1)),
      ),
    );
  }
}
