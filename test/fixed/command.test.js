import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { decodeNpy, encodeNpy } from "../support/npy.js";
import { squaredNorm } from "./model.js";

const FIXED = "normalize -m squared-norm --bias 0 --fixed";
const signed = (word, fraction) => ({ signed: true, word, fraction });

test("text has real values, and keeps its missing cells", () => {
  // 0.5 and 0.25 over 0.3125 are 1.6 and 0.8, floored to sixteenths.
  const { text, stderr } = run(`${FIXED} s8.4`, { stdin: "x\n0.5\nNA\n0.26\n" });
  expect([text, stderr]).toEqual(["x\n1.5625\nNA\n0.75\n", ""]);
});

test.each([
  ["rows", "--dim row", [3, 4], false],
  ["rows in Fortran order", "--dim row", [3, 4], true],
  ["one lane across blocks", "", [1, 600_000], false],
])("stored integers of %s match the model", (_, flags, [rows, columns], fortran) => {
  const data = Array.from({ length: rows * columns }, (_, index) => ((index * 7919) % 65_536) - 32_768);
  const types = "--product-type 32.30 --accumulator-type 52.30 --output-type 40.36 --rounding convergent";
  const stdin = encodeNpy({ data, shape: [rows, columns], descr: "<i2", fortran });
  const result = decodeNpy(run(`${FIXED} s16.15 ${types} ${flags}`, { stdin }).stdout);
  const format = {
    input: signed(16, 15),
    product: signed(32, 30),
    accumulator: signed(52, 30),
    output: signed(40, 36),
  };
  const wanted = Array.from({ length: rows }, (_, row) => {
    const lane = data.slice(row * columns, (row + 1) * columns).map(BigInt);
    return squaredNorm(lane, 0, { ...format, rounding: "convergent", overflow: "wrap" }).quotients.map(Number);
  }).flat();
  expect(result.descr).toBe("<i8");
  expect(result.data.findIndex((value, index) => value !== wanted[index])).toBe(-1);
});

test("64-bit words keep every bit", () => {
  const stdin = encodeNpy({ data: [2n ** 63n + 1n], descr: "<u8" });
  // The square floors to 1 + 2^-62, and x over that to 1 - 2^-63.
  expect(decodeNpy(run(`${FIXED} u64.63`, { stdin }).stdout).data).toEqual([2n ** 63n - 1n]);
});

test.each([
  ["wrap", "x\n0\n", /1 overflow wrapped/],
  ["saturate", "x\n0.875\n", /1 overflow saturated/],
])("--overflow %s warns with a count", (overflow, wanted, pattern) => {
  const { text, stderr } = run(`${FIXED} s4.3 --overflow ${overflow}`, { stdin: "x\n0.5\n" });
  expect([text, stderr]).toEqual([wanted, expect.stringMatching(pattern)]);
});

test.each([
  ["normalize --fixed s16.15", 2, /squared-norm/],
  [`${FIXED} 16.15`, 2, /as in s16.15/],
  [`${FIXED} s65.1`, 2, /from 2 to 64/],
  ["normalize -m squared-norm --rounding zero", 2, /need --fixed/],
  [`${FIXED} s4.3`, 1, /300 doesn't fit/],
])("%s is refused, and writes nothing", (job, code, pattern) => {
  const result = run(`${job} -o out.npy`, { stdin: encodeNpy({ data: [1, 300], descr: "<i2" }) });
  expect([result.code, result.files, result.stderr]).toEqual([code, {}, expect.stringMatching(pattern)]);
});
