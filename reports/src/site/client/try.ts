/** The "Try it" page's script. Programs run in workers, away from the page, and can be stopped. */
import { EXAMPLES } from "../try-examples.ts";
import type { Answer, Engine, Question } from "../try-messages.ts";
import { control, element, embedded, fill } from "./elements.ts";
import { type Progress, renderAnswers } from "./try-answers.ts";

const EDITORS = ["table", "program"] as const;

const engines = embedded<Engine[]>("engines");
const form = element<HTMLFormElement>("try");
const examples = control<HTMLSelectElement>(form, "example");
const workers = new Map<Engine, Worker>();
const progress = new Map<Engine, Progress>();
const busy = new Set<Engine>();

function written(): Record<(typeof EDITORS)[number], string> {
  return { table: control(form, "table").value, program: control(form, "program").value };
}

function draw(): void {
  fill(element("answers"), renderAnswers(progress));
  element("stop").hidden = busy.size === 0;
}

function settle(engine: Engine, outcome: Progress): void {
  busy.delete(engine);
  progress.set(engine, outcome);
  draw();
}

function discard(engine: Engine, reason: string): void {
  workers.get(engine)?.terminate();
  workers.delete(engine);
  settle(engine, reason);
}

function stop(): void {
  for (const engine of busy) discard(engine, "Stopped.");
}

function start(engine: Engine): Worker {
  const worker = new Worker(`assets/engine-${engine.name}.js`);
  worker.addEventListener("message", ({ data }: MessageEvent<Answer[]>) => {
    if (busy.has(engine)) settle(engine, data);
  });
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    discard(engine, `The engine stopped: ${event.message || "its script did not load"}.`);
  });
  workers.set(engine, worker);
  return worker;
}

function run(): void {
  stop();
  progress.clear();
  element("notice").textContent = "";
  history.replaceState(null, "", `#${new URLSearchParams(written())}`);
  const ticked = new FormData(form).getAll("engine");
  for (const engine of engines.filter(({ name }, at) => at === 0 || ticked.includes(name))) {
    progress.set(engine, workers.has(engine) ? "Running…" : "Loading…");
    busy.add(engine);
    const question: Question = { ...written(), modes: engine.modes };
    (workers.get(engine) ?? start(engine)).postMessage(question);
  }
  draw();
}

function clearAnswers(): void {
  stop();
  progress.clear();
  draw();
}

/** A link fills the editors and does no more: its code may be anyone's. */
function readLink(): void {
  const shared = new URLSearchParams(location.hash.slice(1));
  if (!EDITORS.some((name) => shared.has(name))) return;
  for (const name of EDITORS) control(form, name).value = shared.get(name) ?? "";
  clearAnswers();
  examples.selectedIndex = -1;
  element("notice").textContent =
    "This table and program came from a link, and have not run. Both are JavaScript: read them before you press Run.";
}

examples.addEventListener("change", () => {
  for (const name of EDITORS) control(form, name).value = EXAMPLES[examples.selectedIndex]![name];
  clearAnswers();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (location.protocol !== "file:") run();
  else
    element("notice").textContent =
      "A browser starts no workers for a page that is opened as a file. Add --serve to isoframe site.";
});
form.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
});
element("stop").addEventListener("click", stop);
addEventListener("hashchange", readLink);
readLink();
