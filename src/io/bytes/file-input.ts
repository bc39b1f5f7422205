import { type BigIntStats, closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { dataError, type NormkitError } from "../../core/errors";
import { done, type Task } from "../../core/task";
import type { Feed, Input } from "./input";
import { pipeFeed } from "./pipe";
import { StreamInput } from "./stream-input";
import { attempt } from "./system-errors";

export const STANDARD_STREAM = "-";

export const changedError = (): NormkitError =>
  dataError("the file changed while it was being read; run again when nothing is writing to it");

/** Fills the target unless the file ends. */
export function readFully(descriptor: number, position: number, target: Uint8Array): number {
  let filled = 0;
  for (let count = -1; count !== 0 && filled < target.length; filled += count) {
    count = readSync(descriptor, target, filled, target.length - filled, position + filled);
  }
  return filled;
}

const stamp = ({ size, mtimeNs, ctimeNs }: BigIntStats): string => `${size} ${mtimeNs} ${ctimeNs}`;

function fileInput(descriptor: number, name: string, opened: BigIntStats, close: () => void): Input {
  const size = Number(opened.size);
  const check = (): void => {
    if (stamp(fstatSync(descriptor, { bigint: true })) !== stamp(opened)) throw changedError();
  };
  return {
    size,
    descriptor,
    read(position, target): Task<number> {
      const wanted = target.subarray(0, Math.max(size - position, 0));
      const count = attempt(`read ${name}`, () => readFully(descriptor, position, wanted));
      check();
      return done(count);
    },
    keep() {},
    verify: () => done(check()),
    close,
  };
}

/** A shell may have read part of a redirected file already. Only Linux tells. */
function isAtStart(descriptor: number): boolean {
  try {
    return /^pos:\s*0$/m.test(readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1"));
  } catch {
    return false;
  }
}

export function openInput(path: string): Input {
  const standard = path === STANDARD_STREAM || path === "/dev/stdin";
  const name = standard ? "standard input" : path;
  const descriptor = standard ? 0 : attempt(`read ${name}`, () => openSync(path, "r"));
  const stats = attempt(`read ${name}`, () => fstatSync(descriptor, { bigint: true }));
  if (stats.isFIFO() || stats.isSocket()) return new StreamInput(pipeFeed(descriptor, name));
  const close = (): void => void (standard || closeSync(descriptor));
  if (stats.isFile() && stats.size > 0n && (!standard || isAtStart(descriptor)))
    return fileInput(descriptor, name, stats, close);
  const pull: Feed["pull"] = (target) =>
    done(attempt(`read ${name}`, () => readSync(descriptor, target, 0, target.length, null)));
  return new StreamInput({ pull, close });
}
