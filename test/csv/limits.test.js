import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { run } from "../support/cli.js";
import { readContent, refusal } from "./read-table.js";

const MIB = 1 << 20;
const ROWS = `k,x\n${"a,1\n".repeat(20)}`;

/** A small gzip file that expands to `start`, and then gigabytes of `unit`. */
const endless = (start, unit) =>
  Buffer.concat([gzipSync(start), ...Array(4096).fill(gzipSync(unit.repeat(MIB / unit.length)))]);

describe("a record", () => {
  test("may have 64 MiB", async () => {
    expect((await readContent(`${ROWS}${"a".repeat(64 * MIB - 2)},2\nb,3\n`)).data.slice(-3)).toEqual([1, 2, 3]);
  });

  test("may have millions of doubled quotes, among the first rows too", async () => {
    expect((await readContent(`k,x\n"${'""'.repeat(8 * MIB)}",2\nb,3\n`)).data).toEqual([2, 3]);
  });

  test.each([
    ["in the first line", "", "1", /line 1: the record is longer than the limit of 64 MiB/],
    ["further down", ROWS, "1", /line 22: the record is longer than the limit of 64 MiB/],
    ["after an unclosed quote", `${ROWS}"`, "a,1\n", /line 22: a quote opens here .* 64 MiB/],
  ])("without end is refused %s", (_, start, unit, pattern) => {
    const { code, stderr } = run("stats", { stdin: endless(start, unit) });
    expect([code, stderr]).toEqual([1, expect.stringMatching(pattern)]);
  });
});

test.each(["\n", "# a\n"])("endless lines of %j above the table are refused", async (unit) => {
  await expect(readContent(endless("", unit))).rejects.toMatchObject(refusal("limit", /1,000,000 lines/));
});

test.each(["1", '"a"'])("1,000,001 columns of %s are refused", async (cell) => {
  const content = `${Array(1_000_001).fill(cell).join(",")}\n`;
  await expect(readContent(content)).rejects.toMatchObject(refusal("limit", /columns than the limit of 1,000,000/));
});

test("50,000 columns are read", async () => {
  const row = Array.from({ length: 50_000 }, (_, index) => index + 0.5);
  expect((await readContent(`${row}\n${row}\n`)).rows).toEqual([row, row]);
});

test("gzip may be nested four deep, and no more", async () => {
  const packed = gzipSync(gzipSync(gzipSync(gzipSync("x\n1\n"))));
  expect((await readContent(packed)).data).toEqual([1]);
  await expect(readContent(gzipSync(packed))).rejects.toMatchObject(refusal("data", /more than 4 times/));
});

test("work that can't fit says how much it needs", async () => {
  const content = `x\n${"1\n".repeat(500_000)}`;
  await expect(readContent(content, { maxMemory: "1M" })).rejects.toMatchObject(refusal("limit", /needs [\d.]+ MiB/));
});
