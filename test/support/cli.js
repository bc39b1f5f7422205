import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The executable under test. The variable NORMKIT names another one, such as the standalone binary. */
export const NORMKIT = resolve(process.env.NORMKIT || fileURLToPath(new URL("../../bin/normkit.js", import.meta.url)));

// A synchronous child can't be interrupted by the test runner's own timeout.
const TIMEOUT_MS = 100_000;

/**
 * Runs normkit in a fresh folder that holds `files`, a map from name to text or bytes. A string `args` is split on
 * spaces. Gives `{ code, stdout, text, stderr, files }`: `stdout` is bytes, `text` is the same as UTF-8, and `files`
 * has the bytes of each file in the folder afterwards.
 */
export function run(args, options = {}) {
  return runInFolder(NORMKIT, typeof args === "string" ? args.split(" ").filter(Boolean) : args, options);
}

/** The same for a bash script, in which `$N` is the command. A failure anywhere in a pipeline is the pipeline's. */
export function shell(script, options = {}) {
  return runInFolder("bash", ["-o", "pipefail", "-c", script], { ...options, env: { N: NORMKIT, ...options.env } });
}

function runInFolder(command, args, { stdin = "", files = {}, env = {} }) {
  const folder = mkdtempSync(join(tmpdir(), "normkit-test-"));
  try {
    writeFiles(folder, files);
    const { error, status, stdout, stderr } = spawnSync(command, args, {
      cwd: folder,
      input: stdin,
      // Extra certificates only slow Node's start, and forced colour would change the messages.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined, ...env },
      maxBuffer: Infinity,
      timeout: TIMEOUT_MS,
      killSignal: "SIGKILL",
    });
    // A command may rightly exit before it has read all of its input.
    if (error && error.code !== "EPIPE") throw error;
    return { code: status, stdout, text: stdout.toString(), stderr: stderr.toString(), files: readFiles(folder) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

function readFiles(folder) {
  const isFile = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile();
  const names = readdirSync(folder, { recursive: true }).filter(isFile).sort();
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}
