import { describe, expect, test } from "vitest";
import { normalize } from "../../src/index";
import { run } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { arrayOfNpy, loadCases, npyOf, runCase, tensorOf } from "./fixture.js";

const { library, executable } = loadCases("normalize-methods", "normalize-axes", "normalize-special");

// The narrow types may be a last digit or two away from the float64 result, rounded once.
const TOLERANCES = {
  float16: { rtol: 1e-3, atol: 1e-7 },
  float32: { rtol: 3e-7, atol: 1e-7 },
  complex64: { rtol: 3e-7, atol: 1e-7 },
  float64: { rtol: 1e-12, atol: 1e-14 },
  complex128: { rtol: 1e-12, atol: 1e-14 },
};

function expectNormalized(got, want) {
  expect({ shape: got.shape, dtype: got.dtype }).toEqual({ shape: want.shape, dtype: want.dtype });
  const { rtol, atol } = TOLERANCES[want.dtype];
  // The absolute tolerance is for cancellation near zero. It must not swallow a result that is tiny throughout.
  const largest = Math.max(0, ...want.data.filter(Number.isFinite).map(Math.abs));
  expectClose(got.data, want.data, { rtol, atol: atol * Math.min(largest, 1) });
}

describe("normalize agrees with NumPy in the library", () => {
  test.each(library)("%s", (_title, { input, options, want }) => {
    const given = tensorOf(input);
    const got = normalize(given, options);
    expectNormalized(got, want);
    expectClose(got.data, arrayOfNpy(npyOf(got)).data, { rtol: 0, label: "the result, which its dtype must hold," });
    expect(given).toEqual(tensorOf(input));
  });
});

describe("normalize agrees with NumPy in the executable", () => {
  test.each(executable)("%s", (_title, each) => {
    expectNormalized(arrayOfNpy(runCase("normalize", each, "npy")), each.want);
  });
});

test("scaling by a first value that is missing gets a warning", () => {
  const { text, stderr } = run("normalize -m scale -t first", { stdin: "a,b\nNA,2\n1,4\n" });
  expect([text, stderr]).toEqual(["a,b\nNA,1\nNaN,2\n", expect.stringContaining('missing in column "a"')]);
});
