/** Joins that would exhaust the memory, on the libraries that do not refuse them by themselves. */
import { spawnSync } from "node:child_process";
import { arquero } from "@isoframe/arquero";
import { danfo } from "@isoframe/danfo";
import { polars } from "@isoframe/polars";
import { col, len } from "@isoframe/standard";
import pl from "nodejs-polars";
import { describe, expect, it } from "vitest";

const LENGTH = 50_000;
const filled = (value, length = LENGTH) => new Array(length).fill(value);
const numbers = (length = LENGTH) => Array.from({ length }, (_, at) => at);
const count = async (frame) => (await frame.select({ n: len() }).collect()).toColumns().n[0];
const expectRefusal = (frame, rows) =>
  expect(frame.collect()).rejects.toMatchObject({
    name: "LimitError",
    message: expect.stringContaining(`would have ${rows} rows`),
  });

describe.each([arquero, danfo, polars])("$name", (backend) => {
  const join = (left, right, how) =>
    backend.fromColumns(left).join(backend.fromColumns(right), { on: Object.keys(left), how });

  it.each([
    ["strings", ["a"], ["a"]],
    ["NaNs", [NaN], [-NaN]],
    ["zeros", [0], [-0]],
    ["wide integers", [2n ** 60n], [2n ** 60n]],
    ["two keys", [true, "a"], [true, "a"]],
  ])("refuses a join of equal %s", async (_, ...sides) => {
    const [left, right] = sides.map((keys) =>
      Object.fromEntries(keys.map((key, at) => [`k${at}`, filled(key)])),
    );
    await expectRefusal(join(left, right), LENGTH ** 2);
  });

  it("counts the rows that have no match", async () => {
    const [left, right] = [{ k: [...filled(1), 2, null] }, { k: [...filled(1), 3] }];
    await expectRefusal(join(left, right, "left"), LENGTH ** 2 + 2);
    await expectRefusal(join(left, right, "outer"), LENGTH ** 2 + 3);
  });

  it("refuses fewer than 2^31 rows that are too wide to hold", async () => {
    const [length, width] = backend === polars ? [40_000, 100] : [10_000, 20];
    const wide = (prefix) =>
      backend.fromColumns(
        Object.fromEntries(numbers(width).map((at) => [prefix + at, new Float64Array(length)])),
      );
    await expectRefusal(wide("a").join(wide("b"), { how: "cross" }), length ** 2);
  });

  it("joins long sides whose keys repeat but rarely match", async () => {
    const [left, right] = [{ k: [...filled(1), 5] }, { k: [...filled(2), 5] }];
    expect(await count(join(left, right))).toBe(1);
    expect(await count(join({ k: filled(1) }, { k: filled(1) }, "semi"))).toBe(LENGTH);
    const nulls = { k: [...filled(null), 5] };
    expect(await count(join(nulls, nulls))).toBe(1);
  });

  it("does not count the rows that a filter has dropped", async () => {
    const side = (name) =>
      backend.fromColumns({ k: filled(1), [name]: numbers() }).filter(col(name).lt(100));
    expect(await count(side("a").join(side("b"), { on: "k" }))).toBe(10_000);
  });
});

describe("a lazy query of Polars", () => {
  const [a, b] = [col("a"), col("b")];
  const pairs = (length) =>
    polars
      .fromColumns({ a: numbers(length) })
      .join(polars.fromColumns({ b: numbers(length) }), { how: "cross" });

  it("is run to see how long a LazyFrame or an exploded list is", async () => {
    const lazy = polars.fromNative(pl.DataFrame({ k: filled(1) }).lazy());
    await expectRefusal(lazy.join(lazy, { on: "k" }), LENGTH ** 2);
    const exploded = (name) => polars.fromColumns({ [name]: [filled(1)] }).explode(name);
    await expectRefusal(exploded("a").join(exploded("b"), { how: "cross" }), LENGTH ** 2);
  });

  it("is refused at the join that outgrows the memory", async () => {
    const ones = polars.fromColumns({ k: filled(1, 1_500) });
    await expectRefusal(ones.join(ones, { on: "k" }).join(ones, { on: "k" }), 1_500 ** 3);
  });

  it("counts the elements of lists, which each row copies", async () => {
    const lists = polars.fromColumns({ a: [numbers(500_000)] });
    const long = polars.fromColumns({ b: new Int8Array(5_000_000) });
    await expectRefusal(lists.join(long, { how: "cross" }), 5_000_000);
  });

  it("filters more pairs than it could hold", async () => {
    expect(await count(pairs().filter(a.eq(b).and(a.lt(b.mul(2)))))).toBe(LENGTH - 1);
  });
});

it.each(["arquero", "danfo", "polars"])("%s gives what it admits, in a small heap", (name) => {
  const program = `
    const backend = (await import("./dist/${name}.js")).${name};
    const side = (name, length) =>
      backend.fromColumns({ k: new Int32Array(length), [name]: Array.from({ length }, (_, at) => "text " + at) });
    const join = (length) => side("a", length).join(side("b", length), { on: "k" }).collect();
    const { message } = await join(3000).catch((error) => error);
    const length = Math.floor(0.99 * Math.sqrt(/room for (\\d+) such rows in a JavaScript heap/.exec(message)[1]));
    console.log((await join(length)).toColumns().k.length === length ** 2);`;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ["--max-old-space-size=192", "--input-type=module", "--eval", program],
    { encoding: "utf8" },
  );
  expect(stdout.trim(), stderr).toBe("true");
});
