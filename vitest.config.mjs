import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { isOnWindowsNode } from "./test/windows/wine.mjs";

const editor = "test/editor/*.test.ts";

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          // The benchmarks unpack earlier commits, tests included, in test/output.
          exclude: [editor, "test/output/**"],
          globalSetup: ["test/announceSkips.ts", "test/windows/wine.mjs"],
          setupFiles: ["test/lowerPriority.ts", "test/cleanUp.ts"],
          // Loading the source afresh for each file would take a tenth of the time.
          isolate: false,
          // Node takes 50 ms to read such certificates in every process that a test starts, and only one downloads.
          env: isOnWindowsNode ? {} : { NODE_EXTRA_CA_CERTS: "" },
          // These tests mostly wait for a process, so even two cores can serve several.
          maxWorkers: Math.max(3, availableParallelism() - 1),
        },
      },
      // A real editor is too heavy to run beside the others. On two cores, a second one starves the first.
      {
        extends: true,
        test: {
          name: "editor",
          include: [editor],
          globalSetup: "test/editor/prepare.mjs",
          setupFiles: ["test/editor/awaitInstall.mjs", "test/cleanUp.ts"],
          maxWorkers: availableParallelism() > 2 ? 2 : 1,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
