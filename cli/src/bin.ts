#!/usr/bin/env node
/** What `isoframe` starts. An old Node can parse this file, and so is told why it cannot run the rest. */
import packageJson from "../../package.json" with { type: "json" };

const oldest = packageJson.engines.node.replace(">=", "");

if (process.versions.node.localeCompare(oldest, "en", { numeric: true }) < 0) {
  process.stderr.write(
    `error: isoframe needs Node ${oldest} or later, but this is Node ${process.versions.node}.\n`,
  );
  process.exitCode = 2;
} else {
  await import("./main.ts");
}
