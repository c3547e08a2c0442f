import { defineConfig } from "vitest/config";

// Time limits only end a hung test. Speed is measured by the benchmarks.
const limits = { testTimeout: 300_000, hookTimeout: 300_000, setupFiles: ["test/support/setup.ts"] };

// These take minutes between them, in starting hundreds of processes or reading huge inputs. CI runs them all.
const SLOW = [
  "test/**/*.large.test.ts",
  "test/guides/{guides,placements}.test.ts",
  "test/reliability/{damage,races,restore,storage}.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...limits,
          name: "main",
          // Files share a process, so that the source is loaded once. test/support/setup.ts tidies up between them.
          isolate: false,
          include: ["test/**/*.test.ts"],
          exclude: ["test/{outside,install,go,litewitness,python}/**", "**/*.browser.test.ts", ...SLOW],
        },
      },
      { test: { ...limits, name: "browser", include: ["test/**/*.browser.test.ts"] } },
      { test: { ...limits, name: "slow", include: SLOW } },
      { test: { ...limits, name: "outside", include: ["test/outside/**/*.test.ts"] } },
      { test: { ...limits, name: "python", include: ["test/python/**/*.test.ts"] } },
      { test: { ...limits, name: "go", include: ["test/go/**/*.test.ts"] } },
      { test: { ...limits, name: "witness", include: ["test/litewitness/**/*.test.ts"] } },
      { test: { ...limits, name: "install", include: ["test/install/**/*.test.ts"], testTimeout: 1_800_000 } },
      {
        test: {
          ...limits,
          name: "trials",
          include: ["test/reliability/*.{test,trial}.ts"],
          env: { ALLOT_TRIALS: "long" },
          testTimeout: 7_200_000,
        },
      },
    ],
  },
});
