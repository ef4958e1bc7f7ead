/** The ESLint rules that keep this repository's imports running one way. */
import { relative, resolve, sep } from "node:path";
import { circlesThrough } from "./circles.js";
import { importsIn } from "./imports.js";

const STRINGS = { type: "array", items: { type: "string" } };

const optionsWith = (properties) => [{ type: "object", properties, additionalProperties: false }];

/** The `src` folder of the workspace that the linted file is in. */
function sourceRoot({ cwd, filename }) {
  const parts = relative(cwd, filename).split(sep);
  return resolve(cwd, ...parts.slice(0, parts.indexOf("src") + 1));
}

const noCircles = {
  meta: {
    type: "problem",
    schema: optionsWith({ typesMayCircleIn: STRINGS }),
    messages: {
      circle:
        "This import is part of a circle of files or folders: {{links}}. Move what both sides need below them, or pass it in.",
    },
  },
  create: (context) => ({
    Program() {
      const { cwd, filename, options, sourceCode } = context;
      const root = sourceRoot(context);
      const exempt = (options[0]?.typesMayCircleIn ?? []).map((folder) => resolve(cwd, folder));
      const describe = ({ from, to }) => `${relative(root, from)} imports ${relative(root, to)}`;
      for (const circle of circlesThrough(importsIn(filename, sourceCode.text), root, exempt)) {
        context.report({
          loc: sourceCode.getLocFromIndex(circle[0].position),
          messageId: "circle",
          data: { links: circle.map(describe).join(", ") },
        });
      }
    },
  }),
};

const layers = {
  meta: {
    type: "problem",
    schema: optionsWith({ lowestFirst: STRINGS }),
    messages: {
      upward: "{{own}} may not import {{other}}, which is a higher layer. The order is: {{order}}.",
      unlisted: "{{own}} is in no layer. Move it into one, or list it in eslint.config.js.",
    },
  },
  create: (context) => ({
    Program() {
      const { filename, options, sourceCode } = context;
      const [{ lowestFirst }] = options;
      const root = sourceRoot(context);
      const layerOf = (file) => relative(root, file).split(sep)[0];
      const own = layerOf(filename);
      if (!lowestFirst.includes(own)) {
        context.report({ loc: { line: 1, column: 0 }, messageId: "unlisted", data: { own } });
        return;
      }
      for (const { to, position } of importsIn(filename, sourceCode.text)) {
        const other = layerOf(to);
        if (lowestFirst.indexOf(other) <= lowestFirst.indexOf(own)) continue;
        context.report({
          loc: sourceCode.getLocFromIndex(position),
          messageId: "upward",
          data: { own, other, order: lowestFirst.join(" < ") },
        });
      }
    },
  }),
};

export default { rules: { "no-circles": noCircles, layers } };
