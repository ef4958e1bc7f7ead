import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { reference } from "@isoframe/reference";
import * as isoframe from "@isoframe/standard";
import { col, concat, duration, isNull, list, lit, struct, when } from "@isoframe/standard";
import { Rolldown } from "tsdown";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { frame, members, parametersOf, refusalOf, TOO_MANY } from "./members.ts";
import { probesOf } from "./wrong-arguments.ts";

interface Declared {
  readonly most: number;
  readonly returnsPromise: boolean;
  readonly alwaysThrows: boolean;
}

/** What the source declares of each function, and of each method as `Class.method`. */
function declarations(): Map<string, Declared> {
  const found = new Map<string, Declared>();
  const root = new URL("../src/", import.meta.url);
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) =>
    /^(api|dtypes|interchange.protocol|wire.(scan|(de)?serialize))\b.*\.ts$/.test(file),
  );
  const note = (key: string, { parameters, type }: ts.SignatureDeclaration): void => {
    const own = parameters.filter((parameter) => parameter.name.getText() !== "this");
    const most = own.at(-1)?.dotDotDotToken ? Infinity : own.length;
    const earlier = found.get(key);
    found.set(key, {
      most: Math.max(most, earlier?.most ?? 0),
      returnsPromise: type?.getText().startsWith("Promise<") ?? false,
      alwaysThrows: type?.getText() === "never",
    });
  };
  for (const file of files) {
    const text = readFileSync(new URL(file, root), "utf8");
    for (const node of ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true).statements) {
      if (ts.isFunctionDeclaration(node)) note(`isoframe.${node.name!.text}`, node);
      if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) continue;
      for (const member of node.members)
        if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member))
          note(`${node.name!.text}.${member.name.getText()}`, member);
    }
  }
  return found;
}

const declared = declarations();

function declarationOf({ label, owner, classes }: (typeof members)[number]): Declared {
  const keys = [...classes, owner].map((name) => name + label.slice(owner.length));
  return declared.get(keys.find((key) => declared.has(key))!)!;
}

const isOurs = (error: Error): boolean => Object.hasOwn(isoframe, error.name);

describe("every public member", () => {
  it("refuses one argument more than it declares, by name, and rejects if it is async", async () => {
    expect(members.length).toBeGreaterThan(500);
    for (const member of members) {
      const { most, returnsPromise, alwaysThrows } = declarationOf(member);
      if (most === Infinity || alwaysThrows) continue;
      expect(await parametersOf(member), member.label).toHaveLength(most);
      const refusal = await refusalOf(() => member.call(...new Array(most).fill("a"), "surplus"));
      expect(refusal?.error, member.label).toBeInstanceOf(isoframe.ValueError);
      expect(refusal!.error.message, member.label).toContain(member.name);
      expect(refusal!.rejected, member.label).toBe(returnsPromise);
    }
  });

  it("looks at each of a list of arguments", async () => {
    const variadic = members.filter((member) => declarationOf(member).most === Infinity);
    for (const member of variadic.filter(({ name }) => name !== "pipe")) {
      const refusal = await refusalOf(() => member.call("a", "b", Symbol()));
      expect(refusal && isOurs(refusal.error), member.label).toBe(true);
    }
  });

  it("takes undefined at the end for no argument", async () => {
    for (const member of members.filter((one) => declarationOf(one).most < Infinity)) {
      const without = await refusalOf(() => member.call());
      const padded = await refusalOf(() => member.call(...TOO_MANY.slice(0, -1)));
      expect(padded?.error.message, member.label).toBe(without?.error.message);
      expect(without === undefined || isOurs(without.error), member.label).toBe(true);
    }
  });

  it("meets a wrong argument or option with an error of its own, or with a result", async () => {
    const raw: string[] = [];
    const probed = new Set<unknown>();
    for (const member of members) {
      // A method is probed on a Column rather than an Expr, where it is also bound to a frame.
      if (member.owner === "Expr" ? member.name !== "over" : probed.has(member.method)) continue;
      probed.add(member.method);
      for (const { place, wrong, args } of await probesOf(member)) {
        const refusal = await refusalOf(() => member.call(...args));
        if (refusal && !isOurs(refusal.error)) raw.push(`${place} = ${wrong}: ${refusal.error}`);
      }
    }
    expect(raw).toEqual([]);
  });

  it("keeps its name and its length", () => {
    const named = members.filter(({ label }) => !label.includes("["));
    expect(named.map(({ method }) => method.name)).toEqual(named.map(({ name }) => name));
    expect([col, frame.join, frame.head, reference.from].map((f) => f.length)).toEqual([
      1, 2, 0, 2,
    ]);
  });
});

describe("a function that is passed to a loop", () => {
  const names = ["b", "a"];
  const loops: Record<string, (callback: (...args: never[]) => unknown) => unknown[]> = {
    map: (callback) => names.map(callback as never),
    flatMap: (callback) => names.flatMap(callback as never),
    "Array.from": (callback) => Array.from(new Set(names), callback as never),
    "Set.forEach": (callback) => gather(new Set(names), callback),
    "Map.forEach": (callback) => gather(new Map(names.map((name) => [{}, name])), callback),
    "a loop over an object": (callback) => {
      const object = { x: "b", y: "a" };
      return Object.entries(object).map(([key, name]) =>
        callback(...([name, key, object] as never[])),
      );
    },
    "a D3 selection": (callback) =>
      names.map((name, at) => callback(...([name, at, [{}, {}]] as never[]))),
  };

  function gather(items: { forEach(each: never): void }, callback: unknown): unknown[] {
    const results: unknown[] = [];
    const each = (...args: unknown[]) => results.push(Reflect.apply(callback as never, null, args));
    items.forEach(each as never);
    return results;
  }

  it.each(Object.entries(loops))("takes what %s adds", (_, loop) => {
    expect(frame.select(loop(col) as never).columnNames).toEqual(names);
    expect(frame.select(loop(frame.col.bind(frame)) as never).columnNames).toEqual(names);
    expect(loop(isNull)).toEqual([false, false]);
  });

  it("may be any that takes one argument", () => {
    expect([null, 1, undefined].filter(isNull)).toHaveLength(2);
    expect((["ms", "us"] as const).map(duration)).toEqual([duration("ms"), duration("us")]);
    expect(Array.from([["int8"]].flat() as "int8"[], list as never)).toEqual([list("int8")]);
    expect([{ a: "int8" }].map(struct as never)).toEqual([struct({ a: "int8" })]);
    expect([[frame], [frame, frame]].map(concat)).toHaveLength(2);
    expect([frame].map(isoframe.serialize)).toEqual([isoframe.serialize(frame)]);
    expect([1, 2].map(frame.head, frame)).toHaveLength(2);
    for (const stop of [() => {}].map(reference.observe)) stop();
  });

  it("does not take the index for a second argument", () => {
    const a = col("a");
    expect(() => [1].map(a.clip, a)).toThrow("wrap it, as in (x) => clip(x)");
    expect(() => [1].map(lit as never)).toThrow(isoframe.DTypeError);
  });

  it("is told from a call that only looks like one", () => {
    const calls: [unknown, unknown, unknown[]][] = [
      [col, null, ["a", "b", ["a", "b"]]],
      [col, null, ["a", "b", col("c")]],
      [col, null, ["a", -1]],
      [when, null, [true, 1, col("b")]],
      [col("a").shift, col("a"), [1, 0]],
      [col("a").add, col("a"), [1, 0, [2]]],
    ];
    for (const [callee, self, args] of calls)
      expect(() => Reflect.apply(callee as never, self, args)).toThrow(/takes at most/);
  });
});

describe("what would have no effect", () => {
  const empty = frame.select();
  const calls: Record<string, () => unknown> = {
    "a direction with no orderBy": () => col("a").rank().over("b", { ascending: false }),
    "a direction among the keys of sort": () => frame.sort(["a", false] as never),
    "a direction among the keys of sortedIndices": () =>
      isoframe.sortedIndices("a", false as never),
    "a second expression for take": () => frame.take((() => [col("a"), col("b")]) as never),
    "an option where there is no column": () => empty.sum({ axis: 1 } as never),
    "an option where every column is a key": () => frame.groupBy("a", "b").sum("a" as never),
    "a misspelt option of the protocol": async () =>
      (await frame.collect())[isoframe.INTERCHANGE]({ allow_copy: false } as never),
  };

  it.each(Object.entries(calls))("is refused: %s", async (_, call) => {
    expect((await refusalOf(call))?.error).toBeInstanceOf(isoframe.ValueError);
  });
});

it("refuses to construct any of the classes, and says where one comes from", () => {
  const classes = Object.entries(isoframe).filter(([name]) =>
    /^[A-Z][a-z]\w*(?<!Error)$/.test(name),
  );
  expect(classes).toHaveLength(7);
  for (const [name, Class] of classes)
    for (const args of [[], [{ a: [1] }], ["a", [1]], [null, null]])
      expect(() => Reflect.construct(Class as never, args)).toThrow(`${name} has no public constr`);
});

it("leaves a bundler free to drop the classes, and keeps the check of those that stay", async () => {
  const bundleOf = async (name: string): Promise<string> => {
    const entry = `export { ${name} } from ${JSON.stringify(fileURLToPath(new URL("../src/index.ts", import.meta.url)))};`;
    const build = await Rolldown.rolldown({
      input: "entry",
      plugins: [
        {
          name: "entry",
          resolveId: (id) => (id === "entry" ? id : null),
          load: (id) => (id === "entry" ? entry : null),
        },
      ],
    });
    const { output } = await build.generate({ minify: true });
    await build.close();
    return output[0].code;
  };
  expect(await bundleOf("isNull, concat")).not.toContain("cumulativeSum()");
  expect(await bundleOf("col")).toContain("cumulativeSum()");
});
