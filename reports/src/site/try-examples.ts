export interface Example {
  readonly title: string;
  readonly table: string;
  readonly program: string;
}

/** Small programs on which some library, by itself, leaves the specification. */
export const EXAMPLES: readonly Example[] = [
  {
    title: "Nulls and negative numbers",
    table: `{
  id: [1, 2, 3],
  a: [7, null, -7],
}`,
    program: `df.assign({
  next: col("a").add(1),
  rest: col("a").mod(2),
}).sort("id")`,
  },
  {
    title: "A mean over NaN",
    table: `{
  group: ["a", "a", "b", "b"],
  x: [1.5, NaN, 2.5, null],
}`,
    program: `df.groupBy("group")
  .aggregate(col("x").mean(), len().rename("n"))
  .sort("group")`,
  },
  {
    title: "The sum of nothing",
    table: `{
  x: [1, 2, 3],
}`,
    program: `df.filter(col("x").gt(10))
  .select(col("x").sum())`,
  },
  {
    title: "Rounding halves",
    table: `{
  x: [0.5, 1.5, 2.5, -2.5],
}`,
    program: `df.assign({ rounded: col("x").round() })
  .sort("x")`,
  },
  {
    title: "Text beyond ASCII",
    table: `{
  id: [1, 2, 3],
  word: ["straße", "😀", "plain"],
}`,
    program: `df.assign({
  upper: col("word").str.toUpperCase(),
  length: col("word").str.length(),
}).sort("id")`,
  },
  {
    title: "A join on NaN and null",
    table: `{
  key: [1, NaN, null],
  left: ["one", "nan", "null"],
}`,
    program: `const other = backend.fromColumns({
  key: [1, NaN, null],
  right: [10, 20, 30],
});
return df.join(other, { how: "left", on: "key" })
  .sort("left");`,
  },
];
