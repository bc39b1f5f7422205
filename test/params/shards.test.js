import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run, shell } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { csvOf, numbersOf, scattered } from "../support/tables.js";
import { hasTool } from "../support/tools.js";

const Makefile = readFileSync(new URL("../../examples/shards/Makefile", import.meta.url));

// The groups drift, so that no shard has them all.
const WHOLE = csvOf(900, {
  site: (row) => `s${Math.floor(row / 200) + (row % 3)}`,
  far: (row) => 1e6 + scattered(row),
  gappy: (row) => (row % 7 === 0 ? "NA" : row * scattered(row, 1)),
});
const [HEADER, ...LINES] = WHOLE.match(/.*\n/g);
const SHARDS = { a: LINES.slice(0, 1), b: LINES.slice(1, 400), c: [], d: LINES.slice(400) };

test.runIf(hasTool("make")).each(["-m zscore", "-m zscore -g site", "-m range -g site", "-m norm"])(
  "the example's Makefile gives the unsharded answer, with %s",
  (method) => {
    const data = Object.entries(SHARDS).map(([name, lines]) => [`data/${name}.csv`, HEADER + lines.join("")]);
    const { code, stderr, files } = shell(`make -j4 NORMKIT="$N" METHOD="${method}"`, {
      files: { Makefile, ...Object.fromEntries(data) },
    });
    expect(code, stderr).toBe(0);
    const rows = Object.keys(SHARDS).flatMap((name) => numbersOf(files[`out/${name}.csv`], 1));
    expectClose(rows, numbersOf(run(`normalize ${method}`, { stdin: WHOLE }).text, 1), { atol: 1e-9 });
  },
);
