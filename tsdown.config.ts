import { defineConfig } from "tsdown";

export default defineConfig([
  // CommonJS as well, for tslab's older module loader.
  {
    entry: { index: "derive/index.ts" },
    format: ["esm", "cjs"],
    platform: "neutral",
    dts: true,
    fixedExtension: false,
    logLevel: "error",
    // These come only as ES modules, which Node before 20.19 cannot require.
    deps: { alwaysBundle: [/^d3-/, "internmap"], onlyBundle: false },
  },
  // The command holds its small dependencies, since finding and loading many files is most of a short run.
  {
    entry: { stepsmith: "scripts/stepsmith.ts" },
    outDir: "dist/cli",
    platform: "node",
    dts: false,
    fixedExtension: false,
    logLevel: "error",
    deps: { alwaysBundle: ["commander", "yaml", "fraction.js", /^d3-/, "internmap"], onlyBundle: false },
  },
]);
