import { spawnSync } from "node:child_process";

/** Tests that need a tool are skipped without it, so that `npm test` works on any machine. `.ci/run` installs them all. */
export const hasTool = (name) => spawnSync("sh", ["-c", 'command -v "$0"', name]).status === 0;
