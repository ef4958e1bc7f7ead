/** A server for looking at the site. It listens on loopback, and serves nothing outside the folder. */
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, isAbsolute, join, relative, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "@isoframe/reports/input-error";

const LOOPBACK = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Served {
  readonly url: string;
  close(): void;
}

/** With links followed, the file must lie within `root` and not be hidden. */
async function fileFor(root: string, url: string): Promise<string | undefined> {
  try {
    const path = decodeURIComponent(url.split("?", 1)[0]!);
    const file = await realpath(join(root, path, path.endsWith("/") ? "index.html" : ""));
    const within = relative(root, file);
    const isVisible =
      !isAbsolute(within) && !within.split(sep).some((part) => part.startsWith("."));
    return isVisible && (await stat(file)).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

async function respond(
  root: string,
  { method, url = "/" }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (method !== "GET" && method !== "HEAD")
    return void response.writeHead(405, { Allow: "GET, HEAD" }).end();
  const file = await fileFor(root, url);
  if (file === undefined)
    return void response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
  response.writeHead(200, {
    "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
    "Cache-Control": "no-cache",
    "X-Content-Type-Options": "nosniff",
  });
  await pipeline(createReadStream(file), response);
}

/** With no port, the system chooses a free one. */
export async function serve(directory: string, port = 0): Promise<Served> {
  const root = await realpath(directory);
  const server = createServer((request, response) => {
    // A browser that goes away in the middle of a file is no fault.
    respond(root, request, response).catch(() => response.destroy());
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    throw new InputError(`Cannot serve on port ${port}: ${(error as Error).message}.`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
