/** Faults of when work runs, of what it may touch, and of reading the interchange protocol. */
import { columnOf } from "@isoframe/reference/column/table";
import { INTERCHANGE } from "@isoframe/standard/interchange/protocol";
import { filter, withInputs } from "@isoframe/standard/plan/build";
import { fieldIndex } from "@isoframe/standard/plan/fields";
import { columnsIn } from "@isoframe/standard/plan/inspect";
import { members, planning, step } from "../changes.ts";

/** The object, with some of its members replaced. */
function overriding(object, replacements) {
  const member = (_, key) => {
    if (Object.hasOwn(replacements, key)) return replacements[key];
    return typeof object[key] === "function" ? object[key].bind(object) : object[key];
  };
  return new Proxy({}, { get: member });
}

/** Whether the step leaves a column of its input as it is. */
function passesOn(plan, input, { name }) {
  if (plan.kind === "select") return plan.columns[fieldIndex(plan.fields, name)] === name;
  const isAssigned = plan.kind === "assign" && plan.columns.some((column) => column.name === name);
  return !isAssigned && input.fields.some((field) => field.name === name);
}

/** Moves filters across projections, as is right, and also into one input of this kind of step. */
const pushingFilters = (kind, side = 0) =>
  planning(function push(plan) {
    const [below] = plan.inputs;
    if (plan.kind !== "filter" || ![kind, "select", "assign"].includes(below.kind)) return plan;
    const at = below.kind === kind ? side : 0;
    const input = below.inputs[at];
    if (!columnsIn(plan.predicate).every((column) => passesOn(below, input, column))) return plan;
    return withInputs(below, below.inputs.with(at, push(filter(input, plan.predicate))));
  });

/** Reads each chunk's columns through `change(column, chunk)`, which gives members to replace. */
const importing = (change) =>
  members(({ from }) => {
    const changed = (frame, chunk) =>
      overriding(frame, {
        getChunks: () => [...frame.getChunks()].map(changed),
        getColumn: (at) => overriding(frame.getColumn(at), change(frame.getColumn(at), chunk ?? 0)),
      });
    const through = (producer) => ({
      [INTERCHANGE]: (options) => changed(producer[INTERCHANGE](options)),
    });
    return { from: (producer, options) => from(through(producer), options) };
  });

const hasMask = ({ describeNull: [kind] }) => kind >= 3;

/** A reader that starts at the mask's byte for the offset sees what this would show a right one. */
const withoutBitOffset = (column) => ({
  getBuffers() {
    const buffers = column.getBuffers();
    if (column.describeNull[0] !== 3 || buffers.validity === null) return buffers;
    const [{ bytes, ...buffer }, dtype] = buffers.validity;
    const shift = column.offset & 7;
    const moved = bytes.map((byte, at) => (byte << shift) | (bytes[at - 1] >> (8 - shift)));
    return { ...buffers, validity: [{ ...buffer, bytes: moved }, dtype] };
  },
});

export const executionFaults = [
  [
    "sorts its input in place for a median",
    "values.immutable",
    step("aggregate", (run, given, table) => {
      const result = run(given, table);
      for (const { fn, input } of given.columns)
        if (fn === "median") columnOf(table, input.name).values.sort();
      return result;
    }),
  ],
  [
    "writes a replaced column over the old one",
    "values.immutable",
    step("assign", (run, given, table) => {
      const result = run(given, table);
      for (const [at, { dtype, values }] of table.columns.entries())
        if (dtype === "float64" && result.columns[at].dtype === dtype)
          values.set(result.columns[at].values);
      return result;
    }),
  ],
  [
    "runs a filter as soon as it is built",
    "lazy.build",
    members(({ fromColumns }) => ({
      fromColumns(...given) {
        const frame = fromColumns(...given);
        return overriding(frame, {
          filter(mask) {
            void frame.filter(mask).collect();
            return frame.filter(mask);
          },
        });
      },
    })),
  ],
  [
    "runs a persisted step each time",
    "lazy.persist",
    planning((plan) => (plan.kind === "persist" ? plan.inputs[0] : plan)),
  ],
  [
    "runs shared work once for each result",
    "lazy.collect-all",
    ({ prepare }) => ({
      prepare: (roots) =>
        roots.flatMap((root) => planning((plan) => ({ ...plan }))({ prepare }).prepare([root])),
    }),
  ],
  [
    "runs a filter with a cast before an earlier filter",
    "lazy.dropped-rows",
    planning((plan) => {
      const [below] = plan.inputs;
      if (plan.kind !== "filter" || below.kind !== "filter") return plan;
      return filter(filter(below.inputs[0], plan.predicate), below.predicate);
    }),
  ],
  [
    "casts every row and filters afterwards",
    "lazy.dropped-rows",
    planning((plan) => {
      const [below] = plan.inputs;
      if (plan.kind !== "assign" || below.kind !== "filter") return plan;
      if (!columnsIn(below.predicate).every((column) => passesOn(plan, below, column))) return plan;
      return filter(withInputs(plan, below.inputs), below.predicate);
    }),
  ],
  ["pushes a filter across a window", "lazy.filter-order", pushingFilters("window")],
  [
    "pushes a filter across a sort that keeps its first rows",
    "lazy.filter-order",
    pushingFilters("sort"),
  ],
  ["pushes a filter across a slice", "lazy.filter-order", pushingFilters("slice")],
  ["pushes a filter to the null side of a join", "lazy.filter-order", pushingFilters("join", 1)],
  [
    "loses the nulls of every chunk but the first",
    "interchange.chunks",
    importing((_, chunk) => (chunk > 0 ? { describeNull: [0, null] } : {})),
  ],
  ["ignores a column's offset", "interchange.layout", importing(() => ({ offset: 0 }))],
  ["ignores the offset within a mask's byte", "interchange.layout", importing(withoutBitOffset)],
  [
    "takes 0 in every mask for missing",
    "interchange.nulls",
    importing((column) => (hasMask(column) ? { describeNull: [column.describeNull[0], 0] } : {})),
  ],
  [
    "takes a sentinel for a value",
    "interchange.nulls",
    importing(({ describeNull }) => (describeNull[0] === 2 ? { describeNull: [0, null] } : {})),
  ],
];
