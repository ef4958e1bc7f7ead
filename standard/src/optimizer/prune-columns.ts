import { aggregate, assign, inputsOf, select, window, withInputs } from "../plan/build.ts";
import type { ColumnReference, WindowColumn } from "../plan/expression.ts";
import { fieldNames } from "../plan/fields.ts";
import { postOrder } from "../plan/graph.ts";
import { columnsIn } from "../plan/inspect.ts";
import type { Plan } from "../plan/plan.ts";

/** What a step needs of each input (`null` for nothing at all), and how to make it from those. */
interface Pruned {
  readonly needs: readonly (Set<string> | null)[];
  rebuild(inputs: Plan[]): Plan;
}

function including(names: Set<string>, columns: readonly ColumnReference[]): Set<string> {
  for (const column of columns) names.add(column.name);
  return names;
}

function readBy(columns: readonly WindowColumn[]): ColumnReference[] {
  return columns.flatMap((column) => column.input ?? []);
}

function within(plan: Plan, names: ReadonlySet<string>): Set<string> {
  return new Set(fieldNames(plan.fields).filter((name) => names.has(name)));
}

/** Drops the columns outside `names`, but keeps one so that the rows can still be counted. */
function narrow(plan: Plan, names: ReadonlySet<string>): Plan {
  const kept = fieldNames(plan.fields).filter((name) => names.has(name));
  return select(plan, kept.length > 0 ? kept : [plan.fields[0]!.name]);
}

/** For a step that copies rows, where a column that nobody reads would be copied too. */
function withNarrowInputs(plan: Plan, needs: readonly Set<string>[]): Pruned {
  return {
    needs: needs.map((names) => new Set(names)),
    rebuild: (inputs) =>
      withInputs(
        plan,
        inputs.map((input, at) => narrow(input, needs[at]!)),
      ),
  };
}

/** Takes over `wanted`, which saves copying it at each step of a long and wide plan. */
function prune(plan: Plan, wanted: Set<string>): Pruned {
  switch (plan.kind) {
    case "source":
      return { needs: [], rebuild: () => narrow(plan, wanted) };
    case "persist":
    case "concat": {
      const all = fieldNames(plan.fields);
      const names = plan.kind === "persist" ? all : all.filter((name) => wanted.has(name));
      return {
        needs: plan.inputs.map(() => new Set(names)),
        rebuild: (inputs) =>
          withInputs(
            plan,
            inputs.map((input) => select(input, names)),
          ),
      };
    }
    case "select": {
      const names = fieldNames(plan.fields).filter((name) => wanted.has(name));
      const columns = plan.columns.filter((_, at) => wanted.has(plan.fields[at]!.name));
      return { needs: [new Set(columns)], rebuild: ([input]) => select(input!, columns, names) };
    }
    case "assign": {
      const changes = plan.columns.filter(
        ({ name, expression }) => expression.kind !== "column" || expression.name !== name,
      );
      const columns = changes.filter(({ name }) => wanted.delete(name));
      const read = columns.flatMap(({ expression }) => columnsIn(expression));
      return { needs: [including(wanted, read)], rebuild: ([input]) => assign(input!, columns) };
    }
    case "aggregate": {
      const columns = plan.columns.filter(({ name }) => wanted.has(name));
      return {
        needs: [including(new Set(), [...plan.keys, ...readBy(columns)])],
        rebuild: ([input]) => aggregate(input!, plan.keys, columns),
      };
    }
    case "window": {
      const { partitionBy, orderBy } = plan;
      const columns = plan.columns.filter(({ name }) => wanted.delete(name));
      const read = [...partitionBy, ...orderBy.map((key) => key.column), ...readBy(columns)];
      return {
        needs: [including(wanted, columns.length === 0 ? [] : read)],
        rebuild: ([input]) => window(input!, partitionBy, orderBy, columns),
      };
    }
    case "broadcast":
    case "zip": {
      const right = new Set(
        fieldNames(plan.inputs[1].fields).filter((name) => wanted.delete(name)),
      );
      if (right.size === 0) return { needs: [wanted, null], rebuild: ([left]) => left! };
      return { needs: [wanted, right], rebuild: (inputs) => withInputs(plan, inputs) };
    }
    case "filter":
      return withNarrowInputs(plan, [including(wanted, columnsIn(plan.predicate))]);
    case "sort":
      return withNarrowInputs(plan, [
        including(
          wanted,
          plan.keys.map((key) => key.column),
        ),
      ]);
    case "explode":
      return withNarrowInputs(plan, [including(wanted, [plan.column])]);
    case "slice":
      return withNarrowInputs(plan, [wanted]);
    case "take":
      return withNarrowInputs(plan, [wanted, new Set(fieldNames(plan.inputs[1].fields))]);
    case "join":
      return withNarrowInputs(plan, [
        including(within(plan.inputs[0], wanted), plan.leftOn),
        including(within(plan.inputs[1], wanted), plan.rightOn),
      ]);
  }
}

/** Leaves out every column, and every computation, that no result depends on. */
export function pruneColumns(roots: readonly Plan[]): Plan[] {
  const nodes = postOrder(roots, inputsOf);
  const wanted = new Map(roots.map((root) => [root, new Set(fieldNames(root.fields))]));
  const pruned = new Map<Plan, Pruned>();

  for (const plan of nodes.toReversed()) {
    const names = wanted.get(plan);
    if (names === undefined) continue;
    if (names.size === 0) names.add(plan.fields[0]!.name);
    const result = prune(plan, names);
    pruned.set(plan, result);
    result.needs.forEach((needs, at) => {
      const input = plan.inputs[at]!;
      const known = wanted.get(input);
      if (known !== undefined) needs?.forEach((name) => known.add(name));
      else if (needs !== null) wanted.set(input, needs);
    });
  }

  const rebuilt = new Map<Plan, Plan>();
  for (const plan of nodes) {
    const inputs = plan.inputs.map((input) => rebuilt.get(input)!);
    const result = pruned.get(plan)?.rebuild(inputs);
    if (result !== undefined) rebuilt.set(plan, result);
  }
  return roots.map((root) => select(rebuilt.get(root)!, fieldNames(root.fields)));
}
