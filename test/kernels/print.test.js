import { describe, expect, test } from "vitest";
import { DOUBLES, print, randomWords } from "./numbers";

/** The host's shortest text, with an exponent from 1e16 on, where the host waits until 1e21. */
const hostText = (value) => (Math.abs(value) >= 1e16 ? value.toExponential() : String(value));
const digitsOf = (text) => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length;

function mismatches(values, texts, isRight) {
  expect(texts.length).toBe(values.length);
  return values.flatMap((value, index) => (isRight(value, texts[index]) ? [] : [[value, texts[index]]])).slice(0, 5);
}

describe.each(Object.entries(DOUBLES))("%s", (_, values) => {
  test("print as the host prints them", () => {
    expect(mismatches(values, print(values), (value, text) => text === hostText(value))).toEqual([]);
  });

  test.each([1, 6, 15, 17])("round to %i digits as the host does, but for exact ties", (precision) => {
    const some = values.slice(0, 4000);
    const isTie = (value) => new RegExp(`^-?\\d\\.\\d{${precision - 1}}50+e`).test(value.toExponential(80));
    const isRight = (value, text) => Number(text) === Number(value.toPrecision(precision)) || isTie(value);
    expect(mismatches(some, print(some, { precision }), isRight)).toEqual([]);
  });
});

test("ties round to even, as printf rounds them", () => {
  expect(print([0.5, 1.5, 2.5, 0.25, 0.35, 95], { precision: 1 })).toEqual(["0.5", "2", "2", "0.2", "0.3", "100"]);
});

test("zeros keep their sign, and the rest have their names", () => {
  expect(print([0, -0, NaN, -NaN, Infinity, -Infinity])).toEqual(["0", "-0", "NaN", "NaN", "Inf", "-Inf"]);
});

test("float32 gets the fewest digits that read back", () => {
  const powers = Array.from({ length: 277 }, (_, index) => 2 ** (index - 149));
  const random = [
    ...new Float32Array(randomWords(6, 30_000).buffer),
    ...new Float32Array(randomWords(7, 999).map((word) => word >>> 20).buffer),
  ];
  const values = [...powers, ...random].filter((value) => Number.isFinite(value) && value !== 0);
  const isRight = (value, text) =>
    Math.fround(Number(text)) === value &&
    (digitsOf(text) === 1 || Math.fround(Number(value.toPrecision(digitsOf(text) - 1))) !== value);
  expect(mismatches(values, print(values, { dtype: "float32" }), isRight)).toEqual([]);
});

test("every float16 prints text that is nearer to it than to its neighbours", () => {
  const halfOf = (bits) => (bits < 1024 ? bits * 2 ** -24 : (1024 + (bits % 1024)) * 2 ** ((bits >> 10) - 25));
  const all = Array.from({ length: 0x7bff }, (_, index) => index + 1);
  const isRight = (bits, text) =>
    digitsOf(text) <= 5 && 2 * text >= halfOf(bits - 1) + halfOf(bits) && 2 * text <= halfOf(bits) + halfOf(bits + 1);
  expect(mismatches(all, print(all.map(halfOf), { dtype: "float16" }), isRight)).toEqual([]);
  expect(print([0.1, 65504, 1 / 3], { dtype: "float16" })).toEqual(["0.1", "65500", "0.3333"]);
});
