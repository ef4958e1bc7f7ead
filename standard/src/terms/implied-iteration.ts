/** An elementwise operation applies inside lists, and a value for the row is repeated into them. */
import { AmbiguousIterationError } from "../basics/errors.ts";
import { isList, listDtype, structDtype } from "../dtypes/nested.ts";
import { call, describeTerm } from "./call.ts";
import { haveSameCollection } from "./collections.ts";
import { alongside, elementDtype, mapList, marker } from "./lambda.ts";
import type { Term, TermOperation } from "./term.ts";

/** A struct with the fields "0", "1" and on. */
export function tupleDtype(lists: readonly Term[]): ReturnType<typeof structDtype> {
  return structDtype(lists.map((list, at) => ({ name: String(at), dtype: elementDtype(list) })));
}

export function tupleMember(tuple: Term, at: number, list: Term): Term {
  return { ...call("field", elementDtype(list), [tuple], { name: String(at) }), label: list.label };
}

export function zipLists(lists: readonly Term[]): Term {
  return alongside(lists[0]!, call("listZip", listDtype(tupleDtype(lists)), lists));
}

/** What an element of the list counts as, wherever it is reached by implied iteration. */
function elementIdentity(list: Term): Term {
  const known = list.sameAs ?? list;
  return known.kind === "call" && known.fn === "listMap"
    ? known.args[1]!.args[0]!
    : marker("element", elementDtype(list), known);
}

export function mapElements(list: Term, bodyOf: (element: Term) => Term): Term {
  return mapList(list, elementIdentity(list), bodyOf);
}

function ambiguous([first, ...others]: readonly Term[]): AmbiguousIterationError {
  const second = others.find((other) => !haveSameCollection([first!, other]))!;
  return new AmbiguousIterationError(
    `${describeTerm(first!)} and ${describeTerm(second)} are lists of different collections, or differently filtered, so their elements do not correspond.`,
    "Say how to iterate: a.list.map((x) => b.list.map((y) => x.add(y))) gives every pair, and a.list.map((x) => …) uses one element's own fields.",
  );
}

/** `stopsAt` says when the operands are to be taken as they are, though some are lists. */
export function insideLists(
  operation: TermOperation,
  stopsAt?: (operands: readonly Term[]) => boolean,
): TermOperation {
  const lifted: TermOperation = (operands, scope) => {
    const lists = [...new Set(operands.filter((term) => isList(term.dtype)))];
    if (lists.length === 0 || stopsAt?.(operands)) return operation(operands, scope);
    if (!haveSameCollection(lists)) throw ambiguous(lists);
    const withElements = (elements: readonly Term[]): Term =>
      lifted(
        operands.map((term) => elements[lists.indexOf(term)] ?? term) as [Term, ...Term[]],
        scope,
      );
    if (lists.length === 1) return mapElements(lists[0]!, (element) => withElements([element]));
    return mapElements(zipLists(lists), (tuple) =>
      withElements(
        lists.map((list, at) => ({
          ...tupleMember(tuple, at, list),
          sameAs: elementIdentity(list),
        })),
      ),
    );
  };
  return lifted;
}
