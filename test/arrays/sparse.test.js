import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { archive } from "./archives.js";

const EXPECTED = JSON.parse(readFileSync(new URL("../expected/sparse.json", import.meta.url), "utf8"));

// COO keeps its duplicate entries, so it gets every norm. The other layouts differ only in how they are read.
const CASES = Object.entries(EXPECTED).flatMap(([kind, norms]) => [
  ...Object.entries(norms).map(([flags, want]) => [`${kind}-coo`, flags, want]),
  ...["csr", "csc"].map((layout) => [`${kind}-${layout}`, "--ord 3 --axis 0", norms["--ord 3 --axis 0"]]),
]);

test.each(CASES)("%s has the dense matrix's norm %s", (name, flags, want) => {
  expectClose(JSON.parse(run(`norm ${flags} --to json`, { stdin: archive(name) }).text), want);
});

test.each([
  ["norm", "index-out-of-range", 1, /index 2 in indices is out of range/],
  ["norm", "falling-indptr", 1, /indptr must ascend/],
  ["norm -p nuc", "real-csr", 2, /dense/],
  ["norm --pairwise", "real-csr", 2, /sparse/],
  ["normalize", "real-csr", 2, /only takes norms/],
  ["stats", "real-csr", 2, /only takes norms/],
])("%s of %s is refused", (job, name, code, pattern) => {
  expect(run(job, { stdin: archive(name) })).toMatchObject({ code, text: "", stderr: expect.stringMatching(pattern) });
});

test("true and true add up to true", () => {
  expect(run("norm", { stdin: archive("true-twice") }).text).toBe("1\n");
});
