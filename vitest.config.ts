import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "out/**", ".stryker-tmp/**"],
    // These only stop a hang: no test is about how long something takes.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
