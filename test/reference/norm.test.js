import { describe, expect, test } from "vitest";
import { norm } from "../../src/index";
import { expectClose } from "../support/close.js";
import { arrayOfNpy, loadCases, runCase, tensorOf } from "./fixture.js";

const { library, executable } = loadCases("norm-real", "norm-complex", "norm-special");

function expectNorms(got, want, { ord }) {
  expect({ shape: got.shape, dtype: got.dtype }).toEqual({ shape: want.shape, dtype: "float64" });
  // The smallest singular value is only as exact as the largest one's last digit.
  expectClose(got.data, want.data, { rtol: 1e-12, atol: ord === -2 ? 1e-13 : 0 });
}

describe("norm agrees with NumPy in the library", () => {
  test.each(library)("%s", (_title, { input, options, want }) => {
    const got = norm(tensorOf(input), options);
    expect(typeof got).toBe(want.shape.length === 0 ? "number" : "object");
    expectNorms(typeof got === "number" ? { data: [got], shape: [], dtype: "float64" } : got, want, options);
  });
});

describe("norm agrees with NumPy in the executable", () => {
  test.each(executable)("%s", (_title, each) => {
    expectNorms(arrayOfNpy(runCase("norm", each, "npy")), each.want, each.options);
  });
});
