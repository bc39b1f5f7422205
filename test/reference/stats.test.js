import { describe, expect, test } from "vitest";
import { stats } from "../../src/index";
import { expectClose } from "../support/close.js";
import { loadCases, parseJson, runCase, tensorOf } from "./fixture.js";

const { library, executable } = loadCases("stats");

/** A complex value, which is `{ re, im }` in the library and `1+2i` in JSON, as a pair. */
function partsOf(value) {
  if (typeof value === "string") return /^(.*\d)([+-].+)i$/.exec(value)?.slice(1).map(Number) ?? value;
  return typeof value === "object" ? [value.re, value.im] : value;
}

function expectRows(got, want) {
  expect(got.map(({ column }) => String(column))).toEqual(want.map((_, lane) => String(lane + 1)));
  want.forEach((row, lane) => {
    expect(Object.keys(got[lane])).toEqual(["column", ...Object.keys(row)]);
    for (const [field, value] of Object.entries(row)) {
      // A constant lane has a deviation of exactly 0; other fields may cancel to rounding noise.
      const atol = field === "std" || field === "var" ? 0 : 1e-13;
      expectClose(partsOf(got[lane][field]), partsOf(value), { atol, label: `${field} of lane ${lane + 1}` });
    }
  });
}

describe("stats agrees with NumPy and SciPy in the library", () => {
  test.each(library)("%s", (_title, { input, options, want }) => {
    expectRows(stats(tensorOf(input), options), want);
  });
});

describe("stats agrees with NumPy and SciPy in the executable", () => {
  test.each(executable)("%s", (_title, each) => {
    expectRows(parseJson(runCase("stats", each, "json").toString()), each.want);
  });
});
