/** Every page's script: it copies code, and completes the addresses of badges. */
const SHOWN_FOR_MS = 1500;

async function copy(button: Element): Promise<void> {
  const code = button.previousElementSibling!;
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch {
    // There is no clipboard on a page that is served without TLS.
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), SHOWN_FOR_MS);
}

document.addEventListener("click", ({ target }) => {
  const button = (target as Element).closest("button.copy");
  if (button !== null) void copy(button);
});

// Only the browser knows where the site was published.
for (const code of document.querySelectorAll(".badge code")) {
  code.textContent = code.textContent.replace(
    /(?<=\]\()[^)]+/g,
    (path) => new URL(path, location.href).href,
  );
}
