// Compiled, never run: `types.test.ts` fails on any error, and so on any line that stops being one.
import { expectTypeOf } from "vitest";
import {
  type Backend,
  col,
  collectAll,
  type Column,
  concat,
  type DataFrame,
  datetime,
  type EagerFrame,
  type Expr,
  len,
  list,
  lit,
  type Scalar,
  struct,
  when,
} from "../src/index.ts";

declare const backend: Backend;

const penguins = backend.fromColumns(
  {
    species: ["a"],
    mass: [1],
    year: new Int32Array(1),
    tagged: [true],
    seen: [new Date()],
    id: [1n],
  },
  { schema: { mass: "float32" } },
);
const rowOf = async <S extends DataFrame["schema"]>(frame: DataFrame<S>) =>
  (await frame.collect()).toRows()[0]!;

export async function schemaFlows() {
  expectTypeOf(await rowOf(penguins)).toEqualTypeOf<{
    species: string | null;
    mass: number | null;
    year: number | null;
    tagged: boolean | null;
    seen: Date | null;
    id: number | null;
  }>();
  expectTypeOf(penguins.schema.mass).toEqualTypeOf<"float32">();
  expectTypeOf(penguins.schema.year).toEqualTypeOf<"int32">();
  expectTypeOf((await penguins.collect()).toRows({ exact: true })[0]!.id).toEqualTypeOf<
    bigint | null
  >();

  const selected = penguins.select("species", (c) => c.mass.gt(4000).rename("heavy"), {
    born: (c) => c.seen.dt.year(),
  });
  expectTypeOf(await rowOf(selected)).toEqualTypeOf<{
    species: string | null;
    heavy: boolean | null;
    born: number | null;
  }>();
  expectTypeOf(await rowOf(penguins.select((c) => [c.species, lit(1).sub(c.mass)]))).toEqualTypeOf<{
    species: string | null;
    mass: number | null;
  }>();
  expectTypeOf(await rowOf(penguins.select((c) => ({ name: c.species })))).toEqualTypeOf<{
    name: string | null;
  }>();

  const assigned = selected
    .assign({ species: (c) => c.species.str.length(), one: 1 })
    .drop("born")
    .rename({ heavy: "big" });
  expectTypeOf(await rowOf(assigned)).toEqualTypeOf<{
    species: number | null;
    big: boolean | null;
    one: number | null;
  }>();

  const islands = backend.fromRows([{ species: "a", island: "b" }]);
  expectTypeOf(
    await rowOf(penguins.select("species", "mass").join(islands, { on: "species" })),
  ).toEqualTypeOf<{
    species: string | null;
    mass: number | null;
    island: string | null;
  }>();
  expectTypeOf(await rowOf(islands.join(penguins, { how: "semi", on: "species" }))).toEqualTypeOf<{
    species: string | null;
    island: string | null;
  }>();

  const summary = penguins
    .groupBy("species")
    .aggregate((c) => c.seen.max(), len().rename("n"), { mean: (c) => c.mass.mean() });
  expectTypeOf(await rowOf(summary)).toEqualTypeOf<{
    species: string | null;
    seen: Date | null;
    n: number | null;
    mean: number | null;
  }>();
  expectTypeOf(await rowOf(penguins.select("id").cast({ id: datetime("ms") }))).toEqualTypeOf<{
    id: Date | null;
  }>();
  expectTypeOf(
    await rowOf(penguins.select({ size: (c) => when(c.mass.gt(1), "big").otherwise(null) })),
  ).toEqualTypeOf<{ size: string | null }>();
  expectTypeOf(await rowOf(concat([islands, islands]))).toEqualTypeOf<{
    species: string | null;
    island: string | null;
  }>();
}

export async function columnsAndScalars() {
  const mass = penguins.col("mass");
  expectTypeOf(await mass.mean().value()).toEqualTypeOf<number | null>();
  expectTypeOf(await mass.std().gt(0).bool()).toEqualTypeOf<boolean>();
  expectTypeOf((await mass.mean().sub(mass).gt(0).collect()).toValues()).toEqualTypeOf<
    (boolean | null)[]
  >();
  expectTypeOf((await mass.collect()).toArray()).toEqualTypeOf<Float32Array>();
  expectTypeOf((await lit(1).sub(mass).collect()).name).toEqualTypeOf<"mass">();
  expectTypeOf(backend.columnFrom(["a"]).toValues()).toEqualTypeOf<(string | null)[]>();
  const [frame, column, value] = await collectAll([
    penguins.select("species"),
    mass,
    penguins.col("species").min(),
  ]);
  expectTypeOf(frame.toColumns()).toEqualTypeOf<{ species: (string | null)[] }>();
  expectTypeOf(column.toValues()).toEqualTypeOf<(number | null)[]>();
  expectTypeOf(value).toEqualTypeOf<string | null>();
}

export function mistakesDoNotCompile() {
  // @ts-expect-error no such column
  penguins.col("weight");
  // @ts-expect-error no such column
  penguins.select("weight");
  // @ts-expect-error no such column
  penguins.filter((c) => c.weight.gt(1));
  // @ts-expect-error no such column
  penguins.sort("weight");
  // @ts-expect-error no such column
  penguins.groupBy("weight");
  // @ts-expect-error no such column
  penguins.drop("weight");
  // @ts-expect-error no such column
  penguins.rename({ mass: "m", weight: "w" });
  // @ts-expect-error no such column on the right
  penguins.join(penguins.select("mass"), { on: "species" });
  // @ts-expect-error the column was dropped
  penguins.drop("mass").col("mass");
  // @ts-expect-error the column was renamed
  penguins.rename({ mass: "weight" }).col("mass");
  // @ts-expect-error a string has no arithmetic
  penguins.select((c) => c.species.add(1));
  // @ts-expect-error nor can it be added to a number
  penguins.select((c) => c.mass.add(c.species));
  // @ts-expect-error a number does not compare with a string
  penguins.col("mass").gt("heavy");
  // @ts-expect-error a string has no mean
  penguins.col("species").mean();
  // @ts-expect-error logic needs bools
  penguins.col("mass").and(true);
  // @ts-expect-error a number has no year
  penguins.col("mass").dt.year();
  // @ts-expect-error a number is not text
  penguins.col("mass").str.trim();
  // @ts-expect-error a number is no condition
  void penguins.col("mass").sum().bool();
  // @ts-expect-error a lazy frame has no rows to read
  penguins.toRows();
}

export async function unknownSchemasNeedNoCasts(frame: DataFrame, name: string) {
  let result = frame
    .filter(col(name).gt(frame.col(name).mean()))
    .assign({ [name]: col(name).add(1) });
  result = result.select(name, col("b").str.trim()).sort([name, "b"]);
  result = result.join(frame, { on: name }).groupBy(name).aggregate(col("b").sum());
  let total = col(name);
  for (const other of frame.columnNames) total = total.add(col(other)).mul(2);
  return (await result.assign(total).collect()).toRows()[0]?.[name];
}

export async function typedValuesFitUntypedParameters() {
  const frame: DataFrame = penguins;
  const eager: EagerFrame = await penguins.collect();
  const narrower: DataFrame<{ species: "string" }> = penguins;
  const column: Column = penguins.col("mass");
  const standing: Column = backend.columnFrom([1], { dtype: "int8", name: "b" });
  const scalar: Scalar = penguins.col("mass").max();
  const expressions: Expr[] = [col("a").gt(1), len(), lit(1)];
  // @ts-expect-error it has no island
  const wider: DataFrame<{ island: "string" }> = penguins;
  return [frame, eager, narrower, column, standing, scalar, expressions, wider];
}

export async function nestedFieldsAreTyped() {
  const events = backend.fromRows([
    { weight: 1, jets: [{ px: 1, py: 1, tag: "b" }], met: { pt: 1 } },
  ]);
  const extended = events.assign((c) =>
    c.jets.withComputed({ pt: (jet) => jet.field("px").pow(2).add(jet.field("py").pow(2)).sqrt() }),
  );
  const result = extended.select((c) => ({
    met: c.met.field("pt"),
    hard: c.jets.field("pt").mul(c.weight).gt(30),
    tags: c.jets.list.filter((jet) => jet.field("pt").gt(30)).field("tag"),
    pairs: c.jets.list.combinations(2, (a, b) => struct({ sum: a.field("pt").add(b.field("pt")) })),
    leading: c.jets.list.maxBy((jet) => jet.field("pt")),
    total: c.jets.field("pt").list.sum(),
  }));
  expectTypeOf(await rowOf(result)).toEqualTypeOf<{
    met: number | null;
    hard: (boolean | null)[] | null;
    tags: (string | null)[] | null;
    pairs: ({ sum: number | null } | null)[] | null;
    leading: { px: number | null; py: number | null; tag: string | null } | null;
    total: number | null;
  }>();
  expectTypeOf((await rowOf(result.explode("tags"))).tags).toEqualTypeOf<string | null>();
  const declared = backend.fromColumns({ a: [] }, { schema: { a: list(struct({ n: "int32" })) } });
  expectTypeOf((await rowOf(declared)).a).toEqualTypeOf<({ n: number | null } | null)[] | null>();

  // @ts-expect-error no such field
  extended.col("jets").field("eta");
  // @ts-expect-error it is computed only in the extended frame
  events.col("jets").field("pt");
  // @ts-expect-error no such field, within a callback
  extended.col("jets").list.map((jet) => jet.field("eta"));
  // @ts-expect-error a list of strings has no arithmetic
  extended.col("jets").field("tag").add(1);
  return col("any")
    .field("name")
    .gt(1)
    .list.map((x) => x.field("other").add(1));
}
