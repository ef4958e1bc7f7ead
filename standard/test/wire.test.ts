import { reference } from "@isoframe/reference";
import { referenceEngine } from "@isoframe/reference/engine";
import { build } from "esbuild";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defineBackend } from "../src/backend/define-backend.ts";
import {
  col,
  concat,
  datetime,
  deserialize,
  DTypeError,
  list,
  lit,
  scan,
  serialize,
  struct,
  UnsupportedError,
  ValueError,
} from "../src/index.ts";
import { allDefinitions } from "../src/plan/all-definitions.ts";
import { portableRegex } from "../src/terms/portable-regex.ts";
import { STEP_READERS } from "../src/wire/read-steps.ts";
import { checkRegexForm } from "../src/wire/regex-form.ts";
import { isValidPlan, plans, schema, tables, tablesOn } from "./wire-fixture.ts";

const t = scan("t", tables.t.schema);
const [i, x] = [col("i"), col("x")];
const columnsOf = async (frame) => (await frame.collect()).toColumns({ exact: true });
const sent = (frame, frames = tablesOn()) => deserialize(serialize(frame), frames);

/** The values of every member with this name, at any depth. */
function membersNamed(name, document) {
  const found = [];
  JSON.stringify(document, (key, value) => (key === name && found.push(value), value));
  return found;
}

describe("the plans of version 1", () => {
  const asStored = (_, value) => {
    if (typeof value === "bigint") return `${value}n`;
    return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  };

  it.each(Object.entries(plans))("still give their results: %s", async (_, { plan, expected }) => {
    const found = await columnsOf(deserialize(plan, tablesOn()));
    expect(JSON.parse(JSON.stringify(found, asStored))).toEqual(expected);
    expect(isValidPlan(plan)).toBe(true);
  });

  it("use only functions that are still defined, all of which the JSON Schema lists", () => {
    const known = new Set(allDefinitions().keys());
    const used = new Set(membersNamed("fn", plans));
    expect([...used].filter((fn) => !known.has(fn))).toEqual([]);
    expect(new Set(membersNamed("fn", schema).flatMap((fn) => fn.enum ?? []))).toEqual(known);
  });

  it("use every kind of entry", () => {
    const published = new Set(membersNamed("kind", schema).map((kind) => kind.const));
    expect(new Set(membersNamed("kind", plans))).toEqual(published);
    expect(Object.keys(STEP_READERS).filter((kind) => !published.has(kind))).toEqual([]);
  });
});

describe("what JSON has no way to say", () => {
  const floats = [NaN, -0, 0, Infinity, -Infinity, Number.MIN_VALUE, 0.1, null];
  const texts = ["NaN", "\ud800", "a\udfff", "\0", "\u2028", "", "__proto__", "constructor"];

  it("survives in literals and in names", async () => {
    const values = [...floats, ...texts, 2n ** 64n - 1n, -(2n ** 63n)];
    const names = values.map((_, at) => texts[at] ?? String(at));
    const frame = t.select(values.map((value, at) => lit(value).rename(names[at])));
    const received = sent(frame);
    expect(received.columnNames).toEqual(names);
    const found = await columnsOf(received);
    expect(names.map((name) => found[name][0])).toEqual(values);
  });

  it("survives in inline data, at any depth", async () => {
    const record = struct(
      new Map([
        ["__proto__", list("float64")],
        ["n", "uint64"],
      ]),
    );
    const records = floats.map((value, at) =>
      at === 1 ? null : { ["__proto__"]: at === 2 ? null : [value, -0], n: 2n ** 63n },
    );
    const frame = reference.fromColumns(
      { floats, texts, records, times: floats.map((_, at) => 2n ** 62n + BigInt(at)) },
      { schema: { records: record, times: datetime("ns", "Asia/Kathmandu") } },
    );
    for (const source of [
      frame,
      await frame.sliceRows(3).collect(),
      await frame.head(0).collect(),
    ]) {
      const received = deserialize(serialize(source), {}, { backend: reference });
      expect(received.schema).toEqual(source.schema);
      expect(await columnsOf(received)).toEqual(await columnsOf(source));
    }
  });
});

describe("a plan as people save it", () => {
  const text = JSON.stringify(plans.strings.plan, null, 2).replaceAll("\n", "\r\n");
  it.each([
    ["with a byte order mark", `\uFEFF${text}`],
    ["as UTF-8", Buffer.from(`\uFEFF${text}`)],
    ["as UTF-16LE", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["as UTF-16BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["as UTF-16 with no mark", Buffer.from(text, "utf16le")],
  ])("reads the same %s", async (_, saved) => {
    expect(await columnsOf(deserialize(saved, tablesOn()))).toEqual(plans.strings.expected);
  });
});

describe("a frame that has travelled", () => {
  it("computes a persisted step once", async () => {
    const frame = sent(t.sort("x").persist().head(1));
    expect((await frame.collect()).explain()).toContain("sort");
    expect((await frame.collect()).explain()).not.toContain("sort");
  });

  it("broadcasts every kind of single value", async () => {
    const singles = (frame) =>
      frame.select("i", {
        at: frame.col("i").getValue(1),
        kept: frame.col("i").max().persist(),
        member: frame.col("i").max().isIn(frame.col("x")).persist(),
        taken: frame.col("i").take(frame.col("i").min()),
      });
    expect(await columnsOf(sent(singles(t)))).toEqual(await columnsOf(singles(tablesOn().t)));
  });

  it("may have no columns", async () => {
    expect((await sent(t.select()).collect()).shape).toEqual([0, 0]);
  });

  it("can be built on, and bound to scans to be sent again", async () => {
    const step = serialize(t.assign({ i: i.mul(2) }));
    const twice = deserialize(step, { t: deserialize(step, { t }) });
    expect(await columnsOf(sent(twice).select(i.sum()))).toEqual({ i: [20n] });
  });
});

describe("the backend that a plan is bound on", () => {
  const levelZero = tablesOn(defineBackend({ ...referenceEngine, level: 0 }));

  it.each([
    ["head", (frame) => frame.head(1)],
    ["shift", (frame) => frame.select(i.shift(1))],
    ["first", (frame) => frame.groupBy("b").aggregate(i.first())],
  ])("refuses %s at level 0, unless the bound frame is sorted", async (_, use) => {
    expect(() => sent(use(t), levelZero)).toThrow(/needs level 1/);
    const sorted = levelZero.t.sort("x");
    expect(await columnsOf(sent(use(t), { t: sorted }))).toEqual(await columnsOf(use(sorted)));
  });

  it("takes at level 0 what the API allows there", async () => {
    const use = (frame) =>
      frame
        .unique({ subset: "i" })
        .filter(i.isIn(frame.col("x").add(3)))
        .select(i.rank(), x.shift(1).over("b", { orderBy: "s" }));
    expect(await columnsOf(sent(use(t), levelZero))).toEqual(await columnsOf(use(levelZero.t)));
    expect(() => sent(t.take([0]), levelZero)).toThrow(UnsupportedError);
  });

  it("refuses an extension that it lacks", async () => {
    const flat = tablesOn(defineBackend({ ...referenceEngine, extensions: [] }));
    await expect(deserialize(plans.lists.plan, flat).collect()).rejects.toThrow(UnsupportedError);
  });

  it("is one, and is that of the frames that are scanned", () => {
    const both = serialize(concat([t, scan("u", tables.t.schema)]));
    const frames = { u: levelZero.t, t: tablesOn().t };
    expect(() => deserialize(both, frames)).toThrow("different backends");
    expect(sent(t, frames).backend).toBe(reference);
    expect(() => deserialize(serialize(t), levelZero, { backend: reference })).toThrow(ValueError);
  });
});

it.each([
  ["a scan with no columns", () => scan("t", {}), ValueError],
  ["a scan with no name", () => scan({ a: "int8" }), ValueError],
  ["a scan of no dtype", () => scan("t", { a: "text" }), DTypeError],
  ["a column for a frame", () => serialize(t.col("i")), ValueError],
  ["unknown values", () => serialize(reference.fromColumns({ a: [new Map()] })), DTypeError],
  ["rows for a frame", () => deserialize(serialize(t), { t: [] }), ValueError],
  ["a frame for the frames", () => deserialize(serialize(t), tablesOn().t), ValueError],
  ["no backend", () => deserialize(serialize(tablesOn().t)), ValueError],
  ["a name for a backend", () => deserialize(serialize(t), {}, { backend: "x" }), ValueError],
])("refuses %s", (_, mistake, error) => {
  expect(mistake).toThrow(error);
});

describe("the form of a regular expression", () => {
  const patternsOf = (tokens) =>
    fc.sample(fc.array(fc.constantFrom(...tokens), { maxLength: 7 }), { seed: 9, numRuns: 5000 });
  const attempt = (check, pattern) => {
    try {
      return check(pattern);
    } catch (error) {
      expect(error).toBeInstanceOf(ValueError);
    }
  };
  const shared = [..."ab0é😀()[]^$|*+?-", "(?:", "[^", "{2}", "{0,40}", "{30,}", "{2,1}"];

  it("takes whatever the API makes of a pattern", () => {
    const written = patternsOf([...shared, ..." .}", "\\d", "\\S", "\\.", "\\n", "[\\w-]"]);
    const longest = ["\\S".repeat(500), "(".repeat(500) + ")".repeat(500)];
    const rewritten = [...written.map((tokens) => tokens.join("")), ...longest].flatMap(
      (pattern) => attempt(portableRegex, pattern) ?? [],
    );
    expect(rewritten.length).toBeGreaterThan(1000);
    for (const { source, matchesEmpty } of rewritten)
      expect(checkRegexForm(source).matchesEmpty, source).toBe(matchesEmpty);
  });

  it("takes nothing else", () => {
    for (const tokens of patternsOf([...shared, ..."./'\\", "(?=", "\\1", "\\b"])) {
      const pattern = tokens.join("");
      if (attempt(checkRegexForm, pattern)) expect(portableRegex(pattern).source).toBe(pattern);
    }
  });
});

it("stays out of a bundle that does not use it", async () => {
  const wireFilesWith = async (names) => {
    const { metafile } = await build({
      stdin: {
        contents: `export { ${names} } from "../src/index.ts"`,
        resolveDir: import.meta.dirname,
      },
      bundle: true,
      format: "esm",
      splitting: true,
      outdir: "unwritten",
      metafile: true,
      write: false,
    });
    const inputs = Object.assign(
      {},
      ...Object.values(metafile.outputs).map(({ inputs }) => inputs),
    );
    return Object.keys(inputs).filter(
      (file) => file.includes("/wire/") && inputs[file].bytesInOutput,
    );
  };
  expect(await wireFilesWith("col, DataFrame")).toEqual([]);
  expect(await wireFilesWith("deserialize")).not.toEqual([]);
});
