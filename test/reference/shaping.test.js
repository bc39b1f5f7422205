import { describe, expect, test } from "vitest";
import { fit, normalize } from "../../src/index";
import { shell } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { arrayOfNpy, flagsOf, loadCases, npyOf, tensorOf } from "./fixture.js";

const { library, executable } = loadCases("shaping-quantile", "shaping-power");

function expectShaped(got, want) {
  expect(got.shape).toEqual(want.shape);
  expectClose(got.data, want.data, { rtol: 1e-6, atol: 1e-6 });
}

/** The rows of a training set's result that the fixture keeps. */
function everyNthRow({ data, shape: [rows, columns] }, step) {
  const kept = [...data].filter((_, i) => Math.floor(i / columns) % step === 0);
  return { data: kept, shape: [Math.ceil(rows / step), columns] };
}

describe.each(library)("%s agrees with scikit-learn in the library", (_title, each) => {
  const { input, options, rowStep, want, unseen, inverse } = each;

  test("on the training set", () => {
    expectShaped(everyNthRow(normalize(tensorOf(input), options), rowStep), want);
  });

  test("on unseen values, within the fitted range and beyond it", () => {
    expectShaped(normalize(tensorOf(unseen.input), { params: fit(tensorOf(input), options) }), unseen.want);
  });

  test("inverted", () => {
    const params = fit(tensorOf(input), options);
    expectShaped(normalize(tensorOf(inverse.input), { params, inverse: true }), inverse.want);
  });
});

describe("the executable fits, saves, applies and inverts as scikit-learn does", () => {
  test.each(executable)("%s", (_title, { input, options, rowStep, want, unseen, inverse }) => {
    const script = `
      "$N" normalize train.npy ${flagsOf(options).join(" ")} --save-params fit.json -o shaped.npy &&
      "$N" normalize unseen.npy --params fit.json -o applied.npy &&
      "$N" normalize outputs.npy --params fit.json --inverse -o inverted.npy`;
    const given = { "train.npy": npyOf(input), "unseen.npy": npyOf(unseen.input), "outputs.npy": npyOf(inverse.input) };
    const { code, stderr, files } = shell(script, { files: given });
    expect(code, stderr).toBe(0);
    expectShaped(everyNthRow(arrayOfNpy(files["shaped.npy"]), rowStep), want);
    expectShaped(arrayOfNpy(files["applied.npy"]), unseen.want);
    expectShaped(arrayOfNpy(files["inverted.npy"]), inverse.want);
  });
});
