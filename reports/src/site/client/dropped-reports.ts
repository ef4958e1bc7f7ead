/** Takes report files from a drop anywhere on the page, or from the file chooser. */
import type { Library } from "../libraries.ts";
import { element } from "./elements.ts";

function loadScript(src: string): Promise<unknown> {
  return new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error(`Cannot load ${src}.`));
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}

async function read(file: File): Promise<Library[]> {
  if (!("isoframeClauses" in globalThis)) await loadScript("assets/clauses.js");
  if (!("isoframeReportReader" in globalThis)) await loadScript("assets/drop.js");
  return isoframeReportReader.read(file);
}

/** Calls `add` with the libraries of each good file, and says what became of every file. */
export function acceptReports(add: (libraries: readonly Library[]) => void): void {
  const input = element<HTMLInputElement>("report-file");
  const status = element("drop-status");

  async function take(files: readonly File[]): Promise<void> {
    const sentences: string[] = [];
    let hasFailed = false;
    for (const file of files) {
      try {
        const libraries = await read(file);
        add(libraries);
        sentences.push(`Added ${libraries.map(({ name }) => name).join(", ")} from ${file.name}.`);
      } catch (error) {
        const { name, message } = error as Error;
        sentences.push(name === "InputError" ? message : `Cannot read ${file.name}: ${message}`);
        hasFailed = true;
      }
    }
    status.className = hasFailed ? "notice bad" : "notice";
    status.textContent = sentences.join(" ");
  }

  input.addEventListener("change", () => {
    void take([...input.files!]);
    input.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") void take([...event.dataTransfer.files]);
    });
  }
}
