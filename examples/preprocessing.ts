/** Steps that a machine-learning library can offer for any dataframe. */
import { col, collectAll, type DataFrame, isDtype, type Matrix } from "isoframe";

export function numericColumns(frame: DataFrame): string[] {
  return [...frame.iterColumns()]
    .filter(({ dtype }) => isDtype(dtype, "numeric"))
    .map(({ name }) => name);
}

/** Gives every numeric column a mean of 0 and a standard deviation of 1. Computes nothing yet. */
export function standardise(frame: DataFrame): DataFrame {
  return frame.assign(
    numericColumns(frame).map((name) => col(name).sub(col(name).mean()).div(col(name).std())),
  );
}

/** Centres a test set by the training set's means, which stay lazy scalars. */
export function centre(test: DataFrame, train: DataFrame): DataFrame {
  return test.assign(numericColumns(test).map((name) => col(name).sub(train.col(name).mean())));
}

/** The numeric columns that vary. One execution answers for all of them, where a loop would need one each. */
export async function keepVarying(frame: DataFrame): Promise<DataFrame> {
  const names = numericColumns(frame);
  const varies = await collectAll(names.map((name) => frame.col(name).std().gt(0)));
  return frame.select(names.filter((_, at) => varies[at] === true));
}

export interface Split {
  readonly features: Matrix;
  readonly labels: unknown[];
}

/** Prepares the rows once, and keeps every fifth one for testing. */
export async function splitForTraining(
  frame: DataFrame,
  label: string,
): Promise<{ train: Split; test: Split }> {
  const prepared = standardise(frame.dropNulls());
  const isTest = col(label).isNull().not().cast("int32").cumulativeSum().mod(5).eq(0);
  const marked = prepared.assign({ isTest });
  const features = numericColumns(frame).filter((name) => name !== label);
  const [train, test] = [marked.filter(col("isTest").not()), marked.filter("isTest")];
  const [trainX, trainY, testX, testY] = await collectAll([
    train.select(features),
    train.col(label),
    test.select(features),
    test.col(label),
  ]);
  return {
    train: { features: trainX.toArray(), labels: trainY.toValues() },
    test: { features: testX.toArray(), labels: testY.toValues() },
  };
}

/** Trains a nearest-neighbour classifier, which is no more than remembering the training set. */
export function nearestNeighbour({
  features,
  labels,
}: Split): (point: ArrayLike<number | bigint>) => unknown {
  const [, width] = features.shape;
  return (point) => {
    const distances = labels.map((_, row) =>
      Math.hypot(
        ...Array.from(point, (value, at) => Number(value) - Number(features[row * width + at])),
      ),
    );
    return labels[distances.indexOf(Math.min(...distances))];
  };
}
