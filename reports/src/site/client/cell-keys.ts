/** The matrix is one stop for Tab, and arrow keys move within it. */
const STEPS: ReadonlyMap<string, readonly [rows: number, columns: number]> = new Map([
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
]);

/** Call it whenever the cells have been drawn anew. */
export function resetTabStop(matrix: HTMLElement): void {
  matrix.querySelectorAll("a").forEach((cell, at) => (cell.tabIndex = at === 0 ? 0 : -1));
}

/** The next link in a direction, past headings and cells that no test fills. */
function neighbourOf(cell: HTMLTableCellElement, down: number, right: number): HTMLElement | null {
  const { rows } = cell.closest("table")!;
  const { rowIndex } = cell.closest("tr")!;
  for (let distance = 1; ; distance++) {
    const next = rows[rowIndex + down * distance]?.cells[cell.cellIndex + right * distance];
    const link = next?.querySelector("a");
    if (next === undefined || link) return link ?? null;
  }
}

export function moveWithArrowKeys(matrix: HTMLElement): void {
  matrix.addEventListener("keydown", (event) => {
    const step = STEPS.get(event.key);
    const cell = (event.target as Element).closest("td");
    if (step === undefined || cell === null || event.altKey || event.metaKey) return;
    event.preventDefault();
    neighbourOf(cell, ...step)?.focus();
  });
  matrix.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLAnchorElement)) return;
    matrix.querySelector('a[tabindex="0"]')?.setAttribute("tabindex", "-1");
    target.tabIndex = 0;
  });
}
