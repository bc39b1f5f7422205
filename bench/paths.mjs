import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const BENCH = fileURLToPath(new URL(".", import.meta.url));

/** Everything that the benchmark makes or installs. Deleting it is safe. */
export const WORK = join(BENCH, ".work");
export const DATA = join(WORK, "data");
export const OUTPUTS = join(WORK, "outputs");
export const NODE_PEERS = join(WORK, "peers");
export const VENV = join(WORK, "venv");

export const SCRIPT = join(BENCH, "../bin/normkit.js");
export const BINARY = join(BENCH, "../build/normkit");
export const NORMKIT = resolve(process.env.NORMKIT || SCRIPT);
