import { NormkitError } from "../../core/errors";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOSPC: "no space left on the device",
  EFBIG: "the file is too large for the limit on its size",
};

/** Whoever read the output has gone, as `head` does. */
export class ClosedPipe extends Error {}

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** `action` completes "can't …". Errors that aren't the system's pass unchanged. */
export function ioError(action: string, error: unknown): unknown {
  const code = codeOf(error);
  if (!(error instanceof Error) || !code || !("errno" in error)) return error;
  if (code === "EPIPE") return new ClosedPipe();
  return new NormkitError(
    "io",
    `can't ${action}: ${CAUSES[code] ?? /^\w+: ([^,]*)/.exec(error.message)?.[1] ?? error.message}`,
  );
}

export function attempt<T>(action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw ioError(action, error);
  }
}
