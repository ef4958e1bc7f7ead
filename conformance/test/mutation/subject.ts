/** The engine under test. In an audit its choices of kernel are put to the probe. */
import { referenceEngine } from "@isoframe/reference/engine";
import { chooser } from "../../../reference/test/other-choices.ts";

export function engineFor(probe) {
  chooser.answer = (question) => probe.answer(question);
  return referenceEngine;
}
