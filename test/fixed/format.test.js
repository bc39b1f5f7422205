import { expect, test } from "vitest";
import { limits, parseFixedFormat, storageDtype } from "../../src/core/fixed/format";

const inputType = (fixed) => parseFixedFormat({ fixed }).input;

test("every stage has the input's type by default, and casts floor and wrap", () => {
  const type = { signed: true, word: 16, fraction: 15 };
  expect(parseFixedFormat({ fixed: "s16.15" })).toEqual({
    input: type,
    product: type,
    accumulator: type,
    output: type,
    rounding: "floor",
    overflow: "wrap",
  });
});

test("the accumulator and the output follow the product, which takes the input's signedness", () => {
  const product = { signed: false, word: 20, fraction: -3 };
  expect(parseFixedFormat({ fixed: "u8.4", productType: "20.-3", accumulatorType: "32.40" })).toMatchObject({
    product,
    accumulator: { signed: false, word: 32, fraction: 40 },
    output: product,
  });
  expect(parseFixedFormat({ fixed: "u8.4", productType: "20.-3" }).accumulator).toEqual(product);
});

test("keywords are read in any case", () => {
  const input = { signed: true, word: 8, fraction: 4 };
  const options = {
    fixed: "S8.4",
    productType: "16.8",
    accumulatorType: "Input",
    outputType: "ACCUMULATOR",
    rounding: "Convergent",
    overflow: "SATURATE",
  };
  expect(parseFixedFormat(options)).toMatchObject({
    input,
    accumulator: input,
    output: input,
    rounding: "convergent",
    overflow: "saturate",
  });
});

test.each([
  [{ fixed: undefined }, /need --fixed.*s16\.15/],
  [{ fixed: "16.15" }, /--fixed.*s16\.15/],
  [{ fixed: "s16" }, /--fixed.*s16\.15/],
  [{ fixed: "s16.1.5" }, /--fixed.*s16\.15/],
  [{ fixed: "s1.0" }, /--fixed.*2 to 64/],
  [{ fixed: "u65.0" }, /--fixed.*2 to 64/],
  [{ fixed: "s8.99999999999" }, /--fixed.*-512 to 512/],
  [{ productType: "accumulator" }, /--product-type takes input or/],
  [{ productType: "s16.8" }, /--product-type.*sign comes from --fixed/],
  [{ productType: 16.1 }, /--product-type/],
  [{ accumulatorType: "constructor" }, /--accumulator-type takes product, input or/],
  [{ outputType: "128.4" }, /--output-type.*2 to 64/],
  [{ rounding: "up" }, /--rounding.*ceiling/],
  [{ overflow: "clip" }, /--overflow.*saturate/],
])("%j is a usage error that gives the right form", (options, message) => {
  expect(() => parseFixedFormat({ fixed: "s8.4", ...options })).toThrow(
    expect.objectContaining({ code: "usage", message: expect.stringMatching(message) }),
  );
});

test.each([
  ["s2.0", "int8", -2n, 1n],
  ["u8.0", "uint8", 0n, 255n],
  ["s9.0", "int16", -256n, 255n],
  ["u16.0", "uint16", 0n, 65535n],
  ["u17.0", "uint32", 0n, 131071n],
  ["s32.0", "int32", -2147483648n, 2147483647n],
  ["s33.0", "int64", -4294967296n, 4294967295n],
  ["u64.0", "uint64", 0n, 18446744073709551615n],
])("%s is stored as %s", (fixed, dtype, min, max) => {
  expect(storageDtype(inputType(fixed))).toBe(dtype);
  expect(limits(inputType(fixed))).toEqual({ min, max });
});
