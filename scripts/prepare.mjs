// What npm runs after `npm ci`, before `npm pack`, and when it installs from a git URL.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const { env } = process;

/**
 * For `npm install -g git+…`, npm runs `npm install` in a temporary clone, and that inherits `-g`. It replaces the
 * package's folder with a link to the clone, which is then deleted. This puts the folder back, for npm to fill.
 */
function undoLinkToClone() {
  const modules = process.platform === "win32" ? "node_modules" : "lib/node_modules";
  const folder = join(env.npm_config_global_prefix, modules, env.npm_package_name);
  const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink() && existsSync(folder);
  if (!isLink || realpathSync(folder) !== realpathSync(root)) return false;
  unlinkSync(folder);
  mkdirSync(folder);
  return true;
}

/** With `-g` or `--omit=dev`, npm leaves them out. */
function installBuildTools() {
  const flags = ["--global=false", "--location=project", `--prefix=${root}`, "--include=dev", "--ignore-scripts"];
  execFileSync(process.execPath, [env.npm_execpath, "ci", ...flags, "--no-audit"], { stdio: ["ignore", 2, 2] });
}

const inGitClone = env._PACOTE_NO_PREPARE_ !== undefined;
// npm prepares the clone a second time when it packs it, so the build can wait until then.
if (!(inGitClone && undoLinkToClone())) {
  if (!existsSync(join(root, "node_modules/assemblyscript"))) installBuildTools();
  await import("./build.mjs");
}
