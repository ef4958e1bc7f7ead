import type { Rule, SourceCode } from "eslint";
import { asNode, is, type Node } from "./syntax.ts";
import { type Services, Types } from "./types.ts";

const NEEDS_TYPES =
  "isoframe's rules need type information, and there is none for this file. " +
  "Parse it with typescript-eslint, and set languageOptions.parserOptions.projectService to true.";

const DATAFRAME_ENTRY = /^isoframe(?:\/(?!eslint$|footguns$).*)?$/;

/** The files that have been told, so that only one of the rules does so. */
const told = new WeakSet<SourceCode>();

/** New text for a node. One that is not safe is offered to the user, and never applied by `--fix`. */
export interface Rewrite {
  readonly node: Node;
  readonly text: string;
  readonly isSafe: boolean;
}

export interface Tools<MessageId extends string> {
  readonly source: SourceCode;
  readonly types: Types;
  report(node: Node, messageId: MessageId, data?: Record<string, string>, rewrite?: Rewrite): void;
}

interface Definition<MessageId extends string> {
  readonly description: string;
  readonly messages: Record<MessageId, string>;
  readonly rewrites?: "fixes" | "suggestions";
  listen(tools: Tools<MessageId>): Rule.RuleListener;
}

/** Configuration files and the like rarely have types, so only a file that uses isoframe is told. */
function askForTypes(context: Rule.RuleContext): Rule.RuleListener {
  const { sourceCode } = context;
  return {
    "ImportDeclaration, ImportExpression"(node: Node) {
      if (!is(node, "ImportDeclaration", "ImportExpression") || !is(node.source, "Literal")) return;
      if (told.has(sourceCode) || !DATAFRAME_ENTRY.test(String(node.source.value))) return;
      told.add(sourceCode);
      context.report({ node, messageId: "needsTypes" });
    },
  };
}

export function defineRule<MessageId extends string>({
  description,
  messages,
  rewrites,
  listen,
}: Definition<MessageId>): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description, recommended: true },
      schema: [],
      messages: { ...messages, needsTypes: NEEDS_TYPES, write: "Write `{{text}}`." },
      hasSuggestions: rewrites !== undefined,
      ...(rewrites === "fixes" && { fixable: "code" }),
    },
    create(context) {
      const source = context.sourceCode;
      const { program, esTreeNodeToTSNodeMap: nodes } = (source.parserServices ?? {}) as Services;
      if (!program || !nodes) return askForTypes(context);

      const report: Tools<MessageId>["report"] = (node, messageId, data, rewrite) => {
        const problem = { node: asNode(node), messageId, data };
        if (rewrite === undefined) return context.report(problem);
        const { text } = rewrite;
        const replaced = asNode(rewrite.node);
        const fix: Rule.ReportFixer = (fixer) => fixer.replaceText(replaced, text);
        const keepsComments = source
          .getCommentsInside(replaced)
          .every(({ value }) => text.includes(value));
        context.report(
          rewrite.isSafe && keepsComments
            ? { ...problem, fix }
            : { ...problem, suggest: [{ messageId: "write", data: { text }, fix }] },
        );
      };
      return listen({ source, types: new Types(program, nodes), report });
    },
  };
}
