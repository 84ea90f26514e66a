import js from "@eslint/js";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";

/** Imports go one way, scripts → derive → symbolic, and only scripts may touch files or the process. */
const layer = (files, forbidden, message) => ({
  files,
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: builtinModules,
        patterns: [
          { regex: "^node:", message: "The library runs in browsers too: only scripts/ may use Node's modules." },
          { regex: forbidden, message },
        ],
      },
    ],
    "no-restricted-globals": ["error", "process", "Buffer", "require", "console"],
  },
});

export default tseslint.config(
  { ignores: ["dist/", ".jupyter/", "derive/embedded.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "no-eval": "error", "no-implied-eval": "error", "no-new-func": "error", eqeqeq: "error" } },
  {
    files: ["{symbolic,derive,scripts}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layer(["symbolic/**"], "^(\\.\\./)+(derive|scripts|generated|test)/", "symbolic/ imports no other folder."),
  layer(["derive/**"], "^(\\.\\./)+(scripts|generated|test)/", "derive/ imports only symbolic/."),
  layer(["derive/runtime/**"], "^(?!\\./)", "Runtime code is embedded in emitted files: it imports only its siblings."),
);
