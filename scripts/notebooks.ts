import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../symbolic/errors.js";
import { filesIn, writeWhole } from "./files.js";
import { EXIT, jsonText, runScript } from "./terminal.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const [PRIVATE, NOTEBOOKS] = [join(ROOT, ".jupyter"), join(ROOT, "notebooks")];
const KERNEL = join(PRIVATE, "kernels", "tslab");
const CELL_SECONDS = 300;

function jupyter(...args: string[]): void {
  const { error, status } = spawnSync("jupyter", args, {
    stdio: "inherit",
    env: { ...process.env, JUPYTER_PATH: PRIVATE },
  });
  if (error)
    throw new InputError("cannot start jupyter; on Debian, install jupyter-core, jupyter-client and jupyter-nbconvert");
  if (status !== 0) process.exitCode = EXIT.failed;
}

/** A kernel that starts this checkout's tslab with this Node, so that nothing needs to be on the PATH. */
function writeKernel(): void {
  const tslab = createRequire(import.meta.url).resolve("tslab/bin/tslab");
  const argv = [process.execPath, tslab, "kernel", "--config-path", "{connection_file}"];
  writeWhole(join(KERNEL, "kernel.json"), jsonText({ argv, display_name: "TypeScript", language: "typescript" }));
}

function execute(...destination: string[]): void {
  const files = filesIn(NOTEBOOKS, /\.ipynb$/).map((name) => join(NOTEBOOKS, name));
  const settings = [`--ExecutePreprocessor.timeout=${CELL_SECONDS}`, "--ExecutePreprocessor.record_timing=False"];
  jupyter("nbconvert", "--to", "notebook", "--execute", ...settings, ...destination, ...files);
}

const TASKS = new Map([
  ["", () => execute("--output-dir", join(PRIVATE, "executed"))],
  ["--save", () => execute("--inplace")],
  ["--kernel", () => jupyter("kernelspec", "install", "--user", KERNEL)],
]);

void runScript(() => {
  const task = TASKS.get(process.argv.slice(2).join(" "));
  if (task === undefined) throw new InputError("the only arguments are --save and --kernel");
  writeKernel();
  task();
});
