import { reference } from "@isoframe/reference";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { clauses, runCode } from "./specification.ts";

/** Turns each `// =>` and `// throws` into an assertion on the statement before it. */
function withAssertions(example: string): string {
  const { statements } = ts.createSourceFile("example.ts", example, ts.ScriptTarget.Latest, true);
  const code = statements.map((statement) => {
    const [, mark, outcome] = /^\s*\/\/ (=>|throws) (.*)/.exec(example.slice(statement.end)) ?? [];
    if (mark === undefined) return statement.getText();
    const expression = (statement as ts.ExpressionStatement).expression.getText();
    return mark === "=>"
      ? `expect(${expression}).toEqual(${outcome});`
      : `await expect(async () => (${expression})).rejects.toBeInstanceOf(${outcome});`;
  });
  return ts.transpile(code.join("\n"), { target: ts.ScriptTarget.ESNext, alwaysStrict: false });
}

function runExample(example: string): Promise<unknown> {
  return runCode(withAssertions(example), { backend: reference, expect });
}

describe("the example of each clause holds on the reference", () => {
  it.each(clauses.map(({ id, example = "" }) => [id, example]))("%s", async (_, example) => {
    const claims = example.match(/\/\/ (=>|throws) /g) ?? [];
    expect(claims.length).toBeGreaterThan(0);
    expect.assertions(claims.length + 1);
    await runExample(example);
  });
});

it("rejects an example whose claim is false", async () => {
  await expect(runExample("isNull(NaN); // => true")).rejects.toThrow("expected false");
  await expect(runExample("col(1);\n// throws DTypeError")).rejects.toThrow("instance of");
  await expect(runExample('col("a"); // throws ValueError')).rejects.toThrow("resolved");
});
