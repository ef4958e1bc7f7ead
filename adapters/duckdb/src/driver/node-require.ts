/** Node's modules, reached in a way that no bundler follows. */

const NODE_MODULE = "node:module";

/** `undefined` outside Node. */
export async function nodeRequire(): Promise<NodeJS.Require | undefined> {
  if (typeof process === "undefined" || typeof process.versions?.node !== "string")
    return undefined;
  const { createRequire } = (await import(
    /* @vite-ignore */ /* webpackIgnore: true */ NODE_MODULE
  )) as {
    createRequire: (from: string) => NodeJS.Require;
  };
  return createRequire(import.meta.url);
}
