// Measures what a browser application pays for `isoframe` with `isoframe/arquero`: every export of
// both, bundled from dist/, minified and gzipped, without Arquero itself.
import { dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { Rolldown } from "tsdown";

const TARGET_BYTES = 50_000;
const LISTED_FOLDERS = 15;
const root = fileURLToPath(new URL("..", import.meta.url));

const everythingIn = (...files) =>
  files.map((file) => `export * from ${JSON.stringify(root + file)};`).join("\n");

async function bundle(entry, codeSplitting = false) {
  const build = await Rolldown.rolldown({
    input: "entry",
    platform: "browser",
    external: /^arquero(\/|$)/,
    plugins: [
      {
        name: "entry",
        resolveId: (id) => (id === "entry" ? id : null),
        load: (id) => (id === "entry" ? entry : null),
      },
    ],
  });
  const { output } = await build.generate({ minify: true, codeSplitting });
  await build.close();
  return output;
}

/** The size of the entry's chunk and of all that it imports at once. */
function gzipped(chunks) {
  const needed = new Set([chunks.find((chunk) => chunk.isEntry)]);
  for (const { imports } of needed)
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) needed.add(chunk);
  return [...needed].reduce((total, { code }) => total + gzipSync(code, { level: 9 }).length, 0);
}
const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

const total = gzipped(await bundle(everythingIn("dist/index.js", "dist/arquero.js")));
const verdict = total <= TARGET_BYTES ? "met" : "missed";
console.log(
  `isoframe + isoframe/arquero: ${kilobytes(total)} (target ${kilobytes(TARGET_BYTES)}: ${verdict})`,
);
console.log(`isoframe alone: ${kilobytes(gzipped(await bundle(everythingIn("dist/index.js"))))}`);
const application = `export { col, len, lit } from ${JSON.stringify(`${root}dist/index.js`)};\n${everythingIn("dist/arquero.js")}`;
console.log(
  `first download of an application that uses col, len, lit and arquero: ${kilobytes(gzipped(await bundle(application, true)))}`,
);

// dist/ has lost the names of the files, so the shares come from a bundle of the sources.
const [{ modules }] = await bundle(
  everythingIn("standard/src/index.ts", "adapters/arquero/src/index.ts"),
);
const folders = new Map();
for (const [file, { code }] of Object.entries(modules)) {
  const folder = dirname(relative(root, file));
  folders.set(
    folder,
    (folders.get(folder) ?? 0) + (code ?? "").replace(/\/\*[^]*?\*\/|\s+/g, "").length,
  );
}
const whole = [...folders.values()].reduce((sum, length) => sum + length);
console.log("\nShares of the code:");
for (const [folder, length] of [...folders].sort((a, b) => b[1] - a[1]).slice(0, LISTED_FOLDERS))
  console.log(`${((100 * length) / whole).toFixed(1).padStart(6)}%  ${folder}`);
