// Makes build/normkit from the source, its built kernels and the Node that runs this script. Nothing is downloaded.
// Usage: node scripts/build-binary.mjs [--node EXECUTABLE --platform linux|macos|win]
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { delimiter, dirname, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import packager from "@yao-pkg/pkg/lib-es5/sea.js";
import { bundleWhole } from "./bundle.mjs";

const PLATFORMS = { linux: "linux", darwin: "macos", win32: "win" };
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

const root = join(import.meta.dirname, "..");
const { values } = parseArgs({ options: { node: { type: "string" }, platform: { type: "string" } } });
const { node, platform = PLATFORMS[process.platform] } = values;

async function inject(output, scratch) {
  const command = join(scratch, "cli.js");
  await bundleWhole(command);
  // pkg calls `npx postject` and `node` from a temporary folder, and hides a failure. Both must be found from there.
  Object.assign(process.env, {
    TMPDIR: scratch,
    TEMP: scratch,
    PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
    npm_config_offline: "true",
  });
  await packager.default(join(import.meta.dirname, "binary-entry.cjs"), {
    targets: [{ nodeRange: `node${process.versions.node}`, platform, arch: process.arch, output }],
    nodePath: node && resolve(node),
    useLocalNode: true,
    signature: true,
    seaConfig: { assets: { "cli.js": command, "cli.js.cache": `${command}.all.cache` } },
  });
}

/** pkg reports success even when it leaves a plain Node. An executable for another system can only be read. */
function check(executable) {
  if (!readFileSync(executable).includes(`${FUSE}:1`)) throw new Error("pkg left a plain Node, with no normkit in it");
  if (node) return;
  const { error, stdout, stderr } = spawnSync(executable, ["norm"], { input: "3,4\n", env: {}, encoding: "utf8" });
  if (stdout !== "5\n") throw new Error(`the binary doesn't give 5 as the norm of 3,4: ${error ?? stdout + stderr}`);
}

if (!Object.values(PLATFORMS).includes(platform)) throw new Error("--platform takes linux, macos or win");
if (!node && platform !== PLATFORMS[process.platform]) throw new Error(`--platform ${platform} needs its --node`);

const name = platform === "win" ? "normkit.exe" : "normkit";
const target = join(root, "build", name);
mkdirSync(dirname(target), { recursive: true });
const scratch = mkdtempSync(join(root, "build/scratch-"));
try {
  await inject(join(scratch, name), scratch);
  check(join(scratch, name));
  renameSync(join(scratch, name), target);
  console.log(`${relative(process.cwd(), target)} is built${node ? ", but was not run" : ", and runs"}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
