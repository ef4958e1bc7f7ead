// Prints the totals of a vitest JSON report as one line. A file that failed to load, or whose
// hook failed, has no failed test of its own, and counts as one.
import { readFileSync } from "node:fs";

const { testResults } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const count = (file, ...statuses) =>
  file.assertionResults.filter(({ status }) => statuses.includes(status)).length;
const total = (ofFile) => testResults.reduce((sum, file) => sum + ofFile(file), 0);

const passed = total((file) => count(file, "passed"));
const failed = total((file) => Math.max(count(file, "failed"), Number(file.status === "failed")));
const skipped = total((file) => count(file, "skipped", "pending", "todo"));
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
