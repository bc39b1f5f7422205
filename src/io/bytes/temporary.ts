/** Keeps track of temporary files, so that a signal leaves none behind. */
import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const paths = new Set<string>();
let beforeDying: (() => void) | undefined;

export function uniqueName(stem: string): string {
  return `${stem}.${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
}

function removeTemporaries(): void {
  for (const path of paths) {
    rmSync(path, { force: true });
    forget(path);
  }
}

/** Dies of the same signal, so that a shell or `make` sees what happened. */
function die(signal: NodeJS.Signals): void {
  removeTemporaries();
  beforeDying?.();
  process.kill(process.pid, signal);
}

/** For the command. Signals are caught only while there is something to remove; the library leaves them alone. */
export function guardTemporaries(tidyUp: () => void): void {
  if (!beforeDying) process.on("exit", removeTemporaries);
  beforeDying = tidyUp;
}

/** Call it before the file is made. */
export function remember(path: string): void {
  if (paths.size === 0 && beforeDying) for (const signal of SIGNALS) process.on(signal, die);
  paths.add(path);
}

export function forget(path: string): void {
  paths.delete(path);
  if (paths.size === 0) for (const signal of SIGNALS) process.off(signal, die);
}
