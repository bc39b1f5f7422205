/** Opens what a path names for writing: a file, a device or a pipe. */
import { accessSync, closeSync, constants, lstatSync, openSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { NormkitError } from "../../core/errors";
import type { Task } from "../../core/task";
import { AtomicFile } from "./atomic-file";
import { STANDARD_STREAM } from "./file-input";
import { type Output, type Sink, writeFully } from "./sink";
import { attempt } from "./system-errors";

function directOutput(descriptor: number, name: string, inherited: boolean): Output {
  let open = !inherited;
  const close = (): void => {
    if (open) closeSync(descriptor);
    open = false;
  };
  const write: Sink["write"] = (bytes) => writeFully(descriptor, bytes, name);
  return { direct: descriptor, write, close, commit() {}, discard: close };
}

/** Follows links, even to a file that doesn't exist yet. */
function followLinks(path: string): string {
  const folder = realpathSync.native(dirname(path));
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, basename(path));
  const link = readlinkSync(path);
  return followLinks(resolve(link) === link ? link : `${folder}/${link}`);
}

function inheritedDescriptor(path: string): number | undefined {
  if (path === STANDARD_STREAM || path === "/dev/stdout") return 1;
  if (path === "/dev/stderr") return 2;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

/** Undefined if there is no such file. */
export function isRegularFile(path: string): boolean | undefined {
  return attempt(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }))?.isFile();
}

export function isSameFile(a: string, b: string): boolean {
  try {
    return followLinks(a) === followLinks(b);
  } catch {
    return false;
  }
}

/** Checks now that the file can be written, and makes it at the first write. `durable` syncs it before the rename. */
export function openOutput(path: string, durable = false): Output {
  const inherited = inheritedDescriptor(path);
  if (inherited !== undefined) return directOutput(inherited, inherited === 1 ? "the output" : path, true);
  if (path === "" || path.endsWith("/")) throw new NormkitError("io", `can't write "${path}": it is not a file's name`);
  return attempt(`write ${path}`, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return directOutput(openSync(path, "w"), path, false);
    const target = followLinks(path);
    for (const each of old ? [dirname(target), target] : [dirname(target)]) accessSync(each, constants.W_OK);
    return new AtomicFile(path, target, old, durable);
  });
}

/** Runs the work with outputs that it opens. They are all put in place after it, or, if anything fails, none is. */
export function* withOutputs<T>(work: (open: typeof openOutput) => Task<T>): Task<T> {
  const outputs: Output[] = [];
  try {
    const result = yield* work((path, durable) => outputs[outputs.push(openOutput(path, durable)) - 1]);
    for (const output of outputs) output.close();
    for (const output of outputs) output.commit();
    return result;
  } finally {
    for (const output of outputs) output.discard();
  }
}
