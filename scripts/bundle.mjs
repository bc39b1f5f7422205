// Bundles the command and the library into dist/, each as one CommonJS file with the kernels inside.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");
const packages = new Set();

// commander loads child_process, and with it much of Node, for a feature that normkit doesn't use.
const lateChildProcess = {
  name: "late child_process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: "late" }));
    bundler.onLoad({ filter: /./, namespace: "late" }, () => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => process.getBuiltinModule("child_process")[name] });`,
    }));
  },
};

async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    legalComments: "none",
    supported: { "dynamic-import": false },
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) packages.add(folder);
  }
  return outputFiles[0].text;
}

/** ASCII is the quickest for Node to read. esbuild leaves other characters in regular expressions. */
const asAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The command, as the body of a function of `require`. */
export async function bundleCommand() {
  const worker = await bundle("src/io/threads/worker.ts", { minify: true });
  const define = { WORKER_SOURCE: JSON.stringify(worker) };
  return asAscii(await bundle("src/commands/cli.ts", { minify: true, define, plugins: [lateChildProcess] }));
}

function licenceNotices() {
  const notices = [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
    const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(root, folder, file), "utf8").trim() : ""}\n`;
  });
  return ["The bundles in this folder contain these packages.\n", ...notices].join(`\n${"-".repeat(80)}\n\n`);
}

export async function bundleAll() {
  writeFileSync(join(dist, "cli.js"), `(function (require) {\n${await bundleCommand()}})\n`);
  writeFileSync(join(dist, "index.js"), await bundle("src/index.ts"));
  writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), licenceNotices());
  execFileSync(process.execPath, [join(import.meta.dirname, "save-bytecode.cjs")], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}
