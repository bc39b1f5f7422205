import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FixedArithmetic } from "../../src/core/fixed/arithmetic";
import { OVERFLOWS, parseFixedFormat } from "../../src/core/fixed/format";
import { divideRounded, powerOfTwoScaler, ROUNDINGS } from "../../src/core/fixed/rounding";
import * as model from "./model.js";

const SEEDED = { seed: 10, numRuns: 2000 };
const RULES = ROUNDINGS.flatMap((rounding) => OVERFLOWS.map((overflow) => ({ rounding, overflow })));

function squaredNorm(lane, bias, format) {
  const arithmetic = new FixedArithmetic(format);
  const squares = lane.reduce((sum, stored) => arithmetic.addSquare(sum, stored), 0n);
  const sum = arithmetic.addBias(squares, bias);
  const quotients = lane.map((stored) => arithmetic.divide(stored, sum));
  return { sum, quotients, overflows: arithmetic.overflows };
}

function everyValue(type) {
  const [min, max] = model.range(type);
  return Array.from({ length: Number(max - min) + 1 }, (_, i) => min + BigInt(i));
}

function expectModel(lanes, bias, format) {
  const results = (compute) => lanes.map((lane) => ({ lane, ...compute(lane, bias, format) }));
  expect(results(squaredNorm), JSON.stringify(format)).toEqual(results(model.squaredNorm));
}

describe("rounding", () => {
  const quarters = [-10n, -7n, -6n, -5n, -4n, -2n, 0n, 2n, 4n, 5n, 6n, 7n, 10n];
  const rounded = {
    floor: [-3, -2, -2, -2, -1, -1, 0, 0, 1, 1, 1, 1, 2],
    ceiling: [-2, -1, -1, -1, -1, 0, 0, 1, 1, 2, 2, 2, 3],
    zero: [-2, -1, -1, -1, -1, 0, 0, 0, 1, 1, 1, 1, 2],
    nearest: [-2, -2, -1, -1, -1, 0, 0, 1, 1, 1, 2, 2, 3],
    round: [-3, -2, -2, -1, -1, -1, 0, 1, 1, 1, 2, 2, 3],
    convergent: [-2, -2, -2, -1, -1, 0, 0, 0, 1, 1, 2, 2, 2],
    simplest: [-3, -2, -2, -2, -1, -1, 0, 0, 1, 1, 1, 1, 2],
  };

  test.each(ROUNDINGS)("%s on ties of both signs and their neighbours", (rounding) => {
    const want = rounded[rounding].map(BigInt);
    expect(quarters.map((n) => divideRounded(n, 4n, rounding))).toEqual(want);
    expect(quarters.map((n) => divideRounded(-3n * n, -12n, rounding))).toEqual(want);
    expect(quarters.map(powerOfTwoScaler(-2, rounding))).toEqual(want);
    expect(quarters.map((n) => model.round(model.fraction(n, 4n), rounding))).toEqual(want);
  });
});

describe("worked examples", () => {
  const run = (lane, bias, options) => squaredNorm(lane, bias, parseFixedFormat({ fixed: "s8.4", ...options }));

  test("0.5 and -1.5 over 2.5 are 3.2 and -9.6 sixteenths", () => {
    expect(run([8n, -24n], 0)).toEqual({ sum: 40n, quotients: [3n, -10n], overflows: 0 });
    expect(run([8n, -24n], 0, { rounding: "zero" }).quotients).toEqual([3n, -9n]);
  });

  test("a square of 12.25 wraps to -3.75, saturates, or fits a wider product", () => {
    expect(run([56n], 0)).toEqual({ sum: -60n, quotients: [-15n], overflows: 1 });
    expect(run([56n], 0, { overflow: "saturate" })).toEqual({ sum: 127n, quotients: [7n], overflows: 1 });
    expect(run([56n], 0, { productType: "16.8" })).toEqual({ sum: 3136n, quotients: [73n], overflows: 0 });
  });

  test("a zero sum gives zero or the limit on the value's side, even when overflow wraps", () => {
    expect(run([1n, 0n, -1n], 0)).toEqual({ sum: 0n, quotients: [127n, 0n, -128n], overflows: 2 });
  });

  test("the bias is rounded to the product type on its way to the accumulator", () => {
    expect(run([], 1e-10).sum).toBe(0n);
    expect(run([], 1e-10, { rounding: "ceiling", accumulatorType: "16.8" }).sum).toBe(16n);
  });

  test.each([Infinity, NaN])("a bias of %d is refused", (bias) => {
    expect(() => run([], bias)).toThrow("--bias");
  });
});

describe("against the model in exact fractions", () => {
  test.each(RULES)("every value of an 8-bit word: $rounding, $overflow", (rules) => {
    for (const fixed of ["s8.4", "u8.7", "s8.-2", "u8.11"]) {
      for (const stages of [{}, { productType: "12.6", accumulatorType: "10.5", outputType: "9.7" }]) {
        const format = parseFixedFormat({ fixed, ...stages, ...rules });
        expectModel(
          everyValue(format.input).map((stored) => [stored]),
          0.3,
          format,
        );
      }
    }
  });

  test.each(RULES)("every complex value of a 4-bit word: $rounding, $overflow", (rules) => {
    for (const fixed of ["s4.2", "u4.3", "s2.1", "u2.0"]) {
      const format = parseFixedFormat({ fixed, outputType: "5.2", ...rules });
      const parts = everyValue(format.input);
      expectModel(
        parts.flatMap((re) => parts.map((im) => [re, im])),
        0,
        format,
      );
    }
  });

  test.each(RULES)("the ends of 64-bit words: $rounding, $overflow", (rules) => {
    for (const fixed of ["s64.63", "u64.64", "s64.0", "u64.32"]) {
      const format = parseFixedFormat({ fixed, accumulatorType: "64.60", outputType: "64.61", ...rules });
      const [min, max] = model.range(format.input);
      const ends = [min, min + 1n, 1n, 2n ** 53n + 1n, max - 1n, max];
      expectModel(
        ends.flatMap((a) => ends.map((b) => [a, b])),
        1e-10,
        format,
      );
    }
  });

  test("random types, lanes and biases", () => {
    const formats = fc.boolean().chain((signed) => {
      const type = fc.record({
        signed: fc.constant(signed),
        word: fc.integer({ min: 2, max: 64 }),
        fraction: fc.integer({ min: -20, max: 80 }),
      });
      return fc.record({
        input: type,
        product: type,
        accumulator: type,
        output: type,
        rounding: fc.constantFrom(...ROUNDINGS),
        overflow: fc.constantFrom(...OVERFLOWS),
      });
    });
    const cases = formats.chain((format) => {
      const [min, max] = model.range(format.input);
      return fc.tuple(fc.constant(format), fc.array(fc.bigInt({ min, max }), { maxLength: 8 }));
    });
    const biases = fc.oneof(fc.constantFrom(0, 1e-10, 0.75, -2.5), fc.double({ noNaN: true, noDefaultInfinity: true }));
    fc.assert(
      fc.property(cases, biases, ([format, lane], bias) => expectModel([lane], bias, format)),
      SEEDED,
    );
  });
});

describe("quantize", () => {
  const arithmeticOf = (fixed) => new FixedArithmetic(parseFixedFormat({ fixed, rounding: "floor", overflow: "wrap" }));

  test("rounds ties up and saturates, whatever the rules for casts", () => {
    const arithmetic = arithmeticOf("s4.1");
    const values = [0.25, -0.25, -0.75, 0.24999999999999997, -0, -4.25, 3.74, 3.75, -4.26, Infinity, -Infinity];
    expect(values.map((value) => arithmetic.quantize(value))).toEqual([1n, 0n, -1n, 0n, 0n, -8n, 7n, 7n, -8n, 7n, -8n]);
    expect([arithmetic.saturatedInputs, arithmetic.overflows]).toEqual([4, 0]);
  });

  test("tells the limits of a 64-bit word from the doubles beside them", () => {
    const arithmetic = arithmeticOf("s64.63");
    expect([-1, 1 - 2 ** -53].map((value) => arithmetic.quantize(value))).toEqual([-(2n ** 63n), 2n ** 63n - 1024n]);
    expect(arithmetic.saturatedInputs).toBe(0);
    expect(arithmetic.quantize(1)).toBe(2n ** 63n - 1n);
    expect(arithmetic.saturatedInputs).toBe(1);
  });

  test.each(["s16.15", "u8.-3", "s64.40", "u64.70", "s32.512", "s32.-512"])("%s agrees with the model", (fixed) => {
    const { input } = parseFixedFormat({ fixed });
    const nearRange = fc
      .integer()
      .chain((n) => fc.integer({ min: -34, max: input.word - 29 }).map((power) => n * 2 ** (power - input.fraction)));
    const values = fc.oneof(nearRange, fc.double({ noNaN: true, noDefaultInfinity: true }));
    const agrees = (value) => {
      const arithmetic = arithmeticOf(fixed);
      const got = { stored: arithmetic.quantize(value), overflowed: arithmetic.saturatedInputs === 1 };
      expect(got).toEqual(
        model.cast(model.fractionOfDouble(value), input, { rounding: "nearest", overflow: "saturate" }),
      );
    };
    fc.assert(fc.property(values, agrees), SEEDED);
  });
});
