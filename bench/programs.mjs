// A program is a `label`, an `extension` for its output, and `launch(output)`, which makes what the program needs
// and says how to start it: `{ argv, env, pipeFrom, printsAnswer }`.
import { extname, join } from "node:path";
import { dataFile } from "./data/index.mjs";
import { polarsEnvironment, python } from "./install.mjs";
import { BENCH, NORMKIT } from "./paths.mjs";

/** `normkit COMMAND` on a data set. The answer goes to a file, by `-o` unless `printsAnswer` is set. */
export function normkit(command, data, { label = "normkit", executable = NORMKIT, piped, printsAnswer } = {}) {
  const launch = (output) => ({
    argv: [
      executable,
      ...command.split(" "),
      ...(piped ? [] : [dataFile(data)]),
      ...(printsAnswer ? [] : ["-o", output]),
    ],
    pipeFrom: piped ? dataFile(data) : undefined,
    printsAnswer,
  });
  return { label, extension: extname(data), launch };
}

export function polars(script, data, ...args) {
  const launch = (output) => ({
    argv: [process.execPath, join(BENCH, "peers", script), dataFile(data), output, ...args],
    env: polarsEnvironment(),
  });
  return { label: "Polars", extension: ".csv", launch };
}

export function numpy(script, data, ...args) {
  const launch = (output) => ({ argv: [python(), join(BENCH, "peers", script), dataFile(data), output, ...args] });
  return { label: "NumPy", extension: ".npy", launch };
}

export const scipy = (...args) => ({ ...numpy(...args), label: "SciPy" });

export const bareNode = { label: "`node -e`", extension: "", launch: () => ({ argv: ["node", "-e", "0"] }) };

/** Reads and writes every byte, which `cp` may not: it can ask the file system to share them. */
export function plainCopy(data, { piped } = {}) {
  const launch = (output) => ({
    argv: ["dd", ...(piped ? [] : [`if=${dataFile(data)}`]), `of=${output}`, `bs=${2 ** 20}`],
    pipeFrom: piped ? dataFile(data) : undefined,
  });
  return { label: "copy", extension: extname(data), launch };
}
