/** Where bytes go. A file is written beside its target, and renamed when it is whole. */
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { NormkitError } from "../../core/errors";
import type { Hold } from "../../core/stream/pass";
import type { Task } from "../../core/task";
import { STANDARD_STREAM } from "./file-input";
import { sleep } from "./run";
import { attempt, codeOf, ioError } from "./system-errors";
import { forget, remember, uniqueName } from "./temporary";

/** Leaves room for the temporary's suffix within a name of 255 bytes. */
const LONGEST_STEM = 48;

export interface Sink {
  /** With `hold`, the bytes stay valid, so they may be written in the background. Later writes must have it too. */
  write(bytes: Uint8Array, hold?: Hold): Task<void>;
  /** Overwrites the first bytes, where that can be done. */
  rewriteStart?(bytes: Uint8Array): void;
}

export interface Output extends Sink {
  /** The descriptor of a device or pipe that is written directly. */
  readonly direct?: number;
  /** Finishes writing. Nothing after this can run out of space. */
  close(): void;
  /** Puts the file in its place. */
  commit(): void;
  discard(): void;
}

function* writeFully(descriptor: number, bytes: Uint8Array, name: string): Task<void> {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      // Another process may have left a shared pipe non-blocking.
      if (codeOf(error) !== "EAGAIN") throw ioError(`write ${name}`, error);
      yield* sleep(1);
    }
  }
}

/** On one of Node's I/O threads, while this one computes the next block. */
function writeBehind(descriptor: number, bytes: Uint8Array, name: string): Promise<void> {
  return new Promise((resolve, reject) =>
    fs.write(descriptor, bytes, (error, written) => {
      if (error) reject(ioError(`write ${name}`, error));
      else resolve(written < bytes.length ? writeBehind(descriptor, bytes.subarray(written), name) : undefined);
    }),
  );
}

function directOutput(descriptor: number, name: string, inherited: boolean): Output {
  let open = !inherited;
  const close = (): void => {
    if (open) fs.closeSync(descriptor);
    open = false;
  };
  const write: Sink["write"] = (bytes) => writeFully(descriptor, bytes, name);
  return { direct: descriptor, write, close, commit() {}, discard: close };
}

/** Follows links, even to a file that doesn't exist yet. */
function followLinks(path: string): string {
  const folder = fs.realpathSync.native(dirname(path));
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, basename(path));
  const link = fs.readlinkSync(path);
  return followLinks(resolve(link) === link ? link : `${folder}/${link}`);
}

class AtomicFile implements Output {
  private readonly temporary: string;
  private descriptor?: number;
  private made = false;

  constructor(
    private readonly name: string,
    private readonly target: string,
    private readonly old: fs.Stats | undefined,
    private readonly durable: boolean,
  ) {
    this.temporary = join(dirname(target), uniqueName(`.${basename(target).slice(0, LONGEST_STEM)}`));
  }

  private attempt<T>(work: () => T): T {
    return attempt(`write ${this.name}`, work);
  }

  private open(): number {
    if (this.descriptor !== undefined) return this.descriptor;
    remember(this.temporary);
    this.made = true;
    return (this.descriptor = this.attempt(() => fs.openSync(this.temporary, "wx", this.old ? 0o600 : 0o666)));
  }

  write(bytes: Uint8Array, hold?: Hold): Task<void> {
    const descriptor = this.open();
    return hold ? hold(() => writeBehind(descriptor, bytes, this.name)) : writeFully(descriptor, bytes, this.name);
  }

  rewriteStart(bytes: Uint8Array): void {
    this.attempt(() => fs.writeSync(this.open(), bytes, 0, bytes.length, 0));
  }

  close(): void {
    const { old } = this;
    const descriptor = this.open();
    try {
      if (old) fs.fchownSync(descriptor, process.getuid?.() === 0 ? old.uid : -1, old.gid);
    } catch {
      // Only a member of the old file's group can give it to the new one.
    }
    this.attempt(() => {
      if (old) fs.fchmodSync(descriptor, old.mode & 0o7777);
      if (this.durable) fs.fsyncSync(descriptor);
      this.descriptor = undefined;
      fs.closeSync(descriptor);
    });
  }

  commit(): void {
    this.attempt(() => fs.renameSync(this.temporary, this.target));
    this.made = false;
    forget(this.temporary);
  }

  discard(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    if (this.made) fs.rmSync(this.temporary, { force: true });
    [this.descriptor, this.made] = [undefined, false];
    forget(this.temporary);
  }
}

function inheritedDescriptor(path: string): number | undefined {
  if (path === STANDARD_STREAM || path === "/dev/stdout") return 1;
  if (path === "/dev/stderr") return 2;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

/** Undefined if there is no such file. */
export function isRegularFile(path: string): boolean | undefined {
  return attempt(`read ${path}`, () => fs.statSync(path, { throwIfNoEntry: false }))?.isFile();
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
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return directOutput(fs.openSync(path, "w"), path, false);
    const target = followLinks(path);
    for (const each of old ? [dirname(target), target] : [dirname(target)]) fs.accessSync(each, fs.constants.W_OK);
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
