/**
 * Finds a page's examples and runs them.
 *
 * - A `console` block has commands after `$ `, each followed by exactly what it prints, standard error included.
 *   A command goes on after a backslash, through a here-document, and on lines that start with `> `.
 * - A `js` block is an ES module that can import "normkit". The `text` block after it is what it prints.
 * - Other blocks are not run, nor are those that call `make` or `parallel` where that is missing.
 */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { NORMKIT } from "../support/cli.js";
import { hasTool } from "../support/tools.js";

export const ROOT = join(import.meta.dirname, "../..");
const SEPARATOR = "\x1e";
const TIMEOUT_MS = 100_000;
const MISSING_TOOLS = ["make", "parallel"].filter((tool) => !hasTool(tool));

export function blocksOf(markdown) {
  return Array.from(markdown.matchAll(/^( *)```(\w*)\n([^]*?)^\1```$/gm), ([, indent, language, body]) => ({
    language,
    body: body.replace(new RegExp(`^${indent}`, "gm"), ""),
  }));
}

function commandsOf(transcript) {
  const lines = transcript.split("\n").slice(0, -1);
  const examples = [];
  while (lines.length > 0) {
    if (!lines[0].startsWith("$ ")) throw new Error(`a console block must start with a command, not: ${lines[0]}`);
    let command = lines.shift().slice(2);
    const terminator = /(?<!<)<<-? ?['"]?(\w+)/.exec(command)?.[1];
    const goesOn = () =>
      terminator ? !command.endsWith(`\n${terminator}`) : command.endsWith("\\") || lines[0].startsWith("> ");
    while (lines.length > 0 && goesOn()) command += `\n${lines.shift().replace(/^> /, "")}`;
    let output = "";
    while (lines.length > 0 && !lines[0].startsWith("$ ")) output += `${lines.shift()}\n`;
    examples.push({ command, output });
  }
  return examples;
}

/** Each is `{ command, output }`, in page order. */
export function examplesOf(markdown) {
  return blocksOf(markdown).flatMap(({ language, body }, place, blocks) => {
    if (language === "console") return MISSING_TOOLS.some((tool) => body.includes(tool)) ? [] : commandsOf(body);
    if (language !== "js") return [];
    const command = `cat >.example.mjs <<'END_OF_EXAMPLE' && node .example.mjs\n${body}END_OF_EXAMPLE`;
    return [{ command, output: blocks[place + 1]?.language === "text" ? blocks[place + 1].body : "" }];
  });
}

/** The folder that examples run in. The command and the library lie outside it, so that `ls` doesn't show them. */
function furnish(scratch) {
  for (const name of ["bin", "node_modules", "page"]) mkdirSync(join(scratch, name));
  symlinkSync(NORMKIT, join(scratch, "bin/normkit"));
  symlinkSync(ROOT, join(scratch, "node_modules/normkit"));
  for (const name of ["fixtures", "examples"].filter((each) => existsSync(join(ROOT, each))))
    cpSync(join(ROOT, name), join(scratch, "page", name), { recursive: true });
  return join(scratch, "page");
}

/** What each command prints. They share one shell, with its variables and `$?`. */
export function outputsOf(commands) {
  const scratch = mkdtempSync(join(tmpdir(), "normkit-docs-"));
  try {
    const script = join(scratch, "page.sh");
    const preamble = ["exec 2>&1", `separate() { local code=$?; printf '${SEPARATOR}'; return $code; }`];
    writeFileSync(script, [...preamble, ...commands.flatMap((command) => [command, "separate"])].join("\n"));
    const PATH = [join(scratch, "bin"), dirname(process.execPath), process.env.PATH].join(":");
    const { error, stdout } = spawnSync("bash", [script], {
      cwd: furnish(scratch),
      env: { PATH, HOME: scratch, LC_ALL: "C.UTF-8" },
      stdio: ["ignore", "pipe", "inherit"],
      encoding: "utf8",
      timeout: TIMEOUT_MS,
    });
    if (error) throw error;
    return stdout.split(SEPARATOR).slice(0, -1);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
