import { closeSync, openSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { type Task, wait } from "../../core/task";
import { readFully } from "./file-input";
import { attempt } from "./system-errors";
import { uniqueName } from "./temporary";

/** Small inputs never touch the disk. */
const MEMORY_BYTES = 1 << 22;

/** Bytes kept for a later pass. The file is private, and has no name from the start, so nothing can leave it behind. */
export class Spool {
  length = 0;
  private readonly memory = Buffer.allocUnsafeSlow(MEMORY_BYTES);
  private descriptor?: number;
  private action = "";

  private *open(): Task<number> {
    const folder = (yield* wait(import("node:os"))).tmpdir();
    this.action = `keep the input in ${folder} for another pass (TMPDIR chooses the folder)`;
    const path = join(folder, uniqueName("normkit"));
    const descriptor = attempt(this.action, () => openSync(path, "wx+", 0o600));
    unlinkSync(path);
    return descriptor;
  }

  *append(bytes: Uint8Array): Task<void> {
    let taken = Math.min(bytes.length, Math.max(MEMORY_BYTES - this.length, 0));
    if (taken > 0) this.memory.set(bytes.subarray(0, taken), this.length);
    while (taken < bytes.length) {
      const descriptor = (this.descriptor ??= yield* this.open());
      const position = this.length + taken - MEMORY_BYTES;
      taken += attempt(this.action, () => writeSync(descriptor, bytes, taken, bytes.length - taken, position));
    }
    this.length += bytes.length;
  }

  /** Returns how much of the target it could fill. */
  read(position: number, target: Uint8Array): number {
    const count = Math.max(Math.min(target.length, this.length - position), 0);
    const near = this.memory.subarray(position, position + count);
    target.set(near);
    const { descriptor } = this;
    if (descriptor !== undefined && near.length < count) {
      attempt(this.action, () =>
        readFully(descriptor, position + near.length - MEMORY_BYTES, target.subarray(near.length, count)),
      );
    }
    return count;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.length = Math.min(this.length, MEMORY_BYTES);
  }
}
