// What npm runs after `npm ci`, before `npm pack`, and when it installs from a git URL.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

// With `npm install -g git+…` or `--omit=dev`, npm runs this without having installed the build's tools.
if (!existsSync(join(root, "node_modules/assemblyscript"))) {
  const flags = ["--global=false", "--location=project", `--prefix=${root}`, "--include=dev", "--ignore-scripts"];
  execFileSync(process.execPath, [process.env.npm_execpath, "ci", ...flags, "--no-audit"], { stdio: ["ignore", 2, 2] });
}
await import("./build.mjs");
