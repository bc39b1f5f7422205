import stringWidth from "string-width";
import { shell } from "../support/cli.js";

/**
 * Runs a bash script, in which `$N` is the command, on a pseudo-terminal. Gives `{ code, raw, lines, files }`: `raw`
 * is all that the terminal was sent, and `lines` is the same without colours. The script can watch screen.log.
 */
export function onTerminal(script, { columns = 80, env = {}, files } = {}) {
  const SCRIPT = `stty cols ${columns} rows 50 -onlcr; ${script}`;
  // The pipe stays open and silent, as a keyboard would.
  const result = shell(`mkfifo .keys; SHELL=$BASH script -qefc "$SCRIPT" screen.log <>.keys`, {
    files,
    env: { SCRIPT, TERM: "xterm", NO_COLOR: undefined, ...env },
  });
  // eslint-disable-next-line no-control-regex
  const plain = result.text.replace(/\x1b\[\d+m/g, "");
  return { code: result.code, raw: result.text, lines: plain.trimEnd().split("\n"), files: result.files };
}

export const widestLine = (lines) => Math.max(...lines.map((line) => stringWidth(line)));
