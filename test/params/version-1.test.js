// The files in fixtures/params-v1 are never regenerated. Each expected value follows from fitted.csv by hand.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { normalize, tensor } from "../../src/index";
import { run } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { numbersOf } from "../support/tables.js";

const FOLDER = join(import.meta.dirname, "../../fixtures/params-v1");
const pathOf = (name) => join(FOLDER, `${name}.json`);
const paramsOf = (name) => JSON.parse(readFileSync(pathOf(name), "utf8"));
const FITTED = { x: [1, 3, 5, 2, 4, 9], y: [8, 6, 4, 1, 3] };

function standardizedBoxCox(value, column) {
  const { lambda } = paramsOf("power").lanes.find((lane) => lane.column === column);
  const curve = (x) => (x ** lambda - 1) / lambda;
  const average = (of) => FITTED[column].reduce((sum, x) => sum + of(curve(x)), 0) / FITTED[column].length;
  const mean = average((bent) => bent);
  return (curve(value) - mean) / Math.sqrt(average((bent) => (bent - mean) ** 2));
}

/** What x = 7 and y = 6 become. */
const ON_TABLE = {
  zscore: [3 / Math.sqrt(8), 1.6 / Math.sqrt(7.3)],
  robust: [3.5 / 1.5, 1],
  range: [0.5, 3 / 7],
  "norm-inf": [7 / 9, 6 / 8],
  "squared-norm": [7 / 140, 6 / 130],
  "clip-norm": [7 / 4, 36 / 22],
  first: [7, 6 / 8],
  "center-scale": [1.75, 1],
  medianiqr: [3.5 / 3, 2 / 4],
  quantile: [0.9, 0.75],
  power: [standardizedBoxCox(7, "x"), standardizedBoxCox(6, "y")],
  groups: [2, 4],
};

test.each(Object.entries(ON_TABLE))("%s applies and inverts", (name, [x, y]) => {
  const forward = run(["normalize", "--params", pathOf(name)], { stdin: "site,y,x\ns,6,7\n" });
  expectClose(numbersOf(forward.text, 1), [[y, x]]);
  const back = run(["normalize", "--params", pathOf(name), "--inverse"], { stdin: forward.text });
  expectClose(numbersOf(back.text, 1), [[6, 7]]);
});

const ON_ARRAY = {
  complex: [
    tensor(
      [
        [
          [3, 5],
          [0.5, 2.5],
        ],
      ],
      { dtype: "complex128" },
    ),
    [1, 0, 1 / 3, 0],
  ],
  "non-finite": [[[1, 2]], [-Infinity, NaN]],
  extreme: [[[5e200, 5e-200]], [2e-201, 2e199]],
  array: [
    [[10], [6], [10], [14]],
    [2, 2, 2, 2],
  ],
};

test.each(Object.entries(ON_ARRAY))("%s applies", (name, [data, wanted]) => {
  expectClose(normalize(data, { params: paramsOf(name) }).data, wanted);
});

test("its states still merge", () => {
  const twice = [paramsOf("zscore"), paramsOf("zscore")];
  expectClose(normalize([[7, 6]], { params: twice }).data, [3 / Math.sqrt(80 / 11), 1.6 / Math.sqrt(58.4 / 9)]);
});

test("no file is left out", () => {
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));
  expect(files.sort()).toEqual(
    Object.keys({ ...ON_TABLE, ...ON_ARRAY })
      .map((name) => `${name}.json`)
      .sort(),
  );
});
