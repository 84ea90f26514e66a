import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../symbolic/errors.js";

const LARGEST_FILE_BYTES = 20_000_000;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
};

/** Runs file work, and turns the system's errors into messages that name the file. */
function onFile<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new InputError(`cannot ${verb} ${path}: ${CAUSES[code] ?? message}`);
  }
}

export function readBytes(path: string): Uint8Array {
  return onFile("read", path, () => {
    const stats = statSync(path);
    if (stats.isCharacterDevice()) throw new InputError(`cannot read ${path}: it is a device`);
    if (stats.size > LARGEST_FILE_BYTES)
      throw new InputError(`${path} is past the size limit of ${LARGEST_FILE_BYTES} bytes`);
    return readFileSync(path);
  });
}

export function readText(path: string): string {
  return new TextDecoder().decode(readBytes(path));
}

/** The names of a folder's files that match, in an order that no locale changes. */
export function filesIn(folder: string, pattern: RegExp): string[] {
  return onFile("read", folder, () =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort(),
  );
}

/** Writes the whole file or nothing: the text goes to a neighbour first, which then takes the name. */
export function writeWhole(path: string, content: string): void {
  onFile("write", path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device cannot be replaced, and keeps nothing that a failure could spoil.
    if (old && !old.isFile()) return writeFileSync(path, content);
    const target = old ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    try {
      writeFileSync(draft, content);
      if (old) chmodSync(draft, old.mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function writeIfChanged(path: string, content: string): boolean {
  const isChanged = !existsSync(path) || readText(path) !== content;
  if (isChanged) writeWhole(path, content);
  return isChanged;
}

export function removeFile(path: string): void {
  onFile("remove", path, () => rmSync(path));
}
