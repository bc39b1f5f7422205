// These inputs are just large enough for threads to start.
import { describe, expect, test } from "vitest";
import { shell } from "../support/cli.js";
import { encodeNpy } from "../support/npy.js";
import { csvOf, scattered } from "../support/tables.js";

const ROWS = 200_000;
/** Most line ends are within quotes, and what follows them looks like a record. */
const TABLE = csvOf(ROWS, {
  site: (row) => `s${row % 37}`,
  note: () => '"a\ns1,x,1,2\ns2,""y"",3,4\n"',
  far: (row) => 1e9 + scattered(row),
  gappy: (row) => (row % 11 === 0 ? "" : scattered(row, 1) * 1e-3),
});

function checksums(job, input) {
  const ways = [`$N ${job} input --threads 1`, `$N ${job} input --threads 3`, `cat input | $N ${job} --threads 2`];
  const { code, text, stderr } = shell(`set -e; ${ways.map((way) => `${way} | cksum`).join("; ")}`, {
    files: { input },
  });
  expect([code, stderr]).toEqual([0, ""]);
  return text.trim().split("\n");
}

describe("the bytes are the same for any threads, from a file or a pipe", () => {
  test.each(["normalize", "normalize -g site -t robust", "stats", "norm --dim row --omit-nan"])("CSV: %s", (job) => {
    expect(new Set(checksums(job, TABLE)).size).toBe(1);
  });

  const data = Array.from({ length: 1_700_000 }, (_, index) => scattered(index));
  test.each([
    ["normalize --dim column", false],
    ["normalize -m norm --dim row --to csv", true],
  ])("NPY: %s", (job, fortran) => {
    expect(new Set(checksums(job, encodeNpy({ data, shape: [100_000, 17], fortran }))).size).toBe(1);
  });
});

test("the first of two faults is reported, with its line", () => {
  const input = `${TABLE}s1,x,1\n${TABLE.slice(TABLE.indexOf("s0"))}s1,x,1,2,3\n`;
  const { code, stderr } = shell("$N stats input --threads 3", { files: { input } });
  expect([code, stderr]).toEqual([1, expect.stringContaining(`line ${4 * ROWS + 2} has 3 fields`)]);
});
