import { describe, expect, it } from "vitest";
import { suite } from "../src/suite.ts";
import { membersOf, publicMembers } from "./public-members.ts";
import { clauses, files, index } from "./specification.ts";

const members = await publicMembers();
const specified = new Set(clauses.flatMap((clause) => clause.members));
const clauseIds = clauses.map(({ id }) => id);

function repeated(ids: string[]): string[] {
  return ids.filter((id, at) => ids.indexOf(id) !== at);
}

describe("the public members", () => {
  it("are found with what they inherit, and without what is internal", () => {
    for (const member of [
      "col",
      "Expr.add",
      "DataFrame.sum",
      "Column.parentDataFrame",
      "DataFrame[Symbol.iterator]",
    ])
      expect(members).toContain(member);
    for (const member of ["Expr.apply", "DataFrame.derive", "GroupBy.state"])
      expect(members).not.toContain(member);
    expect(membersOf("Backend", { added() {} })).toEqual(["Backend.added"]);
  });

  it("each have a clause", () => {
    expect([...members].filter((member) => !specified.has(member))).toEqual([]);
  });

  it("include every one that a clause names", () => {
    expect([...specified].filter((member) => !members.has(member))).toEqual([]);
  });
});

describe("the clauses", () => {
  it("have distinct, well-formed ids", () => {
    expect(repeated(clauseIds)).toEqual([]);
    expect(clauseIds.filter((id) => !/^[a-z][a-z0-9]*([.-][a-z0-9]+)+$/.test(id))).toEqual([]);
  });

  it("each have a test", () => {
    const tested = new Set(suite.map(({ clause }) => clause));
    expect(clauseIds.filter((id) => !tested.has(id))).toEqual([]);
  });

  it("refer only to clauses that exist", () => {
    const families = new Set(clauseIds.map((id) => id.split(".")[0]));
    const references = clauses.flatMap(({ prose }) => [
      ...prose.matchAll(/`(([a-z]+)\.[a-z0-9-]+)`/g),
    ]);
    const broken = references.filter(
      ([, id, family]) => families.has(family) && !clauseIds.includes(id!),
    );
    expect(broken.map(([, id]) => id)).toEqual([]);
  });

  it("are all reached from the index", () => {
    const linked = [...index.matchAll(/\]\((.+?\.md)\)/g)].map(([, file]) => file);
    expect(new Set(linked)).toEqual(new Set(files));
  });
});

describe("the tests", () => {
  it("have distinct ids of the form area/operation/aspect", () => {
    const ids = suite.map(({ id }) => id);
    expect(repeated(ids)).toEqual([]);
    expect(ids.filter((id) => !/^[A-Za-z0-9-]+(\/[A-Za-z0-9-]+){2}$/.test(id))).toEqual([]);
  });

  it("name their dtypes as a report must", () => {
    const odd = suite.filter(({ dtypes }) => dtypes.some((name) => typeof name !== "string"));
    expect(odd.map(({ id }) => id)).toEqual([]);
  });

  it("each name a clause that exists", () => {
    expect(suite.filter(({ clause }) => !clauseIds.includes(clause)).map(({ id }) => id)).toEqual(
      [],
    );
  });

  it("are scored under the extension of their clause, where it has one", () => {
    const extensions = new Map(clauses.map(({ id, extension }) => [id, extension]));
    const misplaced = suite.filter(
      ({ clause, extension }) => (extensions.get(clause) ?? extension) !== extension,
    );
    expect(misplaced.map(({ id }) => id)).toEqual([]);
  });
});
